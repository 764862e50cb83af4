#pragma once

#include "app/widgets/tg-export-button.h"
#include "app/widgets/tg-table-view.h"

struct _TgTableView
{
  AdwBin parent_instance;
  GtkStack *stack;
  GtkColumnView *view;
  GtkLabel *why_empty, *count;
  GtkWidget *footer, *parts;
  AdwBin *tools;
  TgExportButton *export_button;
  GtkSelectionModel *selection;
  TgTable *table;      /* May be NULL. */
  GPtrArray *bindings; /* TgColumnBinding, in the table's order. */
  gboolean has_keys;
  const TgTableDelegate *delegate;
  gpointer owner;
  void (*opened) (gpointer owner, guint position);
  guint probed_column;
  guint n_rows;
  guint first; /* Of the part that is shown. Only GTK's own positions count from it. */
};

/* Kept as "column" on each column's factory and cells. */
typedef struct
{
  TgTableView *view;
  GtkColumnViewColumn *shown;
  guint index; /* In the table. */
  guint id;
  int width;
} TgColumnBinding;

/* The source of the table's export button, and its action "table.copy". */
TgTable *tg_table_view_dup_export (gpointer owner);
void tg_table_view_copy_selection (GtkWidget *widget, const char *action, GVariant *parameter);
