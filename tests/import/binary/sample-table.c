/* Cells start as text, and GLib turns them into each format's numbers, so no code under test has a
 * part in what is expected. */
#include "import/binary/sample-table.h"

#include "support/tg-test.h"

#include <json-glib/json-glib.h>
#include <readstat.h>
#include <xlsxwriter.h>

#define TEXT_BYTES 64
#define UNIX_TIME_OF_1960 (-315619200)
#define UNIX_TIME_OF_SERIAL_ZERO (-2209161600)
#define SECONDS_PER_DAY 86400

static char *
make_text (GRand *random)
{
  static const char *const pieces[] = { "a",    "Z",  "001", "NA", " ",   "\t", "\n",
                                        "\r\n", "\"", "\\",  ",",  "<",   "&",  "é",
                                        "日",   "😀",  "_",   "=1", "1e3", "." };
  GString *text = g_string_new (NULL);

  for (int left = g_rand_int_range (random, 0, 9); left > 0; left--)
    g_string_append (text, pieces[g_rand_int_range (random, 0, G_N_ELEMENTS (pieces))]);

  /* SAS cannot keep a blank at the end. */
  return g_string_free (g_string_append_c (text, 'x'), FALSE);
}

static char *
make_cell (GRand *random, SampleKind kind)
{
  g_autoptr (GDateTime) time = g_date_time_new_from_unix_utc (
      2 * (gint64) g_rand_int_range (random, -1000000000, 1100000000) + g_rand_boolean (random));
  const int whole = g_rand_int_range (random, -99999, 99999);

  if (kind == SAMPLE_TEXT)
    return make_text (random);
  if (kind != SAMPLE_NUMBER)
    return g_date_time_format (time, kind == SAMPLE_DATE ? "%F" : "%FT%T");
  if (g_rand_boolean (random))
    return g_strdup_printf ("%d", whole);
  return g_strdup_printf ("%d.%03d%d", whole, g_rand_int_range (random, 0, 1000),
                          g_rand_int_range (random, 1, 10));
}

SampleTable *
sample_table_new (guint32 seed, guint n_rows)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  SampleTable *self = g_new (SampleTable, 1);
  const guint n_columns = (guint) g_rand_int_range (random, 2, 30);

  *self = (SampleTable){ n_rows, n_columns, g_new (SampleKind, n_columns),
                         g_new0 (char *, (gsize) n_rows *n_columns) };
  for (guint i = 0; i < n_columns; i++)
    self->kinds[i] = (SampleKind) g_rand_int_range (random, 0, SAMPLE_N_KINDS);
  for (guint i = 0; i < n_rows * n_columns; i++)
    if (i % n_columns == 0 || g_rand_int_range (random, 0, 5) > 0)
      self->cells[i] = make_cell (random, self->kinds[i % n_columns]);
  return self;
}

void
sample_table_free (SampleTable *self)
{
  for (guint i = 0; i < self->n_rows * self->n_columns; i++)
    g_free (self->cells[i]);
  g_free (self->cells);
  g_free (self->kinds);
  g_free (self);
}

/* A date is in days from @origin, and a time in units of @time_unit seconds. */
static double
to_number (const char *cell, SampleKind kind, gint64 origin, int time_unit)
{
  g_autofree char *iso = g_strconcat (cell, kind == SAMPLE_DATE ? "T00:00:00Z" : "Z", NULL);
  g_autoptr (GDateTime) time = g_date_time_new_from_iso8601 (iso, NULL);

  if (kind == SAMPLE_NUMBER)
    return g_ascii_strtod (cell, NULL);
  return (double) (g_date_time_to_unix (time) - origin)
         / (kind == SAMPLE_DATE ? SECONDS_PER_DAY : time_unit);
}

static ssize_t
append (const void *data, size_t length, void *out)
{
  g_byte_array_append (out, data, (guint) length);
  return (ssize_t) length;
}

static void
write_sas_row (const SampleTable *self, char *const *cells, readstat_writer_t *writer)
{
  g_assert_cmpint (readstat_begin_row (writer), ==, READSTAT_OK);
  for (guint i = 0; i < self->n_columns; i++)
    {
      const readstat_variable_t *variable = readstat_get_variable (writer, (int) i);

      if (cells[i] == NULL)
        readstat_insert_missing_value (writer, variable);
      else if (self->kinds[i] == SAMPLE_TEXT)
        readstat_insert_string_value (writer, variable, cells[i]);
      else
        readstat_insert_double_value (writer, variable,
                                      to_number (cells[i], self->kinds[i], UNIX_TIME_OF_1960, 1));
    }
  g_assert_cmpint (readstat_end_row (writer), ==, READSTAT_OK);
}

/* A @version of 9 is sas7bdat. */
static GBytes *
write_sas (const SampleTable *self, guint8 version, gboolean is_compressed)
{
  static const char *const formats[SAMPLE_N_KINDS] = { "", "BEST12", "DATE9", "DATETIME20" };
  readstat_writer_t *writer = readstat_writer_init ();
  GByteArray *out = g_byte_array_new ();

  readstat_set_data_writer (writer, append);
  readstat_writer_set_file_format_version (writer, version);
  readstat_writer_set_file_format_is_64bit (writer, (int) (self->n_columns % 2));
  readstat_writer_set_compression (writer,
                                   is_compressed ? READSTAT_COMPRESS_ROWS : READSTAT_COMPRESS_NONE);
  for (guint i = 0; i < self->n_columns; i++)
    {
      g_autofree char *name = g_strdup_printf ("V%u", i);
      const gboolean is_text = self->kinds[i] == SAMPLE_TEXT;
      readstat_variable_t *variable = readstat_add_variable (
          writer, name, is_text ? READSTAT_TYPE_STRING : READSTAT_TYPE_DOUBLE,
          is_text ? TEXT_BYTES : 8);

      readstat_variable_set_format (variable, formats[self->kinds[i]]);
    }
  (version == 9 ? readstat_begin_writing_sas7bdat : readstat_begin_writing_xport) (writer, out,
                                                                                   self->n_rows);
  for (guint row = 0; row < self->n_rows; row++)
    write_sas_row (self, self->cells + (gsize) row * self->n_columns, writer);
  g_assert_cmpint (readstat_end_writing (writer), ==, READSTAT_OK);
  readstat_writer_free (writer);
  return g_byte_array_free_to_bytes (out);
}

GBytes *
sample_table_write_xpt5 (const SampleTable *self)
{
  return write_sas (self, 5, FALSE);
}

GBytes *
sample_table_write_xpt8 (const SampleTable *self)
{
  return write_sas (self, 8, FALSE);
}

GBytes *
sample_table_write_sas7bdat (const SampleTable *self)
{
  return write_sas (self, 9, FALSE);
}

GBytes *
sample_table_write_sas7bdat_compressed (const SampleTable *self)
{
  return write_sas (self, 9, TRUE);
}

static GBytes *
write_xlsx (const SampleTable *self, gboolean is_inline)
{
  g_autofree char *path = tg_test_scratch_path ("table.xlsx");
  g_autoptr (GFile) file = g_file_new_for_path (path);
  lxw_workbook *book =
      workbook_new_opt (path, &(lxw_workbook_options){ .constant_memory = (guint8) is_inline });
  lxw_worksheet *sheet = workbook_add_worksheet (book, NULL);
  lxw_format *formats[SAMPLE_N_KINDS] = {
    [SAMPLE_DATE] = workbook_add_format (book), [SAMPLE_DATETIME] = workbook_add_format (book)
  };

  format_set_num_format_index (formats[SAMPLE_DATE], 14);
  format_set_num_format (formats[SAMPLE_DATETIME], "dd/mm/yyyy hh:mm");
  for (guint i = 0; i < self->n_columns; i++)
    {
      g_autofree char *name = g_strdup_printf ("V%u", i);

      worksheet_write_string (sheet, 0, (lxw_col_t) i, name, NULL);
    }
  for (guint i = 0; i < self->n_rows * self->n_columns; i++)
    {
      const lxw_col_t column = (lxw_col_t) (i % self->n_columns);
      const SampleKind kind = self->kinds[column];

      if (self->cells[i] != NULL && kind == SAMPLE_TEXT)
        worksheet_write_string (sheet, 1 + i / self->n_columns, column, self->cells[i], NULL);
      else if (self->cells[i] != NULL)
        worksheet_write_number (
            sheet, 1 + i / self->n_columns, column,
            to_number (self->cells[i], kind, UNIX_TIME_OF_SERIAL_ZERO, SECONDS_PER_DAY),
            formats[kind]);
    }
  g_assert_cmpint (workbook_close (book), ==, LXW_NO_ERROR);
  return g_file_load_bytes (file, NULL, NULL, NULL);
}

GBytes *
sample_table_write_xlsx (const SampleTable *self)
{
  return write_xlsx (self, FALSE);
}

GBytes *
sample_table_write_xlsx_inline (const SampleTable *self)
{
  return write_xlsx (self, TRUE);
}

static void
append_json_cell (GString *out, const char *cell, SampleKind kind)
{
  g_autoptr (JsonNode) node = json_node_init_string (json_node_alloc (), cell != NULL ? cell : "");
  g_autofree char *quoted = json_to_string (node, FALSE);

  g_string_append (out, cell == NULL ? "null" : kind == SAMPLE_NUMBER ? cell : quoted);
}

static GBytes *
write_json (const SampleTable *self, gboolean as_lines)
{
  GString *out = g_string_new (NULL);

  g_string_printf (out, "{\"datasetJSONVersion\":\"1.1.0\",\"records\":%u,\"columns\":[",
                   self->n_rows);
  for (guint i = 0; i < self->n_columns; i++)
    g_string_append_printf (out, "%s{\"name\":\"V%u\"}", i > 0 ? "," : "", i);
  g_string_append (out, as_lines ? "]}\n" : "],\"rows\":[");
  for (guint i = 0; i < self->n_rows * self->n_columns; i++)
    {
      const guint column = i % self->n_columns;

      g_string_append (out, column > 0 ? "," : i > 0 && !as_lines ? ",[" : "[");
      append_json_cell (out, self->cells[i], self->kinds[column]);
      g_string_append (out, column + 1 == self->n_columns ? "]\n" : "");
    }
  return g_string_free_to_bytes (g_string_append (out, as_lines ? "" : "]}"));
}

GBytes *
sample_table_write_dataset_json (const SampleTable *self)
{
  return write_json (self, FALSE);
}

GBytes *
sample_table_write_dataset_ndjson (const SampleTable *self)
{
  return write_json (self, TRUE);
}
