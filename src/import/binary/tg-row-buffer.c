/* Cells are kept as offsets, since the text moves as it grows. */
#include "import/binary/tg-row-buffer.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"

/* What an empty cell costs once stored. */
#define BYTES_PER_CELL 4

typedef struct
{
  gsize start;
  guint length;
  guint16 identity_length; /* Its text comes just before the cell's. 0 if it has none. */
  guint16 is_set;
} Span;

void
tg_row_buffer_init (TgRowBuffer *self)
{
  *self = (TgRowBuffer){ .text = g_string_new (NULL),
                         .spans = g_array_new (FALSE, TRUE, sizeof (Span)),
                         .cells = g_array_new (TRUE, FALSE, sizeof (TgText)),
                         .identity_cells = g_array_new (TRUE, FALSE, sizeof (TgText)) };
}

void
tg_row_buffer_clear (TgRowBuffer *self)
{
  g_string_free (self->text, TRUE);
  g_array_unref (self->spans);
  g_array_unref (self->cells);
  g_array_unref (self->identity_cells);
}

void
tg_row_buffer_reset (TgRowBuffer *self)
{
  g_string_truncate (self->text, 0);
  self->cell_start = 0;
  self->has_identities = FALSE;
  if (self->spans->len > 0)
    memset (self->spans->data, 0, self->spans->len * sizeof (Span));
}

static Span *
get_span (TgRowBuffer *self, guint index)
{
  if (index >= self->spans->len)
    g_array_set_size (self->spans, index + 1);
  return &g_array_index (self->spans, Span, index);
}

gboolean
tg_row_buffer_set_cell (TgRowBuffer *self, guint index)
{
  Span *span = get_span (self, index);
  const gboolean is_new = !span->is_set;

  *span = (Span){ self->cell_start, (guint) (self->text->len - self->cell_start),
                  span->identity_length, TRUE };
  self->cell_start = self->text->len;
  return is_new;
}

void
tg_row_buffer_set_identity (TgRowBuffer *self, guint index)
{
  get_span (self, index)->identity_length =
      (guint16) MIN (self->text->len - self->cell_start, G_MAXUINT16);
  self->cell_start = self->text->len;
  self->has_identities = TRUE;
}

const TgText *
tg_row_buffer_get_cells (TgRowBuffer *self, guint first, guint n_cells)
{
  if (first + n_cells > self->spans->len)
    g_array_set_size (self->spans, first + n_cells);
  g_array_set_size (self->cells, n_cells);
  for (guint i = 0; i < n_cells; i++)
    {
      const Span *span = &g_array_index (self->spans, Span, first + i);

      g_array_index (self->cells, TgText, i) =
          (TgText){ span->is_set ? self->text->str + span->start : NULL, span->length };
    }
  return &g_array_index (self->cells, TgText, 0);
}

const TgText *
tg_row_buffer_get_identities (TgRowBuffer *self, guint first, guint n_cells)
{
  if (!self->has_identities)
    return NULL;
  g_array_set_size (self->identity_cells, n_cells);
  for (guint i = 0; i < n_cells; i++)
    {
      const Span *span = get_span (self, first + i);

      g_array_index (self->identity_cells, TgText, i) =
          (TgText){ self->text->str + span->start - span->identity_length,
                    span->identity_length > 0 ? span->identity_length : span->length };
    }
  return &g_array_index (self->identity_cells, TgText, 0);
}

gboolean
tg_table_check_size (const TgInput *input, guint64 n_rows, guint64 n_columns, GError **error)
{
  const char *remedy = _ ("Export only the columns that the review needs.");

  if (n_columns > TG_MAX_TABLE_COLUMNS)
    return tg_fail_in_file (error, TG_ERROR_LIMIT, input->path, NULL, remedy,
                            _ ("A table has more than %u columns."), TG_MAX_TABLE_COLUMNS);
  if (n_rows * n_columns
      > tg_expansion_allowance (g_bytes_get_size (input->bytes)) / BYTES_PER_CELL)
    return tg_fail_in_file (error, TG_ERROR_LIMIT, input->path, NULL, remedy,
                            _ ("A table of %lu rows and %lu columns is far more than a file of "
                               "this size would hold."),
                            (gulong) n_rows, (gulong) n_columns);
  return TRUE;
}

char *
tg_input_table_quote_row (const TgInputTable *table, const TgTableRow *row)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < row->n_cells; i++)
    {
      const TgText cell = row->cells[i].data != NULL ? row->cells[i] : tg_text (".");

      g_string_append_printf (text, "%s = %.*s\n", table->columns[i].name, (int) cell.length,
                              cell.data);
    }
  return g_string_free (text, FALSE);
}

char *
tg_fail_to_quote (const TgInput *input, GError **error)
{
  tg_fail_in_file (error, TG_ERROR_DAMAGED, input->path, NULL, _ ("Verify the case."),
                   _ ("The record is not where the index says it is."));
  return NULL;
}
