#include "app/widgets/tg-list-rows.h"

#define ITEM_KEY "tg-list-item"

void
tg_list_item_adopt (GtkListItem *item, GtkWidget *child)
{
  g_object_set_data (G_OBJECT (child), ITEM_KEY, item);
  gtk_list_item_set_child (item, child);
}

GPtrArray *
tg_list_view_dup_items (GtkWidget *view)
{
  GPtrArray *items = g_ptr_array_new ();

  for (GtkWidget *row = gtk_widget_get_first_child (view); row != NULL;
       row = gtk_widget_get_next_sibling (row))
    {
      GtkWidget *child = gtk_widget_get_first_child (row);
      GtkListItem *item = child != NULL ? g_object_get_data (G_OBJECT (child), ITEM_KEY) : NULL;

      if (item != NULL && gtk_list_item_get_item (item) != NULL)
        g_ptr_array_add (items, item);
    }
  return items;
}
