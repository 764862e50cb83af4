/* One cell of a TgTableView. GTK makes the cells of 200 rows and shows some thirty, so a cell holds
 * only its text, and lays that out when it is drawn. */
#pragma once

#include <gtk/gtk.h>

#define TG_TYPE_TABLE_CELL (tg_table_cell_get_type ())
G_DECLARE_FINAL_TYPE (TgTableCell, tg_table_cell, TG, TABLE_CELL, GtkWidget)

/* Whole, however narrow the cell is. */
const char *tg_table_cell_get_text (TgTableCell *self);

/* As it is drawn now, with "…" for what does not fit. */
char *tg_table_cell_dup_shown (TgTableCell *self);

/* Of its row in the table; G_MAXUINT if it has none. */
guint tg_table_cell_get_position (TgTableCell *self);

/* Whether it names a site, subject or user, and so opens a profile. */
gboolean tg_table_cell_is_link (TgTableCell *self);
void tg_table_cell_open_profile (TgTableCell *self);
