/* Aligned columns, with control characters made visible. */
#include "core/tg-text.h"
#include "table/tg-table-writer.h"

#include <math.h>

/* Widths are taken from this many lines at a time. They only grow, and no cell is cut. */
#define MEASURED_LINES 1000
#define COLUMN_GAP 2

typedef struct
{
  GString *cells; /* Not yet written, each ended by NUL. */
  guint *widths;
  guint n_columns;
} Lines;

static guint
measure (const char *text)
{
  guint width = 0;

  for (; *text >= ' ' && *text <= '~'; text++)
    width++;
  for (; *text != '\0'; text = g_utf8_next_char (text))
    {
      const gunichar character = g_utf8_get_char (text);

      width += g_unichar_iszerowidth (character) ? 0 : 1 + g_unichar_iswide (character);
    }
  return width;
}

static void
release_lines (Lines *lines, GString *out)
{
  guint owed_spaces = 0;

  for (gsize at = 0, column = 0; at < lines->cells->len; column = (column + 1) % lines->n_columns)
    {
      const char *cell = lines->cells->str + at;

      at += strlen (cell) + 1;
      for (; *cell != '\0' && owed_spaces > 0; owed_spaces--)
        g_string_append_c (out, ' ');
      g_string_append (out, cell);
      owed_spaces += lines->widths[column] - measure (cell) + COLUMN_GAP;
      if (column == lines->n_columns - 1)
        {
          g_string_append_c (out, '\n');
          owed_spaces = 0;
        }
    }
  g_string_truncate (lines->cells, 0);
}

static void
hold_cell (Lines *lines, guint column, const char *text)
{
  const gsize start = lines->cells->len;

  tg_text_append_printable (lines->cells, text != NULL ? text : "");
  lines->widths[column] = MAX (lines->widths[column], measure (lines->cells->str + start));
  g_string_append_c (lines->cells, '\0');
}

static void
hold_decimal (Lines *lines, guint column, const char *text)
{
  const double number = g_ascii_strtod (text, NULL);
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  g_ascii_formatd (digits, sizeof digits, fabs (number) < 1000 ? "%.4g" : "%.0f", number);
  hold_cell (lines, column, digits);
}

gboolean
tg_table_write_terminal (TgTableWriter *writer, GError **error)
{
  g_autoptr (GString) cells = g_string_new (NULL);
  g_autofree guint *widths = g_new0 (guint, writer->n_columns);
  Lines lines = { cells, widths, writer->n_columns };

  for (guint i = 0; i < writer->n_columns; i++)
    hold_cell (&lines, i, tg_table_writer_get_column (writer, i)->name);
  for (guint row = 0; row < writer->n_rows; row++)
    {
      if ((row + 1) % MEASURED_LINES == 0)
        release_lines (&lines, writer->out);
      if (!tg_table_writer_step (writer, row, error))
        return FALSE;
      for (guint i = 0; i < writer->n_columns; i++)
        {
          const char *text = tg_table_writer_read (writer, row, i);

          if (text != NULL && tg_table_writer_get_column (writer, i)->type == TG_TABLE_DECIMAL)
            hold_decimal (&lines, i, text);
          else
            hold_cell (&lines, i, text);
        }
    }
  release_lines (&lines, writer->out);
  return tg_table_writer_finish (writer, error);
}
