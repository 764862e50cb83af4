/* A table's columns, and sorting by them. */
#include "app/widgets/tg-table-keys.h"
#include "app/widgets/tg-table-view-private.h"

void
tg_table_view_open_cell_menu (GtkWidget *cell)
{
  const TgColumnBinding *column = tg_table_cell_get_column (TG_TABLE_CELL (cell));
  const guint position = tg_table_cell_get_position (TG_TABLE_CELL (cell));

  if (position != G_MAXUINT)
    column->view->delegate->open_menu (column->view->owner, position, column->id, cell);
}

static void
on_setup (GtkListItemFactory *factory, GtkListItem *item, const TgColumnBinding *column)
{
  gtk_list_item_set_child (item, tg_table_cell_new (item, column));
}

static void
on_bind (GtkListItemFactory *factory, GtkListItem *item, gpointer user_data)
{
  tg_table_cell_fill (TG_TABLE_CELL (gtk_list_item_get_child (item)));
}

/* GTK keeps no cell for a hidden column, and puts that of a column shown later at the end. */
TgTableCell *
tg_table_view_find_cell (GtkWidget *row, GtkColumnViewColumn *column)
{
  for (GtkWidget *frame = gtk_widget_get_first_child (row); frame != NULL;
       frame = gtk_widget_get_next_sibling (frame))
    {
      GtkWidget *cell = gtk_widget_get_first_child (frame);

      if (TG_IS_TABLE_CELL (cell)
          && tg_table_cell_get_column (TG_TABLE_CELL (cell))->shown == column)
        return TG_TABLE_CELL (cell);
    }
  return NULL;
}

static int
note_probe (gconstpointer a, gconstpointer b, gpointer user_data)
{
  const TgColumnBinding *column = user_data;

  column->view->sorted_column = column;
  return GTK_ORDERING_SMALLER;
}

/* GTK 4.8 cannot say which header was clicked, but a trial comparison asks that column first. */
void
tg_table_view_sort (TgTableView *self)
{
  /* GTK 4.18 also changes the sorter as the view is destroyed. */
  const GtkOrdering order =
      self->view != NULL
          ? gtk_sorter_compare (gtk_column_view_get_sorter (self->view), self, self->view)
          : GTK_ORDERING_EQUAL;

  if (order == GTK_ORDERING_EQUAL)
    return;
  self->is_sorting = TRUE;
  tg_table_view_queue_fit (self);
  self->delegate->sort (self->owner, self->sorted_column->id, order == GTK_ORDERING_LARGER);
}

static void
free_binding (gpointer data)
{
  g_clear_pointer (&((TgColumnBinding *) data)->sample, g_ptr_array_unref);
  g_free (data);
}

static void
add_column (TgTableView *self, const TgTableColumn *column, guint index)
{
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();
  g_autoptr (GtkColumnViewColumn) added =
      gtk_column_view_column_new (tg_table_column_get_title (column), factory);
  TgColumnBinding *binding = g_new (TgColumnBinding, 1);

  *binding = (TgColumnBinding){ .view = self,
                                .shown = added,
                                .index = index,
                                .id = column->id,
                                .width = column->width,
                                .expands = (column->flags & TG_TABLE_EXPANDS) != 0 };
  g_ptr_array_add (self->bindings, binding);
  g_object_set_data_full (G_OBJECT (factory), "column", binding, free_binding);
  g_signal_connect (factory, "setup", G_CALLBACK (on_setup), binding);
  g_signal_connect (factory, "bind", G_CALLBACK (on_bind), NULL);
  gtk_column_view_column_set_resizable (added, TRUE);
  g_signal_connect_swapped (added, "notify::fixed-width", G_CALLBACK (tg_column_binding_note_width),
                            binding);
  g_signal_connect_object (added, "notify::visible", G_CALLBACK (tg_table_view_queue_fit), self,
                           G_CONNECT_SWAPPED);
  if (self->delegate->sort != NULL)
    {
      g_autoptr (GtkSorter) sorter = GTK_SORTER (gtk_custom_sorter_new (note_probe, binding, NULL));

      gtk_column_view_column_set_sorter (added, sorter);
    }
  gtk_column_view_append_column (self->view, added);
}

gboolean
tg_table_view_has_columns_of (const TgTableView *self, const TgTable *table)
{
  guint n_titled = 0;

  for (guint i = 0; i < tg_table_get_n_columns (table); i++)
    {
      const TgTableColumn *column = tg_table_get_column (table, i);
      const TgColumnBinding *binding;

      if (column->title == NULL)
        continue;
      if (n_titled == self->bindings->len)
        return FALSE;
      binding = self->bindings->pdata[n_titled++];
      if (binding->index != i || binding->id != column->id || binding->width != column->width
          || (self->table != NULL
              && g_strcmp0 (column->name, tg_table_get_column (self->table, i)->name) != 0))
        return FALSE;
    }
  return n_titled == self->bindings->len;
}

void
tg_table_view_replace_columns (TgTableView *self, const TgTable *table)
{
  self->n_rows = self->first = 0;
  g_object_set (self->selection, "model", NULL, NULL);
  for (guint i = 0; i < self->bindings->len; i++)
    gtk_column_view_remove_column (self->view, tg_table_view_get_column (self, i));
  g_ptr_array_set_size (self->bindings, 0);
  self->sorted_column = NULL;
  if (!self->has_keys)
    tg_table_keys_attach (self->view,
                          self->delegate->open_menu != NULL ? tg_table_view_open_cell_menu : NULL);
  self->has_keys = TRUE;
  for (guint i = 0; i < tg_table_get_n_columns (table); i++)
    if (tg_table_get_column (table, i)->title != NULL)
      add_column (self, tg_table_get_column (table, i), i);
}

GtkColumnViewColumn *
tg_table_view_get_column (TgTableView *self, guint index)
{
  return ((const TgColumnBinding *) self->bindings->pdata[index])->shown;
}
