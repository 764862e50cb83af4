#include "import/table/tg-row-text.h"

/* An identity is this, then each filled cell after its folded header, in the headers' alphabetical
 * order. So a change of delimiter, quoting, column order or mapping leaves ids as they were. */
#define IDENTITY_VERSION "table/1"

/* A copy of a fixed size needs no call. */
#define USUAL_PREFIX_BYTES 32

typedef struct
{
  guint column;
  GString *prefix; /* With room for the usual size. */
} IdentityPart;

struct _TgRowText
{
  const TgLayout *layout;
  GArray *identity_parts;
  GArray *detail_columns;
  GString *identity;
  GString *details;
  gsize least_room; /* For an identity, but for the text of its cells. */
};

static int
compare_parts (gconstpointer a, gconstpointer b)
{
  return strcmp (((const IdentityPart *) a)->prefix->str, ((const IdentityPart *) b)->prefix->str);
}

static void
clear_part (gpointer part)
{
  g_string_free (((IdentityPart *) part)->prefix, TRUE);
}

TgRowText *
tg_row_text_new (const TgLayout *layout)
{
  TgRowText *self = g_new (TgRowText, 1);

  *self = (TgRowText){ layout,
                       g_array_new (FALSE, FALSE, sizeof (IdentityPart)),
                       g_array_new (FALSE, FALSE, sizeof (guint)),
                       g_string_new (IDENTITY_VERSION),
                       g_string_new (NULL),
                       sizeof IDENTITY_VERSION + USUAL_PREFIX_BYTES };
  g_array_set_clear_func (self->identity_parts, clear_part);
  for (guint i = 0; i < layout->n_columns; i++)
    {
      g_autofree char *folded = tg_text_fold_name (layout->headers[i]);
      const IdentityPart part = { i, g_string_sized_new (USUAL_PREFIX_BYTES) };

      g_string_printf (part.prefix, "\x1E%s\x1F", folded);
      self->least_room += part.prefix->len;
      g_array_append_val (self->identity_parts, part);
      g_array_append_val (self->detail_columns, i);
    }
  g_array_sort (self->identity_parts, compare_parts);
  return self;
}

void
tg_row_text_free (TgRowText *self)
{
  g_array_unref (self->identity_parts);
  g_array_unref (self->detail_columns);
  g_string_free (self->identity, TRUE);
  g_string_free (self->details, TRUE);
  g_free (self);
}

void
tg_row_text_take_column (TgRowText *self, int column)
{
  for (guint i = self->detail_columns->len; i-- > 0;)
    if ((int) g_array_index (self->detail_columns, guint, i) == column)
      g_array_remove_index (self->detail_columns, i);
}

static inline char *
append_cell (char *out, TgText cell)
{
  if (cell.length > 32)
    memcpy (out, cell.data, cell.length);
  else if (cell.length >= 16)
    {
      memcpy (out, cell.data, 16);
      memcpy (out + cell.length - 16, cell.data + cell.length - 16, 16);
    }
  else if (cell.length >= 8)
    {
      memcpy (out, cell.data, 8);
      memcpy (out + cell.length - 8, cell.data + cell.length - 8, 8);
    }
  else if (cell.length >= 4)
    {
      memcpy (out, cell.data, 4);
      memcpy (out + cell.length - 4, cell.data + cell.length - 4, 4);
    }
  else
    {
      out[0] = cell.data[0];
      out[cell.length / 2] = cell.data[cell.length / 2];
      out[cell.length - 1] = cell.data[cell.length - 1];
    }
  return out + cell.length;
}

TgText
tg_row_text_make_identity (TgRowText *self, const TgText *cells, TgText part)
{
  const IdentityPart *parts = &g_array_index (self->identity_parts, IdentityPart, 0);
  const guint n_parts = self->identity_parts->len;
  gsize room = self->least_room + part.length;
  char *out = NULL;

  for (guint i = 0; i < n_parts; i++)
    room += cells[i].length;
  if (room > self->identity->len)
    g_string_set_size (self->identity, room);
  out = self->identity->str + strlen (IDENTITY_VERSION);
  for (guint i = 0; i < n_parts; i++)
    {
      const TgText cell = cells[parts[i].column];
      const TgText prefix = { parts[i].prefix->str, parts[i].prefix->len };

      if (cell.length == 0)
        continue;
      if (prefix.length <= USUAL_PREFIX_BYTES)
        memcpy (out, prefix.data, USUAL_PREFIX_BYTES);
      else
        memcpy (out, prefix.data, prefix.length);
      out = append_cell (out + prefix.length, cell);
    }
  if (part.length > 0)
    {
      *out = '\x1D';
      memcpy (out + 1, part.data, part.length);
      out += 1 + part.length;
    }
  return (TgText){ self->identity->str, (gsize) (out - self->identity->str) };
}

void
tg_details_append (GString *details, const char *name, TgText value)
{
  value = tg_text_trim (value);
  if (value.length == 0)
    return;
  if (details->len > 0)
    g_string_append_c (details, '\n');
  for (const char *c = name; *c != '\0'; c++)
    g_string_append_c (details, g_ascii_isspace (*c) ? ' ' : *c);
  g_string_append (details, ": ");
  for (gsize i = 0; i < value.length; i++)
    g_string_append_c (details, g_ascii_isspace (value.data[i]) ? ' ' : value.data[i]);
}

TgText
tg_row_text_make_details (TgRowText *self, const TgText *cells, int extra, TgText more)
{
  if (self->details->len > 0)
    g_string_truncate (self->details, 0);
  for (guint i = 0; i < self->detail_columns->len; i++)
    {
      const guint column = g_array_index (self->detail_columns, guint, i);

      tg_details_append (self->details, self->layout->headers[column], cells[column]);
    }
  if (extra >= 0)
    tg_details_append (self->details, self->layout->headers[extra], cells[extra]);
  if (more.length > 0)
    g_string_append_len (g_string_append (self->details, self->details->len > 0 ? "\n" : ""),
                         more.data, (gssize) more.length);
  return (TgText){ self->details->str, self->details->len };
}
