/* SAS cuts text at a number of bytes, even in the middle of a character. */
#include "import/binary/tg-sas-text.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "import/tg-encoding.h"

/* What SAS on Windows writes, also under the name of Latin-1. */
#define USUAL_ENCODING "WINDOWS-1252"

#define REPLACEMENT_CHARACTER "\xEF\xBF\xBD"

void
tg_sas_decoder_init (TgSasDecoder *self, const TgInput *input)
{
  *self = (TgSasDecoder){ .input = input, .strings = g_string_chunk_new (1024) };
}

void
tg_sas_decoder_clear (TgSasDecoder *self)
{
  g_string_chunk_free (self->strings);
}

static gboolean
is_declared (const TgSasDecoder *self, const char *encoding)
{
  return g_strcmp0 (self->declared, encoding) == 0;
}

/* @encoding may be NULL. In one of several bytes to a character, the last may have been cut. */
static gboolean
append_converted (TgSasDecoder *self, GString *out, TgText text, const char *encoding)
{
  g_autoptr (GArray) strays = g_array_new (FALSE, FALSE, sizeof (gsize));
  const gsize start = out->len;

  if (encoding != NULL && tg_encoding_append (out, text, encoding, strays)
      && (strays->len == 0
          || (strays->len == 1 && g_array_index (strays, gsize, 0) == text.length - 1
              && !g_str_equal (tg_encoding_resolve (encoding), "UTF-8"))))
    {
      self->has_cut_character |= strays->len > 0;
      return TRUE;
    }
  g_string_truncate (out, start);
  return FALSE;
}

static void
keep_first_spelling (const TgSasDecoder *self, TgText raw, TgText text)
{
  const char *const labels[] = { self->input->options->encoding, self->declared, USUAL_ENCODING };
  g_autofree char *first = NULL;

  for (gsize i = 0; first == NULL && i < G_N_ELEMENTS (labels); i++)
    first = labels[i] != NULL ? tg_first_spelling_convert (raw, labels[i]) : NULL;
  if (first != NULL && !tg_text_equal (text, tg_text (first)))
    tg_first_spelling_add_cell (tg_sink_get_first_spelling (self->input->sink), text, first);
}

/* A last "é" in a code page looks like a cut character too, so more evidence is needed. */
static gboolean
is_cut_utf8 (const TgSasDecoder *self, TgText text, const char *bad_byte)
{
  const gssize n_valid = bad_byte - text.data;

  return g_utf8_get_char_validated (bad_byte, (gssize) text.length - n_valid) == (gunichar) -2
         && (is_declared (self, "UTF-8") || g_utf8_strlen (text.data, n_valid) < n_valid);
}

static gboolean
append_decoded (TgSasDecoder *self, GString *out, TgText text)
{
  const char *given = self->input->options->encoding;
  const gsize start = out->len;
  g_autofree char *assumed = NULL;
  const char *bad_byte = NULL;

  if (g_utf8_validate_len (text.data, text.length, &bad_byte))
    {
      g_string_append_len (out, text.data, (gssize) text.length);
      return TRUE;
    }
  if (append_converted (self, out, text, given)
      || append_converted (self, out, text, self->declared))
    {
      if (self->input->sink != NULL)
        keep_first_spelling (self, text, (TgText){ out->str + start, out->len - start });
      return TRUE;
    }
  if (is_cut_utf8 (self, text, bad_byte))
    {
      g_string_append_len (out, text.data, bad_byte - text.data);
      g_string_append (out, REPLACEMENT_CHARACTER);
      return self->has_cut_character = TRUE;
    }
  if (given == NULL || g_str_equal (tg_encoding_resolve (given), "UTF-8"))
    assumed =
        g_convert (text.data, (gssize) text.length, "UTF-8", USUAL_ENCODING, NULL, NULL, NULL);
  if (assumed == NULL)
    return FALSE;
  g_string_append (out, assumed);
  return self->has_assumed = TRUE;
}

gboolean
tg_sas_decoder_append (TgSasDecoder *self, GString *out, TgText text, const char *variable,
                       guint64 row, GError **error)
{
  g_autofree char *place = NULL;

  if (append_decoded (self, out, text))
    return TRUE;
  place = tg_phrase_new (N_ ("row %lu"), (gulong) row);
  return tg_fail_in_file (error, TG_ERROR_NEEDS_ENCODING, self->input->path, place,
                          _ ("Name the encoding of the SAS session that wrote the file."),
                          _ ("The text of %s cannot be decoded."), variable);
}

const char *
tg_sas_decoder_keep (TgSasDecoder *self, TgText text)
{
  g_autoptr (GString) decoded = g_string_new (NULL);
  g_autofree char *repaired = NULL;

  if (text.length == 0)
    return NULL;
  if (!append_decoded (self, decoded, text))
    repaired = g_utf8_make_valid (text.data, (gssize) text.length);
  return g_string_chunk_insert (self->strings, repaired != NULL ? repaired : decoded->str);
}

void
tg_sas_decoder_report (const TgSasDecoder *self, TgSink *sink)
{
  if (self->has_assumed)
    tg_sink_note (sink,
                  N_ ("Some text is not UTF-8, and was read as Windows-1252. If it looks wrong, "
                      "name the encoding when importing."));
  if (self->has_cut_character)
    tg_sink_note (sink,
                  N_ ("SAS cut some values short in the middle of a character. They end in “�”."));
}
