#include "import/tg-first-spelling.h"

/* What stands before and after a cell in the identity of a table's row. */
#define CELL_START '\x1F'
#define CELL_ENDS "\x1D\x1E"

struct _TgFirstSpelling
{
  GHashTable *characters; /* From a gunichar to its first spelling, where that differs. */
  GHashTable *cells;
  GString *out;
};

TgFirstSpelling *
tg_first_spelling_new (void)
{
  TgFirstSpelling *self = g_new (TgFirstSpelling, 1);

  *self = (TgFirstSpelling){ g_hash_table_new_full (NULL, NULL, NULL, g_free),
                             g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free),
                             g_string_new (NULL) };
  return self;
}

void
tg_first_spelling_free (TgFirstSpelling *self)
{
  g_hash_table_unref (self->characters);
  g_hash_table_unref (self->cells);
  g_string_free (self->out, TRUE);
  g_free (self);
}

char *
tg_first_spelling_convert (TgText raw, const char *label)
{
  char *text =
      g_ascii_strcasecmp (label, "ISO-8859-1") == 0
          ? g_convert (raw.data, (gssize) raw.length, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL)
          : NULL;

  return text != NULL ? text
                      : g_convert (raw.data, (gssize) raw.length, "UTF-8", label, NULL, NULL, NULL);
}

void
tg_first_spelling_add_file (TgFirstSpelling *self, TgText raw, TgText text, const char *encoding,
                            const char *first_label)
{
  g_autofree char *first_text = tg_first_spelling_convert (raw, first_label);
  g_autofree guint8 *is_seen = NULL;

  if (first_text == NULL || tg_text_equal (text, tg_text (first_text)))
    return;
  is_seen = g_new0 (guint8, 0x110000);
  for (const char *at = text.data; at < text.data + text.length; at = g_utf8_next_char (at))
    {
      const gunichar character = g_utf8_get_char (at);
      const TgText now = { at, (gsize) (g_utf8_next_char (at) - at) };
      g_autofree char *bytes = NULL;
      g_autofree char *first = NULL;

      if (is_seen[character])
        continue;
      is_seen[character] = TRUE;
      bytes = g_convert (now.data, (gssize) now.length, encoding, "UTF-8", NULL, NULL, NULL);
      first = bytes != NULL ? g_convert (bytes, -1, "UTF-8", first_label, NULL, NULL, NULL) : NULL;
      if (first != NULL && !tg_text_equal (now, tg_text (first)))
        g_hash_table_insert (self->characters, GUINT_TO_POINTER (character),
                             g_steal_pointer (&first));
    }
}

void
tg_first_spelling_add_cell (TgFirstSpelling *self, TgText cell, const char *first)
{
  g_hash_table_insert (self->cells, g_strndup (cell.data, cell.length), g_strdup (first));
}

/* The number of bytes of @rest that were respelt as a cell, or 0. */
static gsize
append_cell (TgFirstSpelling *self, TgText rest)
{
  g_autofree char *cell = NULL;
  const char *first = NULL;
  gsize length = 0;

  while (length < rest.length && strchr (CELL_ENDS, rest.data[length]) == NULL)
    length++;
  cell = g_strndup (rest.data, length);
  first = g_hash_table_lookup (self->cells, cell);
  if (first != NULL)
    g_string_append (self->out, first);
  return first != NULL ? length : 0;
}

TgText
tg_first_spelling_apply (TgFirstSpelling *self, TgText identity)
{
  const char *end = identity.data + identity.length;

  if (g_hash_table_size (self->characters) + g_hash_table_size (self->cells) == 0)
    return identity;
  g_string_truncate (self->out, 0);
  for (const char *at = identity.data, *next; at < end; at = next)
    {
      const gunichar character = g_utf8_get_char_validated (at, end - at);
      const char *first = g_hash_table_lookup (self->characters, GUINT_TO_POINTER (character));

      next = (gint32) character > 0 ? g_utf8_next_char (at) : at + 1;
      if (first != NULL)
        g_string_append (self->out, first);
      else
        g_string_append_len (self->out, at, next - at);
      if (*at == CELL_START && g_hash_table_size (self->cells) > 0)
        next += append_cell (self, (TgText){ next, (gsize) (end - next) });
    }
  return (TgText){ self->out->str, self->out->len };
}
