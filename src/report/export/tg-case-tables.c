/* Each table keeps a reference to what it reads, so it outlives a reload of the case. */
#include "report/export/tg-case-tables.h"

#include "report/export/tg-column-meaning.h"

static gboolean
append_sheet_cell (gconstpointer data, guint position, guint id, GString *out)
{
  const TgSheet *sheet = data;
  const TgLine line = tg_sheet_get_line (sheet, position);

  return tg_line_append_cell (&line, sheet->study->trail, id, out);
}

static const char *
get_cell_meaning (guint cell)
{
  switch (cell)
    {
    case TG_CELL_VALUE:
      return "The value that the field held.";
    case TG_CELL_DELETED_VALUE:
      return "The last value of a field that had been cleared or deleted.";
    case TG_COLUMN_UNIT:
    case TG_COLUMN_OLD_UNIT:
      return "The symbol of the value's unit.";
    case TG_CELL_STATE:
      return "Whether the value was live or deleted.";
    case TG_CELL_STATUS:
      return "Where the field stood, such as verified, signed or locked.";
    case TG_CELL_OUTDATED:
      return "The marks that were made before the value last changed.";
    default:
      return cell < TG_N_COLUMNS ? tg_column_get_meaning (cell) : NULL;
    }
}

static TgTone
append_sheet_label (gconstpointer data, guint position, guint id, GString *out)
{
  const TgSheet *sheet = data;
  const TgLine line = tg_sheet_get_line (sheet, position);

  tg_line_append_label (&line, sheet->study->trail, id, out);
  return TG_TONE_PLAIN;
}

/* A terminal has room for what the window shows, and for any units, and repeats that tell fields
 * apart. */
static gboolean
fits_terminal (const TgStudy *study, const TgSheetColumn *column)
{
  const guint cell = column->cell;

  if (column->title != NULL || cell == TG_CELL_KEY || cell == TG_CELL_DELETED_VALUE
      || cell == TG_CELL_OUTDATED)
    return TRUE;
  return (cell == TG_COLUMN_UNIT || cell == TG_COLUMN_OLD_UNIT || cell == TG_COLUMN_VISIT_REPEAT
          || cell == TG_COLUMN_FORM_REPEAT || cell == TG_COLUMN_GROUP_REPEAT)
         && study->events->codes[cell].width > 0;
}

TgTable *
tg_sheet_export_table_new (TgSheet *sheet)
{
  static const TgTableSource source = { .append_value = append_sheet_cell,
                                        .append_label = append_sheet_label,
                                        .free_data = (GDestroyNotify) tg_sheet_unref };
  TgTable *table = tg_table_new_lazy (NULL, sheet->lines->len, &source, tg_sheet_ref (sheet));

  tg_table_set_name (table, "data");
  tg_table_take_summary (table, g_strdup (sheet->summary));
  for (guint i = 0; i < sheet->notes->len; i++)
    tg_table_take_note (table, g_strdup (sheet->notes->pdata[i]));
  for (const TgSheetColumn *column = sheet->columns; column->name != NULL; column++)
    {
      const gboolean is_count = column->cell >= TG_CELL_COUNT || column->cell == TG_CELL_OLD_LINE
                                || column->cell == TG_CELL_NEW_LINE;

      tg_table_add_column (
          table,
          &(TgTableColumn){ column->name, column->title, is_count ? TG_TABLE_COUNT : TG_TABLE_TEXT,
                            (fits_terminal (sheet->study, column) ? 0 : TG_TABLE_DETAIL)
                                | (column->cell < TG_CELL_COUNT && column->cell != TG_CELL_CHANGE
                                       ? TG_TABLE_EXPANDS
                                       : 0),
                            column->cell, column->width, get_cell_meaning (column->cell) });
    }
  return table;
}
