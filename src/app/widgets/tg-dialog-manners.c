#include "app/widgets/tg-dialog-manners.h"

#include "app/widgets/tg-text-scale.h"

/* GTK 4.8 hides the tooltip only after a key has been handled, and first moves it to the window
 * that the key came from. There it is shown again at the place that it had in the other window. If
 * that place is on no monitor, gdk_x11_surface_layout_popup() goes on with a NULL one. */
static void
hide_tooltip (void)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (const GList *link = windows; link != NULL; link = link->next)
    for (GtkWidget *child = gtk_widget_get_first_child (link->data); child != NULL;
         child = gtk_widget_get_next_sibling (child))
      if (g_str_equal (gtk_widget_get_css_name (child), "tooltip"))
        gtk_widget_set_visible (child, FALSE);
}

static gboolean
on_key_pressed (GtkWindow *window, guint key)
{
  GtkWidget *focus = gtk_window_get_focus (window);

  hide_tooltip ();
  if (key != GDK_KEY_Escape || gtk_window_get_transient_for (window) == NULL || focus == NULL
      || gtk_widget_get_native (focus) != GTK_NATIVE (window)
      || gtk_widget_get_ancestor (focus, GTK_TYPE_SEARCH_ENTRY) == NULL)
    return FALSE;
  gtk_window_close (window);
  return TRUE;
}

void
tg_dialog_watch_keys (GtkWindow *window)
{
  GtkEventController *keys = gtk_event_controller_key_new ();

  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key_pressed), window);
  gtk_widget_add_controller (GTK_WIDGET (window), keys);
}

/* With large text, the screen is the limit instead. */
void
tg_dialog_fit_parent (GtkWindow *window)
{
  GtkWidget *parent = GTK_WIDGET (gtk_window_get_transient_for (window));
  int width, height;

  if (parent == NULL || gtk_widget_get_width (parent) == 0 || tg_text_scale_get () != 1)
    return;
  while (gtk_window_get_transient_for (GTK_WINDOW (parent)) != NULL)
    parent = GTK_WIDGET (gtk_window_get_transient_for (GTK_WINDOW (parent)));
  gtk_window_get_default_size (window, &width, &height);
  gtk_window_set_default_size (window, MIN (width, gtk_widget_get_width (parent)),
                               MIN (height, gtk_widget_get_height (parent)));
}
