#include "app/widgets/tg-focus.h"

#include <adwaita.h>

#define KEEPER_KEY "tg-focus-keeper"

typedef struct
{
  /* GWeakRef: the widget that last had the focus and each of its ancestors, innermost first. */
  GPtrArray *lineage;

  /* A place whose list is not yet there, and where the focus waits meanwhile. */
  GWeakRef awaited, waiting;
} Keeper;

static void
free_weak_ref (gpointer reference)
{
  g_weak_ref_clear (reference);
  g_free (reference);
}

static void
keeper_free (gpointer data)
{
  Keeper *keeper = data;

  g_ptr_array_unref (keeper->lineage);
  g_weak_ref_clear (&keeper->awaited);
  g_weak_ref_clear (&keeper->waiting);
  g_free (keeper);
}

static Keeper *
get_keeper (gpointer window)
{
  return g_object_get_data (window, KEEPER_KEY);
}

gboolean
tg_focus_is_within (GtkWidget *widget)
{
  GtkRoot *root = gtk_widget_get_root (widget);
  GtkWidget *focus = root != NULL ? gtk_root_get_focus (root) : NULL;

  return focus != NULL && (focus == widget || gtk_widget_is_ancestor (focus, widget));
}

gboolean
tg_focus_move_in_bin (GtkWidget *bin, GtkDirectionType direction)
{
  return gtk_widget_child_focus (adw_bin_get_child (ADW_BIN (bin)), direction);
}

/* A list box of choices, not one that lays out a form. */
static gboolean
is_list (GtkWidget *widget)
{
  return GTK_IS_LIST_VIEW (widget)
         || (GTK_IS_LIST_BOX (widget)
             && gtk_list_box_get_selection_mode (GTK_LIST_BOX (widget)) != GTK_SELECTION_NONE);
}

static GtkWidget *
find_list_around (GtkWidget *widget)
{
  while (widget != NULL && !is_list (widget))
    widget = GTK_IS_NATIVE (widget) ? NULL : gtk_widget_get_parent (widget);
  return widget;
}

static gboolean
focus_selected_row (GtkWidget *list)
{
  for (GtkWidget *row = gtk_widget_get_first_child (list); row != NULL;
       row = gtk_widget_get_next_sibling (row))
    if ((gtk_widget_get_state_flags (row) & GTK_STATE_FLAG_SELECTED) != 0)
      return gtk_widget_grab_focus (row);
  return FALSE;
}

/* GTK 4.8 tabs through every row: of a million events, or of the sidebar, turning its pages. */
static void
on_move_focus (GtkWindow *window, GtkDirectionType direction)
{
  GtkWidget *list = find_list_around (gtk_window_get_focus (window));
  GtkWidget *row = list != NULL ? gtk_widget_get_focus_child (list) : NULL;
  GtkWidget *inner = row != NULL ? gtk_widget_get_focus_child (row) : NULL;

  if (direction != GTK_DIR_TAB_FORWARD && direction != GTK_DIR_TAB_BACKWARD)
    return;
  g_signal_stop_emission_by_name (window, "move-focus");
  if (inner != NULL && gtk_widget_child_focus (inner, direction))
    return;
  if (list != NULL)
    gtk_widget_set_can_focus (list, FALSE);
  GTK_WIDGET_GET_CLASS (window)->move_focus (GTK_WIDGET (window), direction);
  if (list != NULL)
    gtk_widget_set_can_focus (list, TRUE);

  GtkWidget *entered = find_list_around (gtk_window_get_focus (window));
  if (entered != NULL && entered != list)
    focus_selected_row (entered);
}

static GtkWidget *
find_shown (GtkWidget *widget, GType type, gboolean (*is_wanted) (GtkWidget *widget))
{
  GtkWidget *found = NULL;

  if (!gtk_widget_get_mapped (widget))
    return NULL;
  if (G_TYPE_CHECK_INSTANCE_TYPE (widget, type) && is_wanted (widget))
    return widget;
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = find_shown (child, type, is_wanted);
  return found;
}

GtkWidget *
tg_focus_find_nearest (GtkWidget *place, GType type)
{
  GtkWidget *around =
      tg_focus_is_within (place) ? gtk_root_get_focus (gtk_widget_get_root (place)) : place;
  GtkWidget *found;

  while ((found = find_shown (around, type, gtk_widget_is_sensitive)) == NULL && around != place)
    around = gtk_widget_get_parent (around);
  return found;
}

static gboolean
is_marked_first (GtkWidget *widget)
{
  return gtk_widget_has_css_class (widget, "first-focus");
}

static gboolean
is_list_or_chart (GtkWidget *widget)
{
  return (is_list (widget) && gtk_widget_get_first_child (widget) != NULL)
         || g_str_equal (gtk_widget_get_css_name (widget), "chartarea");
}

static gboolean
focus_first (GtkWidget *place)
{
  return tg_focus_is_within (place) || gtk_widget_child_focus (place, GTK_DIR_TAB_FORWARD);
}

static gboolean
focus_main_part (GtkWidget *place)
{
  GtkWidget *marked = find_shown (place, GTK_TYPE_WIDGET, is_marked_first);
  GtkWidget *part = find_shown (marked != NULL ? marked : place, GTK_TYPE_WIDGET, is_list_or_chart);

  if (part == NULL)
    return marked != NULL && focus_first (marked);
  return (is_list (part) && focus_selected_row (part)) || focus_first (part);
}

static void
set_awaited (GtkWidget *widget, GtkWidget *place)
{
  GtkRoot *window = gtk_widget_get_root (widget);
  Keeper *keeper = window != NULL ? get_keeper (window) : NULL;

  if (keeper == NULL)
    return;
  g_weak_ref_set (&keeper->awaited, place);
  g_weak_ref_set (&keeper->waiting, gtk_root_get_focus (window));
}

void
tg_focus_await (GtkWidget *place)
{
  set_awaited (place, place);
}

void
tg_focus_enter (GtkWidget *place)
{
  const gboolean has_arrived = focus_main_part (place);

  if (!has_arrived && gtk_widget_get_mapped (place))
    focus_first (place);
  set_awaited (place, has_arrived ? NULL : place);
}

static gboolean
is_usable (GtkWidget *widget)
{
  return widget != NULL && gtk_widget_get_mapped (widget) && gtk_widget_is_sensitive (widget);
}

static void
on_focus_changed (GtkWindow *window, GParamSpec *spec, Keeper *keeper)
{
  GtkWidget *focus = gtk_window_get_focus (window);

  if (focus != NULL)
    g_ptr_array_set_size (keeper->lineage, 0);
  else
    gtk_widget_queue_draw (GTK_WIDGET (window)); /* For tg_focus_mend(). */
  for (GtkWidget *widget = focus; widget != NULL; widget = gtk_widget_get_parent (widget))
    {
      GWeakRef *reference = g_new0 (GWeakRef, 1);

      g_weak_ref_init (reference, widget);
      g_ptr_array_add (keeper->lineage, reference);

      /* A page that followed the focus down a popover would scroll the popover away with it. */
      if (GTK_IS_VIEWPORT (widget))
        gtk_viewport_set_scroll_to_focus (
            GTK_VIEWPORT (widget), gtk_widget_get_native (widget) == gtk_widget_get_native (focus));
    }
}

/* To the widget itself if it is back, else to the nearest that shares an ancestor with it. */
static void
restore (GtkWindow *window, Keeper *keeper)
{
  g_autoptr (GPtrArray) lineage = g_ptr_array_new_with_free_func (g_object_unref);

  for (guint i = 0; i < keeper->lineage->len; i++)
    {
      GtkWidget *widget = g_weak_ref_get (keeper->lineage->pdata[i]);

      if (widget != NULL)
        g_ptr_array_add (lineage, widget);
    }
  g_ptr_array_set_size (keeper->lineage, 0);
  gtk_window_set_focus (window, NULL);

  /* GTK still leads the way to a focus that was removed, and Tab would then find nothing. */
  for (guint i = 0; i < lineage->len; i++)
    gtk_widget_set_focus_child (lineage->pdata[i], NULL);
  for (guint i = 0; i < lineage->len && gtk_window_get_focus (window) == NULL; i++)
    if (is_usable (lineage->pdata[i])
        && !(is_list (lineage->pdata[i]) && focus_selected_row (lineage->pdata[i])))
      focus_first (lineage->pdata[i]);
}

void
tg_focus_mend (GtkWindow *window)
{
  Keeper *keeper = get_keeper (window);
  g_autoptr (GtkWidget) awaited = g_weak_ref_get (&keeper->awaited);
  g_autoptr (GtkWidget) waiting = g_weak_ref_get (&keeper->waiting);
  GtkWidget *focus = gtk_window_get_focus (window);
  const gboolean has_moved_on = focus != waiting && is_usable (focus);

  if (awaited != NULL && (has_moved_on || focus_main_part (awaited)))
    g_weak_ref_set (&keeper->awaited, NULL);
  if (!is_usable (gtk_window_get_focus (window)) && keeper->lineage->len > 0)
    {
      restore (window, keeper);
      g_weak_ref_set (&keeper->waiting, gtk_window_get_focus (window));
    }
}

void
tg_focus_watch (GtkWindow *window)
{
  Keeper *keeper = g_new0 (Keeper, 1);

  keeper->lineage = g_ptr_array_new_with_free_func (free_weak_ref);
  g_object_set_data_full (G_OBJECT (window), KEEPER_KEY, keeper, keeper_free);
  g_signal_connect (window, "move-focus", G_CALLBACK (on_move_focus), NULL);
  g_signal_connect (window, "notify::focus-widget", G_CALLBACK (on_focus_changed), keeper);
}

gboolean
tg_focus_next_row (GtkWidget *row)
{
  do
    row = gtk_widget_get_next_sibling (row);
  while (row != NULL && !gtk_widget_get_visible (row));
  if (row != NULL)
    gtk_widget_grab_focus (row);
  return row != NULL;
}
