/* The rows that a GtkListView has made, which GTK 4.8 gives no way to visit. */
#pragma once

#include <gtk/gtk.h>

/* gtk_list_item_set_child(), such that the row can be found again. */
void tg_list_item_adopt (GtkListItem *item, GtkWidget *child);

/* The GtkListItem of each row that exists now. */
GPtrArray *tg_list_view_dup_items (GtkWidget *view);
