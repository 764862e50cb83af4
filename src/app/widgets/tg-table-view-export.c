/* A table as it is shown, for a file or the clipboard. */
#include "app/widgets/tg-table-view-private.h"

/* The TgColumnBinding of each visible column, in the order that they have on screen. */
static GPtrArray *
list_visible (TgTableView *self)
{
  GListModel *columns = gtk_column_view_get_columns (self->view);
  GPtrArray *visible = g_ptr_array_new ();

  for (guint i = 0; i < g_list_model_get_n_items (columns); i++)
    {
      g_autoptr (GtkColumnViewColumn) column = g_list_model_get_item (columns, i);

      if (gtk_column_view_column_get_visible (column))
        g_ptr_array_add (
            visible,
            g_object_get_data (G_OBJECT (gtk_column_view_column_get_factory (column)), "column"));
    }
  return visible;
}

/* Its columns are named by their titles. NULL if none is visible. */
static TgTable *
copy_labels (TgTableView *self, const GtkBitset *positions)
{
  g_autoptr (GPtrArray) visible = list_visible (self);
  g_autoptr (TgTable) copy = tg_table_new (NULL);
  g_autoptr (GString) text = g_string_new (NULL);
  GtkBitsetIter iter;
  guint position;

  for (guint i = 0; i < visible->len; i++)
    {
      const TgColumnBinding *binding = visible->pdata[i];

      tg_table_add_column (
          copy, &(TgTableColumn){ .name = gtk_column_view_column_get_title (binding->shown),
                                  .id = binding->id });
    }
  for (gboolean has_more = gtk_bitset_iter_init_first (&iter, positions, &position); has_more;
       has_more = gtk_bitset_iter_next (&iter, &position))
    for (guint i = 0; i < visible->len; i++)
      {
        tg_table_read_label (self->table, position,
                             ((const TgColumnBinding *) visible->pdata[i])->index, text);
        tg_table_add (copy, text->str);
      }
  return visible->len > 0 ? g_steal_pointer (&copy) : NULL;
}

TgTable *
tg_table_view_dup_export (gpointer owner)
{
  TgTableView *self = owner;
  g_autoptr (GtkBitset) none = gtk_bitset_new_empty ();
  g_autoptr (TgTable) headings = copy_labels (self, none);
  g_autoptr (GtkBitset) all = gtk_bitset_new_range (0, tg_table_view_get_n_rows (self));

  if (gtk_bitset_is_empty (all) || headings == NULL)
    return NULL;
  return self->delegate->dup_export != NULL ? self->delegate->dup_export (self->owner, headings)
                                            : copy_labels (self, all);
}

void
tg_table_view_copy_selection (GtkWidget *widget, const char *action, GVariant *parameter)
{
  g_autoptr (GtkBitset) selected = tg_table_view_dup_selection (TG_TABLE_VIEW (widget));
  g_autoptr (TgTable) copy = tg_copy_is_allowed (widget, gtk_bitset_get_size (selected))
                                 ? copy_labels (TG_TABLE_VIEW (widget), selected)
                                 : NULL;

  if (copy != NULL)
    tg_copy_table (widget, copy);
}
