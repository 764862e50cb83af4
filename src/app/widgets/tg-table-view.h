/* Shows a TgTable: the labels of its titled columns. It reads only the cells on screen, and a
 * sample by which it sizes the columns. In a folded TgSplitView, a click on a row shows the detail.
 * Its footer counts, copies and exports the rows. The property "tools" takes a widget for the
 * footer, and "has-footer" is FALSE for a table that is only a way to choose. */
#pragma once

#include "app/widgets/tg-table-cell.h"
#include "table/tg-table.h"

#include <adwaita.h>

/* Each is optional, and is passed the owner. A column is given by its id. */
typedef struct
{
  /* A static CSS class, or NULL to go by the label's tone. */
  const char *(*get_style) (gpointer owner, guint position, guint column);
  void (*append_tooltip) (gpointer owner, guint position, guint column, GString *out);
  void (*selected) (gpointer owner, guint position);
  void (*sort) (gpointer owner, guint column, gboolean descending);
  void (*open_menu) (gpointer owner, guint position, guint column, GtkWidget *cell);
  void (*activated) (gpointer owner, guint position); /* By Enter or a double click. */

  /* Without it, an export is a copy of the labels on show. @shown has the visible columns' ids. */
  TgTable *(*dup_export) (gpointer owner, const TgTable *shown);
} TgTableDelegate;

#define TG_TYPE_TABLE_VIEW (tg_table_view_get_type ())
G_DECLARE_FINAL_TYPE (TgTableView, tg_table_view, TG, TABLE_VIEW, AdwBin)

void tg_table_view_set_delegate (TgTableView *self, const TgTableDelegate *delegate,
                                 gpointer owner);

/* References @table; NULL leaves no rows. Without rows, the view says @why_empty. Where the columns
 * are declared as the last table's were, they stay as the user arranged them. */
void tg_table_view_set_table (TgTableView *self, const TgTable *table, const char *why_empty);

/* The same, but much quicker, as it keeps the widgets. It also keeps the scrolled position. */
void tg_table_view_refill (TgTableView *self, const TgTable *table, const char *why_empty);

/* @index counts the titled columns. */
GtkColumnViewColumn *tg_table_view_get_column (TgTableView *self, guint index);

/* The fixed width that the user or a caller gave it, or 0 while the view sizes it. Setting the
 * fixed width to -1 leaves it to the view again. */
int tg_table_column_get_chosen_width (GtkColumnViewColumn *column);

/* @row is the widget of a row on screen. NULL if @column is hidden. */
TgTableCell *tg_table_view_find_cell (GtkWidget *row, GtkColumnViewColumn *column);

guint tg_table_view_get_n_rows (TgTableView *self);

/* Asks again for the cells of the same rows. */
void tg_table_view_refresh (TgTableView *self);

/* Selects a row and scrolls to it. */
void tg_table_view_select (TgTableView *self, guint position);

/* Lets Shift and Ctrl select several rows. The delegate hears only of a row selected alone. */
void tg_table_view_allow_many (TgTableView *self);
GtkBitset *tg_table_view_dup_selection (TgTableView *self);

/* A click on a row, or Enter, calls @opened (owner, position). */
void tg_table_view_open_on_click (TgTableView *self, GCallback opened);
