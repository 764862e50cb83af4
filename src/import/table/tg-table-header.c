/* A header may stand under a title, lack a cell above the rows' numbers, or be absent. */
#include "import/table/tg-table-header.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "import/table/tg-dialect.h"

/* Fewer rows than this cannot show that a trailing delimiter is the writer's habit. */
#define MIN_ROWS_FOR_HABIT 3

/* A shorter number is more likely a count or a year than a time. */
#define EPOCH_DIGITS 10

static TgLayout *
new_layout (const TgTableBody *self, const TgText *cells, guint n_cells)
{
  return tg_layout_new (cells, n_cells, self->input->options->mapping, self->input->path);
}

/* The first row with a known layout; failing that, the first that is not much emptier than the
 * rest, as a title is. Counted from 1, and 0 for a table with no rows. */
static guint
find_header_row (const TgTableBody *self)
{
  guint filled[TG_TABLE_HEAD_ROWS];
  guint n_rows = 0;
  guint most = 0;
  TgTableRow row;

  for (; n_rows < TG_TABLE_HEAD_ROWS && tg_input_table_next_filled_row (self->table, &row, NULL);
       n_rows++)
    {
      g_autoptr (TgLayout) layout = new_layout (self, row.cells, row.n_cells);

      if (tg_layout_is_known (layout) && row.n_cells >= most)
        return n_rows + 1;
      filled[n_rows] = tg_table_row_count_filled (&row, 0);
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

  for (; n_rows < TG_TABLE_HEAD_ROWS && tg_input_table_next_filled_row (self->table, &row, NULL);
       n_rows++)
    if (row.n_cells != self->width + 1 || tg_table_row_count_filled (&row, self->width) > 0)
      return;
  self->width += n_rows >= MIN_ROWS_FOR_HABIT;
}

/* Some exports give each column's label, and then its name on a second line. */
static void
allow_second_header (TgTableBody *self)
{
  guint n_alike = 0;
  TgTableRow row;

  tg_table_body_rewind (self);
  if (!tg_input_table_next_filled_row (self->table, &row, NULL) || row.n_cells != self->width)
    return;
  for (guint i = 0; i < self->layout->n_columns; i++)
    {
      g_autofree char *cell = g_strndup (row.cells[i].data, row.cells[i].length);
      g_autofree char *second = tg_text_fold_name (cell != NULL ? cell : "");
      g_autofree char *first = tg_text_fold_name (self->layout->headers[i]);

      /* No event's row is without a digit. */
      if (strpbrk (second, "0123456789") != NULL)
        return;
      n_alike += g_str_equal (first, second);
    }
  self->n_head_rows += n_alike > 2 && n_alike * 3 >= self->width;
}

static TgTimeStatus
parse_time (const TgTableBody *self, TgText cell)
{
  TgParsedTime parsed;
  gsize n_digits = 0;

  cell = tg_text_trim (cell);
  while (n_digits < cell.length && (g_ascii_isdigit (cell.data[n_digits])))
    n_digits++;
  if (n_digits < EPOCH_DIGITS
      && (n_digits == cell.length
          || (cell.data[n_digits] == '.'
              && memchr (cell.data + n_digits + 1, '.', cell.length - n_digits - 1) == NULL)))
    return TG_TIME_UNREADABLE;
  return tg_time_parse (cell, self->input->options->date_order, &parsed);
}

static gboolean
is_time (const TgTableBody *self, TgText cell)
{
  return parse_time (self, cell) != TG_TIME_UNREADABLE;
}

/* -1 unless the table holds events. */
static int
find_time_column (const TgLayout *layout)
{
  static const char *const names[] = { "timestamp", "date", "time" };

  for (gsize i = 0; tg_layout_is_events (layout) && i < G_N_ELEMENTS (names); i++)
    if (tg_layout_find (layout, names[i]) >= 0)
      return tg_layout_find (layout, names[i]);
  return -1;
}

/* Whether a header is a time, and so is the cell beneath it. Leaves the table to be rewound. */
static gboolean
has_times_for_headers (TgTableBody *self)
{
  TgTableRow row;

  if (!tg_input_table_next_filled_row (self->table, &row, NULL))
    return FALSE;
  for (guint i = 0; i < MIN (row.n_cells, self->layout->n_columns); i++)
    if (is_time (self, tg_text (self->layout->headers[i])) && is_time (self, row.cells[i]))
      return TRUE;
  return FALSE;
}

/* A mapping outlives its delivery, so one that says "header = none" must not take every table. */
static gboolean
is_mapped_by_position (const TgTableBody *self, const TgLayout *positional)
{
  const int column = find_time_column (positional);

  if (tg_table_rule_get (positional->own, TG_RULE_HEADER) == NULL)
    return FALSE;
  return tg_table_rule_get (positional->own, TG_RULE_FILES) != NULL
         || (column >= 0 ? is_time (self, tg_text (self->layout->headers[column]))
                         : !tg_layout_is_known (self->layout));
}

/* FALSE if the row that was taken for the header is one. */
static gboolean
take_header_as_row (TgTableBody *self)
{
  g_autofree TgText *blanks = g_new0 (TgText, self->width);
  g_autoptr (TgLayout) positional = new_layout (self, blanks, self->width);
  const int column = find_time_column (self->layout);

  if (self->table->lacks_header || is_mapped_by_position (self, positional)
      || (!tg_layout_is_known (self->layout) && has_times_for_headers (self)))
    {
      tg_layout_free (self->layout);
      self->layout = g_steal_pointer (&positional);
    }
  /* Under an older mapping by position, the events' ids are made with that row for headers. */
  else if (self->layout->own == NULL || column < 0
           || !is_time (self, tg_text (self->layout->headers[column])))
    return FALSE;
  self->n_head_rows--;
  self->lacks_header = TRUE;
  tg_sink_note (self->sink, N_ ("The table has no header, so its first row was read as data."));
  return TRUE;
}

static gboolean
read_row_number (TgText cell, guint64 *number)
{
  g_autofree char *text = g_strndup (cell.data, cell.length);

  return text != NULL && g_ascii_string_to_unsigned (text, 10, 0, G_MAXUINT32, number, NULL);
}

/* R's write.table() puts no header above the rows' numbers, so every row has a cell too many. */
static gboolean
lacks_header_of_row_names (TgTableBody *self)
{
  const int column = find_time_column (self->layout);
  gboolean is_shown = FALSE;
  guint64 number = 0;
  TgTableRow row;

  tg_table_body_rewind (self);
  for (guint n = 1;
       n <= TG_TABLE_HEAD_ROWS && tg_input_table_next_filled_row (self->table, &row, NULL); n++)
    {
      if (row.n_cells != self->width + 1 || !read_row_number (row.cells[0], &number)
          || (column >= 0 ? is_time (self, row.cells[column]) : number != n))
        return FALSE;
      is_shown |= column >= 0 ? parse_time (self, row.cells[column + 1]) == TG_TIME_READ
                              : self->table->is_quoted != NULL
                                    && self->table->is_quoted (self->table, row.cells[0])
                                    && tg_table_row_count_filled (&row, self->width) > 0;
    }
  return is_shown;
}

static void
add_header_of_row_names (TgTableBody *self)
{
  g_autoptr (TgLayout) shifted = g_steal_pointer (&self->layout);
  g_autofree TgText *header = g_new0 (TgText, self->width + 1);

  for (guint i = 0; i < self->width; i++)
    header[i + 1] = tg_text (shifted->headers[i]);
  self->layout = new_layout (self, header, ++self->width);
  tg_sink_note (self->sink,
                N_ ("Each row starts with its number, which has no header, as R writes it."));
}

/* Such a dialect takes the whole table, with whatever is above its header. */
static gboolean
has_own_import (const TgLayout *layout)
{
  const TgDialect *dialect = tg_dialect_find (tg_table_rule_get (layout->vendor, TG_RULE_DIALECT));

  return dialect != NULL && dialect->import != NULL;
}

static gboolean
read_from_rows (TgTableBody *self, GError **error)
{
  g_autoptr (GError) cause = NULL;
  TgTableRow row;
  gboolean is_found = FALSE;

  self->n_head_rows = self->table->lacks_header ? 1 : find_header_row (self);
  self->table->rewind (self->table);
  for (guint i = 0; i < MAX (1, self->n_head_rows); i++)
    is_found = tg_input_table_next_filled_row (self->table, &row, &cause);
  if (cause != NULL)
    {
      g_propagate_error (error, g_steal_pointer (&cause));
      return FALSE;
    }
  if (!is_found)
    return tg_fail_in_file (error, TG_ERROR_MALFORMED, self->input->path, NULL,
                            _ ("Ask for a complete export, or leave the file out."),
                            _ ("The table is empty: it has not even a header."));
  self->layout = new_layout (self, row.cells, row.n_cells);
  if (self->n_head_rows > 1 && !has_own_import (self->layout))
    tg_sink_note (self->sink,
                  N_ ("The header is on line %lu. What is above it was taken as a title."),
                  (gulong) row.location.line);
  self->width = row.n_cells;
  if (!take_header_as_row (self) && lacks_header_of_row_names (self))
    add_header_of_row_names (self);
  tg_table_body_rewind (self);
  allow_trailing_delimiter (self);
  if (tg_layout_is_events (self->layout) && !self->lacks_header)
    allow_second_header (self);
  return TRUE;
}

gboolean
tg_table_header_read (TgTableBody *body, GError **error)
{
  const TgInputTable *table = body->table;
  g_autofree TgText *declared = g_new0 (TgText, table->n_columns);

  if (table->columns == NULL)
    return read_from_rows (body, error);
  for (guint i = 0; i < table->n_columns; i++)
    declared[i] = tg_text (table->columns[i].name);
  body->layout = new_layout (body, declared, table->n_columns);
  body->width = table->n_columns;
  return TRUE;
}

guint
tg_table_header_count_row_names (TgTableBody *body)
{
  const TgLayout *layout = body->layout;
  guint n_columns = 0;
  guint64 number = 0;
  TgTableRow row;

  /* Each reading and saving puts another in front, and gives the last a header. */
  while (n_columns < layout->n_columns && layout->names[n_columns] == NULL && !body->lacks_header
         && g_regex_match_simple ("^(column 1|X(\\.\\d+)?|\\.{3}\\d+|Unnamed: [\\d.]+)$",
                                  layout->headers[n_columns], 0, 0))
    n_columns++;
  tg_table_body_rewind (body);
  for (guint n = 0; n_columns > 0 && n < TG_TABLE_HEAD_ROWS && tg_table_body_peek_row (body, &row);
       n++)
    for (guint i = 0; i < n_columns; i++)
      if (!read_row_number (row.cells[i], &number))
        n_columns = i;
  return n_columns;
}
