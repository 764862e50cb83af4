/* Chooses a format's columns and its writer, and buffers what that writes. */
#include "table/tg-table-writer.h"

#include "core/tg-i18n.h"

#define FLUSH_BYTES 65536
#define ROWS_PER_STEP 1024

gboolean
tg_table_format_parse (const char *name, TgTableFormat *format)
{
  static const char *const names[] = { [TG_TABLE_FORMAT_TERMINAL] = "table",
                                       [TG_TABLE_FORMAT_CSV] = "csv",
                                       [TG_TABLE_FORMAT_JSON] = "json",
                                       [TG_TABLE_FORMAT_XLSX] = "xlsx" };

  for (TgTableFormat each = 0; each < G_N_ELEMENTS (names); each++)
    if (names[each] != NULL && g_ascii_strcasecmp (names[each], name) == 0)
      {
        *format = each;
        return TRUE;
      }
  return FALSE;
}

const char *
tg_path_get_extension (const char *path)
{
  const char *dot = strrchr (path, '.');

  return dot != NULL && strchr (dot, G_DIR_SEPARATOR) == NULL ? dot + 1 : "";
}

gboolean
tg_export_step (const TgProgress *progress, guint row, guint n_rows, GError **error)
{
  return row % ROWS_PER_STEP != 0
         || tg_progress_step (progress, _ ("Exporting"), (double) row / n_rows, error);
}

void
tg_table_writer_init (TgTableWriter *self, const TgTable *table, GOutputStream *stream,
                      TgTableFormat format, const TgProgress *progress)
{
  *self = (TgTableWriter){ .table = table,
                           .format = format,
                           .columns = g_new (guint, tg_table_get_n_columns (table)),
                           .cell = g_string_new (NULL),
                           .out = g_string_new (NULL),
                           .stream = stream,
                           .progress = progress };
  for (guint i = 0; i < tg_table_get_n_columns (table); i++)
    {
      const TgTableColumn *column = tg_table_get_column (table, i);

      if (column->name != NULL
          && (format != TG_TABLE_FORMAT_TERMINAL || (column->flags & TG_TABLE_DETAIL) == 0))
        self->columns[self->n_columns++] = i;
    }
  self->n_rows = self->n_columns > 0 ? tg_table_get_n_rows (table) : 0;
}

void
tg_table_writer_clear (TgTableWriter *self)
{
  g_free (self->columns);
  g_string_free (self->cell, TRUE);
  g_string_free (self->out, TRUE);
}

static gboolean
flush (TgTableWriter *self, GError **error)
{
  const gboolean is_written =
      g_output_stream_write_all (self->stream, self->out->str, self->out->len, NULL, NULL, error);

  g_string_truncate (self->out, 0);
  return is_written;
}

gboolean
tg_table_writer_step (TgTableWriter *self, guint row, GError **error)
{
  return tg_export_step (self->progress, row, self->n_rows, error)
         && (self->out->len < FLUSH_BYTES || flush (self, error));
}

gboolean
tg_table_writer_finish (TgTableWriter *self, GError **error)
{
  return tg_progress_step (self->progress, _ ("Finishing the file"), -1, error)
         && flush (self, error);
}

gboolean
tg_table_write (const TgTable *table, GOutputStream *stream, TgTableFormat format,
                const TgProgress *progress, GError **error)
{
  static gboolean (*const writers[]) (TgTableWriter *, GError **) = {
    [TG_TABLE_FORMAT_TERMINAL] = tg_table_write_terminal,
    [TG_TABLE_FORMAT_CSV] = tg_table_write_csv,
    [TG_TABLE_FORMAT_RAW_CSV] = tg_table_write_csv,
    [TG_TABLE_FORMAT_JSON] = tg_table_write_json,
    [TG_TABLE_FORMAT_XLSX] = tg_table_write_xlsx,
    [TG_TABLE_FORMAT_CLIPBOARD] = tg_table_write_csv,
  };
  g_auto (TgTableWriter) writer = { 0 };

  tg_table_writer_init (&writer, table, stream, format, progress);
  return writers[format](&writer, error);
}

char *
tg_table_to_string (const TgTable *table, TgTableFormat format)
{
  g_autoptr (GOutputStream) memory = g_memory_output_stream_new_resizable ();

  tg_table_write (table, memory, format, NULL, NULL);
  g_output_stream_write (memory, "", 1, NULL, NULL);
  g_output_stream_close (memory, NULL, NULL);
  return g_memory_output_stream_steal_data (G_MEMORY_OUTPUT_STREAM (memory));
}
