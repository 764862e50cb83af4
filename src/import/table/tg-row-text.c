#include "import/table/tg-row-text.h"

/* An identity is this, then each filled cell after its folded header, in the headers' alphabetical
 * order. So a change of delimiter, quoting, column order or mapping leaves ids as they were. */
#define IDENTITY_VERSION "table/1"

/* A copy of a fixed size needs no call, and no guess by the processor at a length. */
#define USUAL_BYTES ((gsize) 32)

typedef struct
{
  guint column;
  GString *prefix; /* With room for the usual size. */
} IdentityPart;

struct _TgRowText
{
  const TgLayout *layout;
  TgText roomy; /* Where a cell may begin, to be followed by the usual size. */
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
tg_row_text_new (const TgLayout *layout, TgText text)
{
  TgRowText *self = g_new (TgRowText, 1);

  *self = (TgRowText){ layout,
                       { text.data, text.length - MIN (text.length, USUAL_BYTES) },
                       g_array_new (FALSE, FALSE, sizeof (IdentityPart)),
                       g_array_new (FALSE, FALSE, sizeof (guint)),
                       g_string_new (IDENTITY_VERSION),
                       g_string_new (NULL),
                       sizeof IDENTITY_VERSION + 2 * USUAL_BYTES };
  g_array_set_clear_func (self->identity_parts, clear_part);
  for (guint i = 0; i < layout->n_columns; i++)
    {
      g_autofree char *folded = tg_text_fold_name (layout->headers[i]);
      const IdentityPart part = { i, g_string_sized_new (USUAL_BYTES) };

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

TgText
tg_row_text_make_identity (TgRowText *self, const TgText *cells, TgText part)
{
  const IdentityPart *parts = &g_array_index (self->identity_parts, IdentityPart, 0);
  const guint n_parts = self->identity_parts->len;
  const TgText roomy = self->roomy;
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

      if (G_LIKELY ((prefix.length | cell.length) < USUAL_BYTES
                    && (guintptr) cell.data - (guintptr) roomy.data < roomy.length))
        {
          memcpy (out, prefix.data, USUAL_BYTES);
          memcpy (out + prefix.length, cell.data, USUAL_BYTES);
        }
      else if (cell.length > 0)
        memcpy ((char *) memcpy (out, prefix.data, prefix.length) + prefix.length, cell.data,
                cell.length);
      out += (prefix.length + cell.length) * (cell.length > 0);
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
