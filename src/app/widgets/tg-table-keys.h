/* The keyboard's way to what a table offers the pointer. Left and Right scroll sideways, and the
 * Menu key sorts by a column or opens the menu of one of the row's cells. */
#pragma once

#include <gtk/gtk.h>

/* @cell is the widget that the column's factory made. */
typedef void (*TgCellMenuFunc) (GtkWidget *cell);

/* @open_menu may be NULL. */
void tg_table_keys_attach (GtkColumnView *view, TgCellMenuFunc open_menu);
