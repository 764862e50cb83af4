#include "app/pages/compare/tg-sheet-table.h"

#include "app/widgets/tg-table-view.h"

struct _TgSheetTable
{
  AdwBin parent_instance;
  TgTableView *table;
  TgSheet *sheet;
  gboolean is_selecting;
};

G_DEFINE_FINAL_TYPE (TgSheetTable, tg_sheet_table, ADW_TYPE_BIN)

static guint selected_signal, activated_signal;

static gboolean
has_line (const TgSheetTable *self, guint position)
{
  return self->sheet != NULL && position < self->sheet->lines->len;
}

static const char *
get_style (gpointer owner, guint position, guint cell)
{
  const TgSheetTable *self = owner;
  const TgLine line =
      has_line (self, position) ? tg_sheet_get_line (self->sheet, position) : TG_LINE_EMPTY;
  const gboolean is_gone = line.change == TG_CHANGE_REMOVED || line.change == TG_CHANGE_RETIRED;

  if ((cell == TG_CELL_VALUE && line.state.is_deleted) || (cell == TG_COLUMN_OLD_VALUE && is_gone))
    return "struck";
  if ((cell == TG_CELL_STATUS && line.state.is_deleted) || (cell == TG_CELL_CHANGE && is_gone))
    return "error";
  if (cell == TG_CELL_CHANGE || (cell == TG_CELL_STATUS && line.state.outdated != 0))
    return line.change == TG_CHANGE_ADDED ? "success" : "warning";
  return cell >= TG_CELL_N_ADDED && line.counts[cell - TG_CELL_N_ADDED] == 0 ? "dim-label" : NULL;
}

static void
on_selected (gpointer owner, guint position)
{
  if (!TG_SHEET_TABLE (owner)->is_selecting && has_line (owner, position))
    g_signal_emit (owner, selected_signal, 0, position);
}

static void
on_activated (gpointer owner, guint position)
{
  if (has_line (owner, position))
    g_signal_emit (owner, activated_signal, 0, position);
}

/* With all the sheet's columns, since those on show may not tell two fields apart. */
static TgTable *
dup_export (gpointer owner, const TgTable *shown)
{
  return tg_table_ref (TG_SHEET_TABLE (owner)->sheet->table);
}

void
tg_sheet_table_set_sheet (TgSheetTable *self, TgSheet *sheet, const char *why_empty)
{
  g_autoptr (TgSheet) old = self->sheet;

  self->sheet = sheet != NULL ? tg_sheet_ref (sheet) : NULL;
  self->is_selecting = TRUE;
  tg_table_view_refill (self->table, sheet != NULL ? sheet->table : NULL, why_empty);
  self->is_selecting = FALSE;
}

TgSheet *
tg_sheet_table_get_sheet (TgSheetTable *self)
{
  return self->sheet;
}

void
tg_sheet_table_select (TgSheetTable *self, guint position)
{
  if (!has_line (self, position))
    return;
  self->is_selecting = TRUE;
  tg_table_view_select (self->table, position);
  self->is_selecting = FALSE;
  on_selected (self, position);
}

static void
tg_sheet_table_finalize (GObject *object)
{
  g_clear_pointer (&TG_SHEET_TABLE (object)->sheet, tg_sheet_unref);
  G_OBJECT_CLASS (tg_sheet_table_parent_class)->finalize (object);
}

static void
tg_sheet_table_class_init (TgSheetTableClass *class)
{
  G_OBJECT_CLASS (class)->finalize = tg_sheet_table_finalize;
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (class), GTK_ACCESSIBLE_ROLE_GROUP);
  selected_signal = g_signal_new ("selected", TG_TYPE_SHEET_TABLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
  activated_signal = g_signal_new ("activated", TG_TYPE_SHEET_TABLE, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
}

static void
tg_sheet_table_init (TgSheetTable *self)
{
  static const TgTableDelegate delegate = { .get_style = get_style,
                                            .selected = on_selected,
                                            .activated = on_activated,
                                            .dup_export = dup_export };

  self->table = g_object_new (TG_TYPE_TABLE_VIEW, NULL);
  tg_table_view_set_delegate (self->table, &delegate, self);
  tg_table_view_allow_many (self->table);
  adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (self->table));
}
