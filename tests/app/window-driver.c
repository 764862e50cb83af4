/* "On screen" means mapped: a hidden page or a closed popover counts for nothing. */
#include "app/window-driver.h"

#include "app/models/tg-settings.h"
#include "app/models/tg-work.h"
#include "app/shell/tg-application.h"
#include "app/widgets/tg-table-cell.h"
#include "support/tg-test.h"

static GtkApplication *application;
static gboolean overlooks_work;

void
driver_init (int *argc, char ***argv)
{
  g_setenv ("GDK_BACKEND", g_getenv ("DISPLAY") != NULL ? "x11" : "wayland", TRUE);
  g_setenv ("GSK_RENDERER", "cairo", TRUE);
  g_setenv ("GTK_A11Y", "test", TRUE);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  g_setenv ("ADW_DISABLE_PORTAL", "1", TRUE);

  /* Before the tests hide the system's data folders, where the icons are. */
  application = tg_application_new ();
  g_assert_true (g_application_register (G_APPLICATION (application), NULL, NULL));
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, NULL);
  g_free (g_content_type_guess ("icon.svg", NULL, 0, NULL));
  tg_test_init (argc, argv);
}

void
driver_overlook_work (gboolean overlooks)
{
  overlooks_work = overlooks;
}

static gboolean
is_working (void)
{
  return !overlooks_work && tg_work_is_pending ();
}

void
driver_settle (void)
{
  do
    g_main_context_iteration (NULL, is_working ());
  while (is_working () || g_main_context_pending (NULL));
}

/* Tables make their rows only as they are laid out. */
static void
wait_for_frame (gpointer widget)
{
  driver_settle ();
  gtk_test_widget_wait_for_draw (widget);
  driver_settle ();
}

TgWindow *
driver_new_window (void)
{
  /* It would cover each package that a test opens. Its own tests turn it on again. */
  if (tg_settings_get () != NULL)
    g_settings_set_boolean (tg_settings_get (), "offer-set-up", FALSE);

  TgWindow *window = tg_window_new (application);

  gtk_window_present (GTK_WINDOW (window));
  wait_for_frame (window);
  return window;
}

void
driver_close_window (TgWindow *window)
{
  TgSession *session = NULL;

  /* GTK 4.8 holds on to a widget that was hidden with the focus in it until the next frame. */
  gtk_test_widget_wait_for_draw (GTK_WIDGET (window));
  g_set_weak_pointer (&session, tg_window_get_session (window));
  gtk_window_destroy (GTK_WINDOW (window));
  driver_settle ();
  g_assert_null (session);
}

void
driver_open (TgWindow *window, const char *path)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);

  tg_window_open (window, &file, 1);
  driver_settle ();
}

static GtkButton *
find_stop_button (GtkWidget *widget)
{
  GtkButton *found = NULL;

  if (GTK_IS_BUTTON (widget)
      && g_strcmp0 (gtk_button_get_label (GTK_BUTTON (widget)), "_Stop") == 0)
    return GTK_BUTTON (widget);
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = find_stop_button (child);
  return found;
}

/* Settling would wait for the checks, so they are stopped before the main loop goes on. */
TgSession *
driver_open_unchecked (TgWindow *window, const char *folder)
{
  TgOpening *opening =
      tg_opening_new (TG_OPENING_CASE, (const char *const[]){ folder, NULL }, NULL);

  opening->most_checked_at_once = 0;
  tg_window_start (window, opening);
  while (tg_window_get_session (window) == NULL)
    g_main_context_iteration (NULL, TRUE);
  g_signal_emit_by_name (find_stop_button (GTK_WIDGET (window)), "clicked");
  return tg_window_get_session (window);
}

void
driver_add (TgWindow *window, const char *path)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);

  tg_window_add (window, &file, 1);
  driver_settle ();
}

void
driver_go (TgWindow *window, const char *page)
{
  g_action_group_activate_action (G_ACTION_GROUP (window), "page", g_variant_new_string (page));
  wait_for_frame (window);
}

void
driver_activate (gpointer widget, const char *action)
{
  g_assert_true (gtk_widget_activate_action (widget, action, NULL));
  driver_settle ();
}

GPtrArray *
driver_list (gpointer root)
{
  GPtrArray *found = g_ptr_array_new_with_free_func (g_object_unref);
  GQueue waiting = G_QUEUE_INIT;

  wait_for_frame (root);
  for (GtkWidget *widget = root; widget != NULL; widget = g_queue_pop_head (&waiting))
    {
      g_ptr_array_add (found, g_object_ref (widget));
      for (GtkWidget *child = gtk_widget_get_last_child (widget); child != NULL;
           child = gtk_widget_get_prev_sibling (child))
        if (gtk_widget_get_mapped (child))
          g_queue_push_head (&waiting, child);
    }
  return found;
}

gpointer
driver_find (gpointer root, const char *name)
{
  g_autoptr (GPtrArray) widgets = driver_list (root);

  for (guint i = 0; i < widgets->len; i++)
    if (g_str_equal (G_OBJECT_TYPE_NAME (widgets->pdata[i]), name)
        || g_str_equal (gtk_widget_get_name (widgets->pdata[i]), name)
        || g_strcmp0 (gtk_buildable_get_buildable_id (widgets->pdata[i]), name) == 0)
      return widgets->pdata[i];
  g_error ("no %s is on screen", name);
}

GtkWindow *
driver_get_dialog (TgWindow *window)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (const GList *link = windows; link != NULL; link = link->next)
    if (link->data != window && gtk_widget_get_visible (link->data))
      return link->data;
  g_error ("no dialog is open");
}

void
driver_click (gpointer root, const char *text)
{
  g_autoptr (GPtrArray) widgets = driver_list (root);

  for (guint i = 0; i < widgets->len; i++)
    {
      GtkWidget *button = gtk_widget_get_ancestor (widgets->pdata[i], GTK_TYPE_BUTTON);

      if (button != NULL && gtk_widget_is_sensitive (button) && GTK_IS_LABEL (widgets->pdata[i])
          && g_str_equal (gtk_label_get_text (widgets->pdata[i]), text))
        {
          g_signal_emit_by_name (button, "clicked");
          driver_settle ();
          return;
        }
    }
  g_error ("no button says “%s” among:\n%s", text, driver_read (root));
}

static gboolean
note_release (gboolean *is_released, GdkEvent *event)
{
  *is_released |= gdk_event_get_event_type (event) == GDK_KEY_RELEASE;
  return GDK_EVENT_PROPAGATE;
}

/* With no window manager, keys go to the window under the pointer. It is spawned aside, so that
 * the main loop never waits for it. */
void
driver_press (TgWindow *window, const char *key)
{
  GtkEventController *keys = gtk_event_controller_legacy_new ();
  g_autoptr (GError) error = NULL;
  g_autoptr (GSubprocess) xdotool = g_subprocess_new (G_SUBPROCESS_FLAGS_NONE, &error, "xdotool",
                                                      "mousemove", "30", "30", "key", key, NULL);
  gboolean is_released = FALSE;

  g_assert_no_error (error);
  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (keys, "event", G_CALLBACK (note_release), &is_released);
  gtk_widget_add_controller (GTK_WIDGET (window), keys);
  while (!is_released)
    g_main_context_iteration (NULL, TRUE);
  gtk_widget_remove_controller (GTK_WIDGET (window), keys);
}

GtkWidget *
driver_find_selected_row (gpointer table)
{
  g_autoptr (GPtrArray) widgets = driver_list (table);

  for (guint i = 0; i < widgets->len; i++)
    {
      GtkWidget *row = widgets->pdata[i];
      GtkWidget *list = gtk_widget_get_parent (row);
      graphene_rect_t bounds;

      if (GTK_IS_LIST_VIEW (list)
          && (gtk_widget_get_state_flags (row) & GTK_STATE_FLAG_SELECTED) != 0
          && gtk_widget_compute_bounds (row, list, &bounds) && bounds.origin.y >= 0
          && bounds.origin.y + bounds.size.height <= (float) gtk_widget_get_height (list))
        return row;
    }
  return NULL;
}

void
driver_dismiss_toasts (gpointer window)
{
  g_autoptr (GPtrArray) widgets = driver_list (window);

  for (guint i = 0; i < widgets->len; i++)
    if (g_str_equal (G_OBJECT_TYPE_NAME (widgets->pdata[i]), "AdwToastWidget"))
      {
        g_autoptr (AdwToast) toast = NULL;

        g_object_get (widgets->pdata[i], "toast", &toast, NULL);
        adw_toast_dismiss (toast);
      }
}

void
driver_resize (TgWindow *window, int width, int height)
{
  GdkSurface *surface = gtk_native_get_surface (GTK_NATIVE (window));

  gtk_window_set_default_size (GTK_WINDOW (window), width, height);
  for (guint i = 0; i < MOST_FRAMES_TO_RESIZE && gdk_surface_get_width (surface) != width; i++)
    wait_for_frame (window);
  g_assert_cmpint (gdk_surface_get_width (surface), >=, width);
}

void
driver_save_picture (gpointer place, const char *path)
{
  g_autoptr (GdkPaintable) paintable = gtk_widget_paintable_new (place);
  GtkSnapshot *snapshot = gtk_snapshot_new ();

  wait_for_frame (place);
  wait_for_frame (place);
  gdk_paintable_snapshot (paintable, snapshot, gdk_paintable_get_intrinsic_width (paintable),
                          gdk_paintable_get_intrinsic_height (paintable));

  g_autoptr (GskRenderNode) node = gtk_snapshot_free_to_node (snapshot);
  g_autoptr (GdkTexture) picture =
      gsk_renderer_render_texture (gtk_native_get_renderer (GTK_NATIVE (place)), node, NULL);
  g_assert_true (gdk_texture_save_to_png (picture, path));
}

static char *
dup_text (gpointer widget)
{
  char *text = NULL;

  if (GTK_IS_LABEL (widget))
    return g_strdup (gtk_label_get_text (widget));
  if (GTK_IS_INSCRIPTION (widget))
    return g_strdup (gtk_inscription_get_text (widget));
  if (TG_IS_TABLE_CELL (widget))
    return g_strdup (tg_table_cell_get_text (widget));
  if (GTK_IS_TEXT_VIEW (widget))
    g_object_get (gtk_text_view_get_buffer (widget), "text", &text, NULL);
  return text;
}

const char *
driver_read (gpointer root)
{
  static GString *out;
  g_autoptr (GPtrArray) widgets = driver_list (root);

  out = out != NULL ? g_string_assign (out, "\n") : g_string_new ("\n");
  for (guint i = 0; i < widgets->len; i++)
    {
      g_autofree char *text = dup_text (widgets->pdata[i]);

      if (text != NULL)
        g_string_append_printf (out, "%s\n", text);
    }
  return out->str;
}
