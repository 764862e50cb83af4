/* An XML file's text, as UTF-8. */
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-memory.h"
#include "core/tg-parallel.h"
#include "import/odm/tg-libxml.h"
#include "import/odm/tg-xml-document-private.h"
#include "import/tg-decode.h"

#define SEARCH_PIECE_BYTES ((gsize) 16 * 1024)

static void
free_dictionary (gpointer dictionary)
{
  xmlDictFree (dictionary);
}

/* NULL where the declaration names no code page. */
static char *
dup_declared_code_page (GBytes *bytes)
{
  g_autofree char *head = tg_decode_dup_head (bytes);
  g_autoptr (GRegex) declaration = g_regex_new ("^<\\?xml[^>]*encoding\\s*=\\s*[\"'](?!utf|unicode|"
                                                "ucs|csunicode|x-unicode|iso-10646)([\\w.:-]+)",
                                                G_REGEX_CASELESS, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  return g_regex_match (declaration, head, 0, &match) ? g_match_info_fetch (match, 1) : NULL;
}

TgXmlDocument *
tg_xml_document_new (const TgInput *input, GError **error)
{
  char *encoding = NULL;
  g_autofree char *declared = dup_declared_code_page (input->bytes);
  GBytes *bytes = tg_decode_text (input, declared, &encoding, error);
  TgXmlDocument *self = NULL;

  if (bytes == NULL)
    return NULL;
  xmlInitParser ();
  self = g_new0 (TgXmlDocument, 1);
  self->input = input;
  self->bytes = bytes;
  self->text.data = g_bytes_get_data (bytes, &self->text.length);
  self->encoding = encoding;
  self->dictionaries = g_ptr_array_new_with_free_func (free_dictionary);
  return self;
}

void
tg_xml_document_free (TgXmlDocument *self)
{
  g_ptr_array_unref (self->dictionaries);
  g_bytes_unref (self->bytes);
  g_free (self->encoding);
  g_free (self);
}

const char *
tg_xml_document_get_encoding (const TgXmlDocument *self)
{
  return self->encoding;
}

TgText
tg_xml_document_get_text (const TgXmlDocument *self)
{
  return self->text;
}

typedef struct
{
  TgText text;
  const char *const *words;
  guint found; /* Atomic. */
} Search;

/* Piece by piece, so that each is fetched from memory once for all the words. */
static void
search_stretch (guint stretch, guint next, guint worker, gpointer data)
{
  Search *self = data;
  const gsize begin = stretch * TG_STRETCH_BYTES;
  const gsize end = MIN (begin + TG_STRETCH_BYTES, self->text.length);

  for (gsize at = begin; at < end; at += SEARCH_PIECE_BYTES)
    for (guint i = 0; self->words[i] != NULL; i++)
      {
        const TgText piece = { self->text.data + at,
                               MIN (self->text.length - at,
                                    SEARCH_PIECE_BYTES + strlen (self->words[i])) };

        if ((g_atomic_int_get (&self->found) & 1U << i) == 0
            && tg_text_contains (piece, self->words[i]))
          g_atomic_int_or (&self->found, 1U << i);
      }
  tg_memory_release_mapped (self->text.data + begin, end - begin);
}

guint
tg_xml_document_find_words (const TgXmlDocument *self, const char *const *words)
{
  Search search = { self->text, words, 0 };

  tg_parallel_for ((guint) ((self->text.length + TG_STRETCH_BYTES - 1) / TG_STRETCH_BYTES), 1,
                   search_stretch, &search);
  return search.found;
}

guint64
tg_xml_document_get_position (const TgXmlDocument *self, const TgLocation *location)
{
  double fraction = (double) location->offset / (double) self->text.length;

  return (guint64) (fraction * (double) g_bytes_get_size (self->input->bytes));
}

char *
tg_xml_document_dup_quote (const TgXmlDocument *self, const TgLocation *location, GError **error)
{
  const char *text = self->text.data;
  gsize start = location->offset;

  if (start > self->text.length || location->length > self->text.length - start
      || !g_utf8_validate_len (text + start, location->length, NULL))
    {
      tg_fail_in_file (error, TG_ERROR_DAMAGED, self->input->path, NULL, _ ("Verify the case."),
                       _ ("The record is not where the index says it is."));
      return NULL;
    }
  while (start > 0 && (text[start - 1] == ' ' || text[start - 1] == '\t'))
    start--;
  return g_strndup (text + start, location->offset + location->length - start);
}

void
tg_xml_document_replace_text (TgXmlDocument *self, GBytes *text)
{
  g_bytes_unref (self->bytes);
  self->bytes = g_bytes_ref (text);
  self->text.data = g_bytes_get_data (text, &self->text.length);
}
