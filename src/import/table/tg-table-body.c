/* A row with too many or too few cells is rejected: its values would land in the wrong columns. */
#include "import/table/tg-table-body.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"

/* Fewer rows than this cannot show that a trailing delimiter is the writer's habit. */
#define MIN_ROWS_FOR_HABIT 3

static guint
count_filled (const TgTableRow *row, guint from)
{
  guint count = 0;

  for (guint i = from; i < row->n_cells; i++)
    count += tg_text_trim (row->cells[i]).length > 0;
  return count;
}

gboolean
tg_table_next_filled_row (TgTable *table, TgTableRow *row, GError **error)
{
  while (table->next_row (table, row, error))
    if (table->columns != NULL || (row->n_cells > 0 && tg_text_trim (row->cells[0]).length > 0)
        || count_filled (row, 1) > 0)
      return TRUE;
  return FALSE;
}

static void
set_header (TgTableBody *self, const TgText *cells, guint n_cells)
{
  self->layout = tg_layout_new (cells, n_cells);
  self->width = n_cells;
  for (guint i = 0; i < n_cells; i++)
    {
      TgText name = tg_text_trim (cells[i]);

      g_ptr_array_add (self->names, name.length > 0 ? g_strndup (name.data, name.length)
                                                    : g_strdup_printf ("column %u", i + 1));
    }
}

/* The first row with a known layout; failing that, the first that is not much emptier than the
 * rest, as a title is. Counted from 1, and 0 for a table with no rows. */
static guint
find_header_row (TgTable *table)
{
  guint filled[TG_TABLE_HEAD_ROWS];
  guint n_rows = 0;
  guint most = 0;
  TgTableRow row;

  for (; n_rows < TG_TABLE_HEAD_ROWS && tg_table_next_filled_row (table, &row, NULL); n_rows++)
    {
      g_autoptr (TgLayout) layout = tg_layout_new (row.cells, row.n_cells);

      if (tg_layout_get_kind (layout) != NULL && row.n_cells >= most)
        return n_rows + 1;
      filled[n_rows] = count_filled (&row, 0);
      most = MAX (most, filled[n_rows]);
    }
  for (guint i = 0; i < n_rows; i++)
    if (filled[i] * 2 > most)
      return i + 1;
  return 0;
}

static void
allow_trailing_delimiter (TgTableBody *self)
{
  guint n_rows = 0;
  TgTableRow row;

  for (; n_rows < TG_TABLE_HEAD_ROWS && tg_table_next_filled_row (self->table, &row, NULL);
       n_rows++)
    if (row.n_cells != self->width + 1 || count_filled (&row, self->width) > 0)
      return;
  self->width += n_rows >= MIN_ROWS_FOR_HABIT;
}

static gboolean
read_header (TgTableBody *self, GError **error)
{
  g_autoptr (GError) cause = NULL;
  TgTableRow row;
  gboolean is_found = FALSE;

  self->n_head_rows = find_header_row (self->table);
  self->table->rewind (self->table);
  for (guint i = 0; i < MAX (1, self->n_head_rows); i++)
    is_found = tg_table_next_filled_row (self->table, &row, &cause);
  if (cause != NULL)
    {
      g_propagate_error (error, g_steal_pointer (&cause));
      return FALSE;
    }
  if (!is_found)
    return tg_fail_in_file (error, TG_ERROR_MALFORMED, self->input->path, NULL,
                            _ ("Ask for a complete export, or leave the file out."),
                            _ ("The table is empty: it has not even a header."));
  if (self->n_head_rows > 1)
    tg_sink_note (self->sink,
                  _ ("The header is on line %lu. What is above it was taken as a title."),
                  (gulong) row.location.line);
  set_header (self, row.cells, row.n_cells);
  allow_trailing_delimiter (self);
  return TRUE;
}

gboolean
tg_table_body_init (TgTableBody *self, TgTable *table, const TgInput *input, TgSink *sink,
                    GError **error)
{
  g_autofree TgText *declared = g_new0 (TgText, table->n_columns);

  *self = (TgTableBody){
    .table = table, .input = input, .sink = sink, .names = g_ptr_array_new_with_free_func (g_free)
  };
  if (table->columns == NULL)
    return read_header (self, error);
  for (guint i = 0; i < table->n_columns; i++)
    declared[i] = tg_text (table->columns[i].name);
  set_header (self, declared, table->n_columns);
  return TRUE;
}

void
tg_table_body_clear (TgTableBody *self)
{
  g_clear_pointer (&self->names, g_ptr_array_unref);
  g_clear_pointer (&self->layout, tg_layout_free);
}

void
tg_table_body_rewind (TgTableBody *self)
{
  TgTableRow row;

  self->table->rewind (self->table);
  for (guint i = 0; i < self->n_head_rows; i++)
    tg_table_next_filled_row (self->table, &row, NULL);
}

static gboolean
is_sound (const TgTableBody *self, const TgTableRow *row)
{
  return row->fault == NULL && row->n_cells == self->width
         && count_filled (row, self->names->len) == 0;
}

/* As where pages or files were joined. */
static gboolean
repeats_header (const TgTableBody *self, const TgTableRow *row)
{
  if (self->n_head_rows == 0 || row->n_cells != self->names->len)
    return FALSE;
  for (guint i = 0; i < row->n_cells; i++)
    if (!tg_text_equal (tg_text_trim (row->cells[i]), tg_text (self->names->pdata[i])))
      return FALSE;
  return TRUE;
}

gboolean
tg_table_body_peek_row (TgTableBody *self, TgTableRow *row)
{
  while (tg_table_next_filled_row (self->table, row, NULL))
    if (is_sound (self, row))
      return TRUE;
  return FALSE;
}

static gboolean
check_ending (const TgTableBody *self, const TgTableRow *row, GError **error)
{
  g_autofree char *place = g_strdup_printf (_ ("line %lu"), (gulong) row->location.line);

  if (row->n_cells < self->width)
    return tg_fail_in_file (error, TG_ERROR_MALFORMED, self->input->path, place,
                            _ ("Ask for a complete, unedited export."),
                            _ ("The file is cut short: its last row has %u of %u cells."),
                            row->n_cells, self->width);
  tg_sink_note (self->sink, "%s",
                _ ("The last line has no line end. Check that the file is complete."));
  return TRUE;
}

gboolean
tg_table_body_take_row (TgTableBody *self, TgTableRow *row, GError **error)
{
  while (tg_table_next_filled_row (self->table, row, error))
    {
      if (repeats_header (self, row))
        {
          tg_sink_note (self->sink, "%s",
                        _ ("The header is repeated among the rows, and was passed over there."));
          continue;
        }
      if ((row->is_unterminated && !check_ending (self, row, error))
          || !tg_sink_begin_record (self->sink, &row->location, row->position, error))
        return FALSE;
      if (is_sound (self, row))
        return TRUE;
      if (row->fault != NULL)
        tg_sink_reject (self->sink, "%s", row->fault);
      else
        tg_sink_reject (self->sink,
                        ngettext ("The row has %u cell where the header has %u.",
                                  "The row has %u cells where the header has %u.", row->n_cells),
                        row->n_cells, self->names->len);
    }
  return FALSE;
}
