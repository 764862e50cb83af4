/* Each table keeps a reference to what it reads, so it outlives a reload of the case. */
#include "report/export/tg-case-tables.h"

#include "report/export/tg-column-meaning.h"

typedef struct
{
  TgTrail *trail;
  GArray *rows;
} Events;

static gboolean
append_text (GString *out, const char *text)
{
  g_string_append (out, text != NULL ? text : "");
  return text != NULL;
}

static gboolean
append_event_cell (gconstpointer data, guint position, guint id, GString *out)
{
  const Events *events = data;

  return tg_trail_append_cell (events->trail, g_array_index (events->rows, TgRow, position), id,
                               out);
}

static void
free_events (gpointer data)
{
  tg_trail_unref (((Events *) data)->trail);
  g_array_unref (((Events *) data)->rows);
  g_free (data);
}

TgExportTable *
tg_events_table_new_bare (TgTrail *trail, GArray *rows)
{
  TgExportTable *table = tg_export_table_new ("events", rows->len);
  const Events events = { tg_trail_ref (trail), g_array_ref (rows) };

  table->append_cell = append_event_cell;
  table->data = g_memdup2 (&events, sizeof events);
  table->free_data = free_events;
  return table;
}

TgExportTable *
tg_events_table_new (TgTrail *trail, GArray *rows)
{
  TgExportTable *table = tg_events_table_new_bare (trail, rows);

  for (guint i = 0; i < TG_N_COLUMNS; i++)
    {
      const TgColumn column = tg_column_in_listing_order (i);

      tg_export_table_add_column (table, column, tg_column_get_name (column), TG_EXPORT_TEXT,
                                  tg_column_get_meaning (column));
    }
  return table;
}

static gboolean
append_dataset_cell (gconstpointer data, guint position, guint id, GString *out)
{
  return append_text (out, tg_dataset_get_cell (data, position, (int) id));
}

TgExportTable *
tg_dataset_table_new (const TgDataset *dataset)
{
  TgExportTable *table =
      tg_export_table_new (tg_dataset_get_name (dataset), tg_dataset_get_n_rows (dataset));

  table->append_cell = append_dataset_cell;
  table->data = tg_dataset_ref ((TgDataset *) dataset);
  table->free_data = (GDestroyNotify) tg_dataset_unref;
  for (guint i = 0; i < tg_dataset_get_n_columns (dataset); i++)
    tg_export_table_add_column (table, i, tg_dataset_get_column (dataset, i)->name, TG_EXPORT_TEXT,
                                tg_dataset_get_column (dataset, i)->label);
  return table;
}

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

TgExportTable *
tg_sheet_export_table_new (TgSheet *sheet)
{
  TgExportTable *table = tg_export_table_new ("data", sheet->lines->len);

  table->append_cell = append_sheet_cell;
  table->data = tg_sheet_ref (sheet);
  table->free_data = (GDestroyNotify) tg_sheet_unref;
  for (const TgSheetColumn *column = sheet->columns; column->name != NULL; column++)
    {
      const gboolean is_count = column->cell >= TG_CELL_COUNT || column->cell == TG_CELL_OLD_LINE
                                || column->cell == TG_CELL_NEW_LINE;

      tg_export_table_add_column (table, column->cell, column->name,
                                  is_count ? TG_EXPORT_COUNT : TG_EXPORT_TEXT,
                                  get_cell_meaning (column->cell));
    }
  return table;
}
