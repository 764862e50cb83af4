/* A table as it is shown, for a file or the clipboard. */
#include "app/widgets/tg-table-view-private.h"

/* The visible columns, in the order that they have on screen. */
static TgTable *
make_headings (TgTableView *self)
{
  GListModel *columns = gtk_column_view_get_columns (self->view);
  TgTable *headings = tg_table_new (NULL);

  for (guint i = 0; i < g_list_model_get_n_items (columns); i++)
    {
      g_autoptr (GtkColumnViewColumn) column = g_list_model_get_item (columns, i);
      const TgColumnBinding *binding =
          g_object_get_data (G_OBJECT (gtk_column_view_column_get_factory (column)), "column");
      const char *title = gtk_column_view_column_get_title (column);

      if (gtk_column_view_column_get_visible (column))
        tg_table_add_column (
            headings, &(TgTableColumn){ .name = title != NULL ? title : "", .id = binding->id });
    }
  return headings;
}

/* NULL if no column is visible. */
static TgTable *
copy_cells (TgTableView *self, const GtkBitset *positions)
{
  g_autoptr (TgTable) headings = make_headings (self);
  g_autoptr (TgTable) copy = make_headings (self);
  g_autoptr (GString) text = g_string_new (NULL);
  GtkBitsetIter iter;
  guint position;

  for (gboolean has_more = gtk_bitset_iter_init_first (&iter, positions, &position); has_more;
       has_more = gtk_bitset_iter_next (&iter, &position))
    for (guint i = 0; i < tg_table_get_n_columns (headings); i++)
      {
        self->delegate->append_cell (self->owner, position, tg_table_get_column (headings, i)->id,
                                     g_string_truncate (text, 0));
        tg_table_add (copy, text->str);
      }
  return tg_table_get_n_columns (copy) > 0 ? g_steal_pointer (&copy) : NULL;
}

TgTable *
tg_table_view_dup_export (gpointer owner)
{
  TgTableView *self = owner;
  g_autoptr (TgTable) headings = make_headings (self);
  g_autoptr (GtkBitset) all = gtk_bitset_new_range (0, tg_table_view_get_n_rows (self));

  if (gtk_bitset_is_empty (all) || tg_table_get_n_columns (headings) == 0)
    return NULL;
  return self->delegate->dup_export != NULL ? self->delegate->dup_export (self->owner, headings)
                                            : copy_cells (self, all);
}

void
tg_table_view_copy_selection (GtkWidget *widget, const char *action, GVariant *parameter)
{
  g_autoptr (GtkBitset) selected = tg_table_view_dup_selection (TG_TABLE_VIEW (widget));
  g_autoptr (TgTable) copy = tg_copy_is_allowed (widget, gtk_bitset_get_size (selected))
                                 ? copy_cells (TG_TABLE_VIEW (widget), selected)
                                 : NULL;

  if (copy != NULL)
    tg_copy_table (widget, copy);
}
