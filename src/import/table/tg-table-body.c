/* A row with too many cells is rejected, as its values would land in the wrong columns. So is one
 * with too few, unless those that it lacks are plainly the empty ones at its end. */
#include "import/table/tg-table-body.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "import/table/tg-missing-words.h"
#include "import/table/tg-row-profile.h"
#include "import/table/tg-table-header.h"

#define PROFILE_ROWS 20000

guint
tg_table_row_count_filled (const TgTableRow *row, guint from)
{
  guint count = 0;

  for (guint i = from; i < row->n_cells; i++)
    count += tg_text_trim (row->cells[i]).length > 0;
  return count;
}

gboolean
tg_input_table_next_filled_row (TgInputTable *table, TgTableRow *row, GError **error)
{
  while (table->next_row (table, row, error))
    if (table->columns != NULL || (row->n_cells > 0 && tg_text_trim (row->cells[0]).length > 0)
        || tg_table_row_count_filled (row, 1) > 0)
      return TRUE;
  return FALSE;
}

gboolean
tg_table_body_init (TgTableBody *self, TgInputTable *table, const TgInput *input, TgSink *sink,
                    GError **error)
{
  *self = (TgTableBody){ .table = table, .input = input, .sink = sink };
  return tg_table_header_read (self, error);
}

guint
tg_table_body_add_column (TgTableBody *self, const char *header)
{
  g_autoptr (TgLayout) narrower = g_steal_pointer (&self->layout);
  g_autofree TgText *headers = g_new (TgText, narrower->n_columns + 1);

  for (guint i = 0; i <= narrower->n_columns; i++)
    headers[i] = tg_text (i < narrower->n_columns ? narrower->headers[i] : header);
  self->layout = tg_layout_new (headers, narrower->n_columns + 1, self->input->options->mapping,
                                self->input->path);
  self->n_added++;
  self->width++;
  return narrower->n_columns;
}

void
tg_table_body_clear (TgTableBody *self)
{
  g_clear_pointer (&self->layout, tg_layout_free);
  g_clear_pointer (&self->unfit_rows, g_hash_table_unref);
  g_clear_pointer (&self->padded, g_free);
  g_clear_pointer (&self->missing_words, tg_missing_words_free);
  if (self->arranger != NULL)
    self->arranger->free (self->arranger);
}

void
tg_table_body_rewind (TgTableBody *self)
{
  TgTableRow row;

  self->table->rewind (self->table);
  self->n_read = 0;
  for (guint i = 0; i < self->n_head_rows; i++)
    tg_input_table_next_filled_row (self->table, &row, NULL);
}

static gboolean
read_row (TgTableBody *self, TgTableRow *row, GError **error)
{
  self->n_read++;
  return tg_input_table_next_filled_row (self->table, row, error);
}

static gboolean
accepts_ragged_rows (const TgTableBody *self)
{
  return g_strcmp0 (tg_layout_get_setting (self->layout, TG_RULE_RAGGED_ROWS), "accept") == 0;
}

static gboolean
is_short (const TgTableBody *self, const TgTableRow *row)
{
  return row->fault == NULL && row->n_cells < self->width && row->n_cells > 0 && !self->is_piece;
}

static void
find_unfit_rows (TgTableBody *self, const TgRowProfile *profile)
{
  guint previous_cells = 0;
  TgTableRow row;

  for (tg_table_body_rewind (self); read_row (self, &row, NULL); previous_cells = row.n_cells)
    {
      if (!is_short (self, &row) || tg_row_profile_fits (profile, &row))
        continue;
      g_hash_table_add (self->unfit_rows, GSIZE_TO_POINTER (self->n_read));

      /* The two may be one row, broken by a line end in a cell without quotes. */
      if (previous_cells + row.n_cells <= self->width + 1)
        g_hash_table_add (self->unfit_rows, GSIZE_TO_POINTER (self->n_read - 1));
    }
}

/* Takes two passes of its own, which a table without short rows never pays for, and returns to
 * @row. */
static void
judge_short_rows (TgTableBody *self, TgTableRow *row)
{
  g_autoptr (TgRowProfile) profile = tg_row_profile_new (self->width);
  const guint64 n_read = self->n_read;

  self->unfit_rows = g_hash_table_new (NULL, NULL);
  self->padded = g_new0 (TgText, self->width);
  if (accepts_ragged_rows (self))
    return;

  tg_table_body_rewind (self);
  while (self->n_read < PROFILE_ROWS && read_row (self, row, NULL))
    if (row->fault == NULL && row->n_cells > 0 && row->n_cells <= self->width)
      tg_row_profile_learn (profile, row);
  find_unfit_rows (self, profile);
  tg_table_body_rewind (self);
  while (self->n_read < n_read)
    read_row (self, row, NULL);
}

/* Gives a short row that is sound its empty cells back. */
static gboolean
fit_width (TgTableBody *self, TgTableRow *row)
{
  if (is_short (self, row) && self->unfit_rows == NULL)
    judge_short_rows (self, row);
  if (is_short (self, row)
      && !g_hash_table_contains (self->unfit_rows, GSIZE_TO_POINTER (self->n_read)))
    {
      for (guint i = 0; i < self->width; i++)
        self->padded[i] = i < row->n_cells ? row->cells[i] : tg_text ("");
      row->cells = self->padded;
      row->n_cells = self->width;
    }
  return row->fault == NULL
         && (row->n_cells == self->width
             || (row->n_cells > self->width && accepts_ragged_rows (self)))
         && tg_table_row_count_filled (row, self->layout->n_columns) == 0;
}

/* Whether @row can be trusted. If so, it is left with the cells that it means. */
static gboolean
make_sound (TgTableBody *self, TgTableRow *row)
{
  const TgText *arranged =
      self->arranger != NULL ? self->arranger->arrange (self->arranger, row) : NULL;

  if (arranged != NULL && row->n_cells > self->width - self->n_added)
    *row =
        (TgTableRow){ arranged, self->layout->n_columns, row->location, .position = row->position };
  if (!fit_width (self, row))
    return FALSE;
  self->written =
      row->identity_cells != NULL && row->cells != self->padded ? row->identity_cells : row->cells;
  self->is_arranged = arranged != NULL;
  if (arranged != NULL)
    row->cells = arranged;
  if (self->missing_words != NULL)
    row->cells = tg_missing_words_remove (self->missing_words, row->cells);
  if (arranged != NULL || self->missing_words != NULL)
    row->n_cells = self->layout->n_columns;
  return TRUE;
}

/* As where pages or files were joined. */
static gboolean
repeats_header (const TgTableBody *self, const TgTableRow *row)
{
  if (self->n_head_rows == 0 || self->lacks_header
      || row->n_cells != self->layout->n_columns - self->n_added)
    return FALSE;
  for (guint i = 0; i < row->n_cells; i++)
    if (!tg_text_equal (tg_text_trim (row->cells[i]), tg_text (self->layout->headers[i])))
      return FALSE;
  return TRUE;
}

gboolean
tg_table_body_peek_row (TgTableBody *self, TgTableRow *row)
{
  while (read_row (self, row, NULL))
    if (!repeats_header (self, row) && make_sound (self, row))
      return TRUE;
  return FALSE;
}

/* A last row that is short and has no line end is far more often cut than whole. */
static gboolean
check_ending (const TgTableBody *self, const TgTableRow *row, GError **error)
{
  g_autofree char *place = tg_phrase_new (N_ ("line %lu"), (gulong) row->location.line);

  if (row->n_cells < self->width - self->n_added)
    return tg_fail_in_file (error, TG_ERROR_MALFORMED, self->input->path, place,
                            _ ("Ask for a complete, unedited export."),
                            _ ("The file is cut short: its last row has %u of %u cells."),
                            row->n_cells, self->width);
  tg_sink_note (self->sink, N_ ("The last line has no line end. Check that the file is complete."));
  return TRUE;
}

static void
reject (const TgTableBody *self, const TgTableRow *row)
{
  if (row->fault != NULL)
    tg_sink_reject (self->sink, "%s", row->fault);
  else
    tg_sink_reject (self->sink,
                    NN_ ("The row has %u cell where the header has %u.",
                         "The row has %u cells where the header has %u.", row->n_cells),
                    row->n_cells, self->layout->n_columns);
}

gboolean
tg_table_body_take_row (TgTableBody *self, TgTableRow *row, GError **error)
{
  while (read_row (self, row, error))
    {
      const gboolean was_short = row->n_cells < self->width - self->n_added;

      if (repeats_header (self, row))
        {
          tg_sink_note (self->sink,
                        N_ ("The header is repeated among the rows, and was passed over there."));
          continue;
        }
      if ((row->is_unterminated && !check_ending (self, row, error))
          || !tg_sink_begin_record (self->sink, &row->location, row->position, error))
        return FALSE;
      if (!make_sound (self, row))
        {
          reject (self, row);
          continue;
        }
      if (self->is_arranged)
        tg_sink_note (self->sink,
                      N_ ("Some rows have other columns than the header names. Their cells were "
                          "placed by their number and by what they hold."));
      else if (was_short)
        tg_sink_note (self->sink,
                      N_ ("Some rows end early. The cells that they lack were read as empty."));
      return TRUE;
    }
  return FALSE;
}

/* The columns of a reference table get the names that the checks look for. */
TgDataset *
tg_table_body_add_dataset (const TgTableBody *self, const char *role)
{
  const TgInputTable *table = self->table;
  g_autofree char *stem = tg_input_dup_stem (self->input);
  TgDataset *dataset = tg_sink_add_dataset (self->sink, table->name != NULL ? table->name : stem,
                                            table->label, role);

  for (guint i = 0; i < self->layout->n_columns; i++)
    {
      TgDatasetColumn column = table->columns != NULL ? table->columns[i] : (TgDatasetColumn){ 0 };
      const char *known = role != NULL ? self->layout->names[i] : NULL;

      column.name = known != NULL ? known : self->layout->headers[i];
      tg_dataset_add_column (dataset, &column);
    }
  return dataset;
}

gboolean
tg_table_body_import_dataset (TgTableBody *self, const char *role, GError **error)
{
  TgDataset *dataset = tg_table_body_add_dataset (self, role);
  g_autofree TgText *keys = g_new (TgText, self->layout->n_columns);
  GError *cause = NULL;
  TgTableRow row;

  tg_table_body_rewind (self);
  while (tg_table_body_take_row (self, &row, &cause))
    {
      for (guint i = 0; role != NULL && i < self->layout->n_columns; i++)
        keys[i] = tg_sink_resolve (self->sink, self->layout->names[i], tg_text_trim (row.cells[i]));
      tg_sink_add_row (self->sink, dataset, role != NULL ? keys : row.cells);
    }
  if (cause != NULL)
    g_propagate_error (error, cause);
  return cause == NULL;
}
