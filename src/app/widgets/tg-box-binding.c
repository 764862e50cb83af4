#include "app/widgets/tg-box-binding.h"

#define BINDING_KEY "tg-box-binding"

typedef struct
{
  GListModel *model;
  GtkListBoxCreateWidgetFunc create;
  gpointer user_data;
} Binding;

static void
binding_free (gpointer binding)
{
  g_object_unref (((Binding *) binding)->model);
  g_free (binding);
}

static GtkWidget *
get_child_after (GtkBox *box, GtkWidget *previous)
{
  return previous != NULL ? gtk_widget_get_next_sibling (previous)
                          : gtk_widget_get_first_child (GTK_WIDGET (box));
}

static void
on_items_changed (GtkBox *box, guint position, guint n_removed, guint n_added)
{
  const Binding *binding = g_object_get_data (G_OBJECT (box), BINDING_KEY);
  GtkWidget *previous = NULL;

  for (guint i = 0; i < position; i++)
    previous = get_child_after (box, previous);
  for (guint i = 0; i < n_removed; i++)
    gtk_box_remove (box, get_child_after (box, previous));
  for (guint i = 0; i < n_added; i++)
    {
      g_autoptr (GObject) item = g_list_model_get_item (binding->model, position + i);
      GtkWidget *child = binding->create (item, binding->user_data);

      gtk_box_insert_child_after (box, child, previous);
      previous = child;
    }
}

void
tg_box_bind_model (GtkBox *box, GListModel *model, GtkListBoxCreateWidgetFunc create,
                   gpointer user_data)
{
  const Binding binding = { g_object_ref (model), create, user_data };

  g_object_set_data_full (G_OBJECT (box), BINDING_KEY, g_memdup2 (&binding, sizeof binding),
                          binding_free);
  g_signal_connect_object (model, "items-changed", G_CALLBACK (on_items_changed), box,
                           G_CONNECT_SWAPPED);
  on_items_changed (box, 0, 0, g_list_model_get_n_items (model));
}
