/* Hands a table's cells to a workbook. */
#include "table/tg-table-writer.h"
#include "table/tg-workbook.h"

gboolean
tg_table_write_xlsx (TgTableWriter *writer, GError **error)
{
  g_autofree const char **names = g_new0 (const char *, writer->n_columns + 1);
  g_autoptr (TgWorkbook) book = NULL;

  for (guint i = 0; i < writer->n_columns; i++)
    names[i] = tg_table_writer_get_column (writer, i)->name;
  book = tg_workbook_new (writer->stream, names, writer->n_rows, TG_WORKBOOK_SHEET_ROWS, error);
  if (book == NULL)
    return FALSE;
  for (guint row = 0; row < writer->n_rows; row++)
    {
      if (!tg_table_writer_step (writer, row, error))
        return FALSE;
      for (guint i = 0; i < writer->n_columns; i++)
        {
          const char *text = tg_table_writer_read (writer, row, i);

          if (!tg_workbook_add_cell (book, text != NULL ? text : "", error))
            return FALSE;
        }
    }
  return tg_table_writer_finish (writer, error) && tg_workbook_finish (book, error);
}
