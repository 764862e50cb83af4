/* CSV, and the clipboard's tabs. A cell that a spreadsheet would run gets an apostrophe first. */
#include "core/tg-text.h"
#include "table/tg-table-writer.h"

static gboolean
would_run_as_formula (const char *text)
{
  const char *start = text + strspn (text, " ");
  char *end = NULL;

  /* Spreadsheets in East Asia also take the full-width signs. */
  if ((guchar) *start == 0xef)
    return g_utf8_strchr ("＝＋－＠", -1, g_utf8_get_char_validated (start, -1)) != NULL;
  if (*start == '\0' || strchr ("=+-@\t\r\n", *start) == NULL)
    return FALSE;
  if (start[strspn (start, "+-.0123456789eE")] != '\0')
    return TRUE;
  g_ascii_strtod (start, &end);
  return *end != '\0';
}

static void
append_csv_cell (GString *out, const char *text, gboolean is_guarded)
{
  /* Spreadsheets in some countries split at semicolons and tabs. */
  const gboolean needs_quotes = strpbrk (text, "\",;\t\r\n") != NULL;

  if (needs_quotes)
    g_string_append_c (out, '"');
  if (is_guarded && would_run_as_formula (text))
    g_string_append_c (out, '\'');
  for (; *text != '\0'; text++)
    {
      if (*text == '"')
        g_string_append_c (out, '"');
      g_string_append_c (out, *text);
    }
  if (needs_quotes)
    g_string_append_c (out, '"');
}

/* A spreadsheet strips a leading quotation mark as it pastes, and would run what follows. */
static void
append_clipboard_cell (GString *out, const char *text)
{
  if (*text == '"' || would_run_as_formula (text))
    g_string_append_c (out, '\'');
  tg_text_append_printable (out, text);
}

static void
append_cell (TgTableWriter *writer, guint column, const char *text)
{
  const gboolean ends_row = column == writer->n_columns - 1;
  const char *shown = text != NULL ? text : "";

  if (writer->format == TG_TABLE_FORMAT_CLIPBOARD)
    {
      append_clipboard_cell (writer->out, shown);
      g_string_append_c (writer->out, ends_row ? '\n' : '\t');
      return;
    }
  append_csv_cell (writer->out, shown, writer->format == TG_TABLE_FORMAT_CSV);
  /* Readers skip a blank line. */
  if (writer->n_columns == 1 && *shown == '\0')
    g_string_append (writer->out, "\"\"");
  g_string_append_c (writer->out, ends_row ? '\n' : ',');
}

gboolean
tg_table_write_csv (TgTableWriter *writer, GError **error)
{
  for (guint i = 0; i < writer->n_columns; i++)
    append_cell (writer, i, tg_table_writer_get_column (writer, i)->name);
  for (guint row = 0; row < writer->n_rows; row++)
    {
      if (!tg_table_writer_step (writer, row, error))
        return FALSE;
      for (guint i = 0; i < writer->n_columns; i++)
        append_cell (writer, i, tg_table_writer_read (writer, row, i));
    }
  return tg_table_writer_finish (writer, error);
}
