#pragma once

#include "app/widgets/tg-export-button.h"
#include "app/widgets/tg-table-view.h"
#include "core/tg-column.h"
#include "table/tg-table-widths.h"

/* Kept as "column" on each column's factory. */
typedef struct
{
  TgTableView *view;
  GtkColumnViewColumn *shown;
  guint index; /* In the table. */
  guint id;
  int width;
  gboolean expands;
  TgColumn profiles; /* What its cells name; TG_N_COLUMNS unless that has profiles. */
  GPtrArray *sample; /* Of its texts; NULL until @need is measured. */
  TgWidthNeed need;
} TgColumnBinding;

struct _TgTableView
{
  AdwBin parent_instance;
  GtkStack *stack;
  GtkColumnView *view;
  GtkWidget *list; /* Within @view. */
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
  const TgColumnBinding *sorted_column;
  gboolean is_sorting;
  guint n_rows;
  guint first; /* Of the part that is shown. Only GTK's own positions count from it. */
  guint growing;
  GtkWidget *pointed_link; /* Weak. */

  PangoLayout *layout;
  GHashTable *advances; /* Each character's width, in Pango's units. */
  guint font_serial;
  int fitted_room;
  gboolean is_fitting;
};

/* tg-table-view-columns.c */
gboolean tg_table_view_has_columns_of (const TgTableView *self, const TgTable *table);
void tg_table_view_replace_columns (TgTableView *self, const TgTable *table);
void tg_table_view_sort (TgTableView *self);
void tg_table_view_open_cell_menu (GtkWidget *cell);

/* tg-table-view-widths.c. The layout is in the cells' font, for anyone to set a text in. */
PangoLayout *tg_table_view_get_layout (TgTableView *self);
void tg_table_view_keep_fitted (TgTableView *self);
void tg_table_view_queue_fit (TgTableView *self);
void tg_table_view_forget_widths (TgTableView *self);
void tg_column_binding_note_width (TgColumnBinding *self);

/* Where @text parts from the most similar other text of its column. */
const char *tg_column_binding_find_telling_word (const TgColumnBinding *self, const char *text,
                                                 const char **end);

/* tg-table-view-links.c */
TgColumn tg_table_column_find_profiles (const TgTableColumn *column);
void tg_table_view_watch_links (TgTableView *self);

/* tg-table-cell.c. A label is formatted as one line of bounded length. */
GtkWidget *tg_table_cell_new (GtkListItem *item, const TgColumnBinding *column);
const TgColumnBinding *tg_table_cell_get_column (TgTableCell *self);
void tg_table_cell_fill (TgTableCell *self);
gboolean tg_table_cell_has_text_at (TgTableCell *self, double x);
char *tg_table_cell_format (const char *label);

/* The source of the table's export button, and its action "table.copy". */
TgTable *tg_table_view_dup_export (gpointer owner);
void tg_table_view_copy_selection (GtkWidget *widget, const char *action, GVariant *parameter);
