/* An array of objects, one to a line. Null and empty differ. */
#include "core/tg-json-writer.h"
#include "table/tg-table-writer.h"

static gboolean
is_number (const TgTableColumn *column, const char *text)
{
  return column->type == TG_TABLE_DECIMAL
         || (column->type == TG_TABLE_COUNT && *text != '\0'
             && text[strspn (text, "0123456789")] == '\0');
}

/* What comes before each column's value. */
static GStrv
spell_keys (const TgTableWriter *writer)
{
  GStrv keys = g_new0 (char *, writer->n_columns + 1);

  for (guint i = 0; i < writer->n_columns; i++)
    {
      GString *key = g_string_new (i > 0 ? ", " : "\n{");

      tg_json_append_string (key, tg_table_writer_get_column (writer, i)->name, TG_JSON_PRINTABLE);
      keys[i] = g_string_free (g_string_append (key, ": "), FALSE);
    }
  return keys;
}

gboolean
tg_table_write_json (TgTableWriter *writer, GError **error)
{
  g_auto (GStrv) keys = spell_keys (writer);
  GString *out = g_string_append_c (writer->out, '[');

  for (guint row = 0; row < writer->n_rows; row++)
    {
      if (!tg_table_writer_step (writer, row, error))
        return FALSE;
      for (guint i = 0; i < writer->n_columns; i++)
        {
          const char *text = tg_table_writer_read (writer, row, i);

          g_string_append (out, keys[i]);
          if (text == NULL || is_number (tg_table_writer_get_column (writer, i), text))
            g_string_append (out, text != NULL ? text : "null");
          else
            tg_json_append_string (out, text, TG_JSON_PRINTABLE);
        }
      g_string_append (out, row + 1 < writer->n_rows ? "}," : "}\n");
    }
  g_string_append (out, "]\n");
  return tg_table_writer_finish (writer, error);
}
