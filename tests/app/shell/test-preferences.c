/* What the window keeps from one sitting to the next, and from whom. */
#include "app/models/tg-settings.h"
#include "app/window-driver.h"
#include "case/deliveries/tg-case-import.h"
#include "case/tg-saved-views.h"
#include "config.h"
#include "core/tg-error.h"
#include "support/tg-test.h"

#define HEADER "timestamp,site,subject,form,item,type,old_value,new_value,reason,user\n"
#define TRAIL                                                                                      \
  HEADER "2024-01-02T10:00:00Z,1,001,VS,HR,ITEM_VALUE_ENTERED,,70,,crc\n"                          \
         "2024-01-03T10:00:00Z,1,001,VS,HR,ITEM_VALUE_MODIFIED,70,71,Misread,crc\n"                \
         "2024-01-04T10:00:00Z,2,002,VS,HR,ITEM_VALUE_ENTERED,,90,,pi\n"

/* Format 1, as released. Every later version must read it. */
#define RELEASED                                                                                   \
  "{\"trailglass_views\":1,\"later\":true,\"views\":[{\"name\":\"Site 2\",\"page\":\"compare\","   \
  "\"tab\":\"history\",\"times\":\"site\",\"filter\":{\"terms\":[{\"column\":\"site\",\"is\":"     \
  "[\"2\"]}],\"from\":\"2024-01-01T00:00:00Z\",\"search\":\"pi\"}}],"                              \
  "\"bookmarks\":[{\"event\":\"e1ffffffffffffffffffffffffffffffff\",\"time\":\"\"}]}"

static char *
import_trail (void)
{
  g_autofree char *path = tg_test_write ("trail.csv", TRAIL, -1);
  char *folder = tg_test_scratch_path ("case");

  tg_case_unref (
      tg_case_import_into (folder, (const char *const[]){ path, NULL }, NULL, NULL, NULL, NULL));
  return folder;
}

static TgWindow *
open_events (const char *folder)
{
  TgWindow *window = driver_new_window ();

  driver_open (window, folder);
  driver_go (window, "events");
  return window;
}

static GtkWidget *
open_saved_views (TgWindow *window)
{
  gtk_menu_button_popup (driver_find (window, "saved"));
  return driver_find (window, "TgSavedViewsMenu");
}

static void
test_views (void)
{
  g_autofree char *folder = import_trail ();
  g_autoptr (TgFilter) filter = tg_filter_new ();
  TgWindow *window = open_events (folder);
  TgSession *session = tg_window_get_session (window);
  GtkWindow *dialog;

  tg_filter_add (filter, TG_COLUMN_SITE, "2", TRUE);
  tg_filter_set_search (filter, "misread");
  filter->to = tg_trail_get_events (tg_session_get_trail (session))->times[1];
  tg_session_go (session, NULL, filter);
  driver_click (open_saved_views (window), "Save This View…");
  dialog = driver_get_dialog (window);
  gtk_editable_set_text (driver_find (dialog, "GtkEntry"), "<b>Ask & check");
  driver_click (dialog, "Save");
  driver_close_window (window);

  window = driver_new_window ();
  driver_open (window, folder);
  session = tg_window_get_session (window);
  driver_click (open_saved_views (window), "<b>Ask & check");
  g_assert_cmpstr (tg_session_get_page (session), ==, "events");
  g_assert_true (tg_filter_equal (tg_session_get_filter (session), filter));
  tg_assert_contains (driver_read (window), "\n1 of 3 events\n");

  g_signal_emit_by_name (gtk_widget_get_last_child (gtk_widget_get_first_child (
                             driver_find (open_saved_views (window), "views"))),
                         "clicked");
  g_assert_null (strstr (driver_read (window), "Ask & check"));
  driver_close_window (window);
}

static void
test_bookmarks (void)
{
  g_autofree char *folder = import_trail ();
  g_autofree char *earlier = tg_test_write (
      "earlier.csv", HEADER "2024-01-01T10:00:00Z,3,003,VS,HR,ITEM_VALUE_ENTERED,,60,,pi\n", -1);
  TgWindow *window = open_events (folder);

  tg_session_show_row (tg_window_get_session (window), 1);
  driver_activate (driver_find (window, "TgEventsPage"), "events.bookmark");
  g_assert_cmpstr (gtk_button_get_icon_name (driver_find (window, "bookmark")), ==,
                   "starred-symbolic");

  /* The event's row moves, and the bookmark with it. */
  driver_add (window, earlier);
  tg_assert_contains (driver_read (open_saved_views (window)), "70 → 71");
  driver_click (window, "List Them in Events");
  tg_assert_contains (driver_read (window), "\n1 of 4 events\n");
  g_assert_cmpuint (tg_session_get_selected_row (tg_window_get_session (window)), ==, 2);

  g_signal_emit_by_name (driver_find (window, "bookmark"), "clicked");
  tg_assert_contains (driver_read (open_saved_views (window)), "Click the star");
  driver_close_window (window);
}

static void
test_released_format (void)
{
  g_autofree char *folder = import_trail ();
  g_autofree char *path = tg_test_write ("case/" TG_SAVED_VIEWS_FILE, RELEASED, -1);
  g_autofree char *text = NULL;
  TgWindow *window = open_events (folder);
  TgSession *session = tg_window_get_session (window);

  driver_activate (driver_find (window, "TgEventsPage"), "events.bookmark");
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  tg_assert_contains (text, "\"later\":true");
  tg_assert_contains (driver_read (open_saved_views (window)),
                      "1 bookmarked event is not in the case");
  driver_click (window, "Site 2");
  g_assert_cmpstr (gtk_stack_get_visible_child_name (driver_find (window, "comparisons")), ==,
                   "history");
  g_assert_true (tg_session_get_site_time (session));
  tg_assert_contains (driver_read (window), "\n1 of 3 events\n");
  driver_close_window (window);
}

static void
test_unreadable (void)
{
  static const struct
  {
    const char *text;
    TgError code;
  } files[] = {
    { "{\"trailglass_views\":2}", TG_ERROR_NEWER },
    { "{\"trailglass_views\":1,\"views\":[", TG_ERROR_DAMAGED },
    { "{\"trailglass_views\":1,\"views\":[],\"bookmarks\":[7]}", TG_ERROR_DAMAGED },
    { "{\"trailglass_views\":1,\"bookmarks\":[],\"views\":[{\"name\":\"A\",\"page\":\"events\","
      "\"filter\":{\"terms\":[{\"column\":\"unknown\",\"is\":[\"1\"]}]}}]}",
      TG_ERROR_DAMAGED },
  };
  g_autofree char *folder = import_trail ();
  g_autoptr (TgCase) opened = tg_case_open (folder, NULL, NULL);
  g_autoptr (TgSnapshot) shown = tg_case_dup_snapshot (opened);

  for (gsize i = 0; i < G_N_ELEMENTS (files); i++)
    {
      g_autofree char *path = tg_test_write ("case/" TG_SAVED_VIEWS_FILE, files[i].text, -1);
      g_autofree char *after = NULL;
      g_autoptr (GError) error = NULL;

      g_assert_false (tg_case_toggle_bookmark (opened, shown, 0, &error));
      g_assert_error (error, TG_ERROR, (int) files[i].code);
      tg_assert_contains (error->message, TG_SAVED_VIEWS_FILE);
      g_assert_true (g_file_get_contents (path, &after, NULL, NULL));
      g_assert_cmpstr (after, ==, files[i].text);
    }
}

/* Puts @viewer in the place of the snapshot's own, which it returns. */
static TgViewer
swap_viewer (const TgSnapshot *shown, TgViewer viewer)
{
  TgViewer *place = (TgViewer *) tg_snapshot_get_viewer (shown);
  const TgViewer before = *place;

  *place = viewer;
  return before;
}

static guint
count_views (const TgCase *opened, const TgSnapshot *shown, TgViewer viewer)
{
  const TgViewer own = swap_viewer (shown, viewer);
  g_autoptr (TgSavedViews) saved = tg_case_read_saved_views (opened, shown, NULL);

  swap_viewer (shown, own);
  return saved->views->len;
}

static void
save_as (const TgCase *opened, const TgSnapshot *shown, TgViewer viewer, const char *name)
{
  g_autoptr (TgFilter) filter = tg_filter_new ();
  g_autoptr (TgSavedView) view = tg_saved_view_new (name, "events", NULL, filter, FALSE);
  const TgViewer own = swap_viewer (shown, viewer);

  g_assert_true (tg_case_save_view (opened, shown, view, NULL));
  swap_viewer (shown, own);
}

static void
test_withheld (void)
{
  g_autofree char *folder = import_trail ();
  g_autoptr (TgCase) opened = tg_case_open (folder, NULL, NULL);
  g_autoptr (TgSnapshot) shown = tg_case_dup_snapshot (opened);
  g_auto (GStrv) one = g_strsplit ("A", " ", -1);
  g_auto (GStrv) two = g_strsplit ("A B", " ", -1);
  g_autofree char *author = g_strdup ("author");
  g_autofree char *other = g_strdup ("other");

  save_as (opened, shown, (TgViewer){ .id = author, .blinded = one, .sites = two }, "Arm A");
  g_assert_cmpuint (count_views (opened, shown, (TgViewer){ .id = author }), ==, 1);
  g_assert_cmpuint (
      count_views (opened, shown, (TgViewer){ .id = author, .blinded = one, .sites = two }), ==, 1);
  g_assert_cmpuint (count_views (opened, shown, (TgViewer){ .id = author, .blinded = two }), ==, 0);
  g_assert_cmpuint (count_views (opened, shown, (TgViewer){ .id = author, .sites = one }), ==, 0);
  g_assert_cmpuint (count_views (opened, shown, (TgViewer){ .id = other }), ==, 0);
  g_assert_cmpuint (count_views (opened, shown, (TgViewer){ 0 }), ==, 0);

  /* Saved before anyone signed in or anything was blinded. It replaces no one's own. */
  save_as (opened, shown, (TgViewer){ 0 }, "Arm A");
  save_as (opened, shown, (TgViewer){ 0 }, "Arm A");
  g_assert_cmpuint (count_views (opened, shown, (TgViewer){ .id = author }), ==, 2);
  g_assert_cmpuint (count_views (opened, shown, (TgViewer){ .blinded = one }), ==, 0);
  g_assert_cmpuint (count_views (opened, shown, (TgViewer){ .id = other, .sites = one }), ==, 0);
}

static void
test_size_and_columns (void)
{
  g_autofree char *folder = import_trail ();
  TgWindow *window = open_events (folder);
  GtkColumnView *view = driver_find (window, "GtkColumnView");
  g_autoptr (GtkColumnViewColumn) type =
      g_list_model_get_item (gtk_column_view_get_columns (view), 1);
  g_autoptr (GtkColumnViewColumn) first = NULL;
  int width = 0, height = 0;

  gtk_window_set_default_size (GTK_WINDOW (window), 1100, 600);
  gtk_column_view_insert_column (view, 0, type);
  gtk_column_view_column_set_fixed_width (type, 123);
  gtk_menu_button_popup (driver_find (window, "columns"));
  gtk_check_button_set_active (driver_find (window, "site"), TRUE);
  driver_close_window (window);

  window = driver_new_window ();
  tg_assert_contains (driver_read (window), "\ncase\n");
  driver_click (window, "case");
  driver_go (window, "events");
  gtk_window_get_default_size (GTK_WINDOW (window), &width, &height);
  g_assert_cmpint (width, ==, 1100);
  g_assert_cmpint (height, ==, 600);
  tg_assert_contains (driver_read (window), "\nType\nTime (UTC)\nSite\nSubject\n");
  first = g_list_model_get_item (
      gtk_column_view_get_columns (driver_find (window, "GtkColumnView")), 0);
  g_assert_cmpint (gtk_column_view_column_get_fixed_width (first), ==, 123);

  driver_activate (window, "app.preferences");
  driver_click (driver_get_dialog (window), "Reset");
  gtk_window_destroy (driver_get_dialog (window));
  tg_assert_contains (driver_read (window), "\nTime (UTC)\nType\nSubject\n");
  driver_close_window (window);
}

static void
test_preferences (void)
{
  g_autofree char *folder = import_trail ();
  TgWindow *window = open_events (folder);
  GtkWindow *dialog;

  driver_activate (window, "win.close-case");
  tg_assert_contains (driver_read (window), "\ncase\n");
  driver_activate (window, "app.preferences");
  dialog = driver_get_dialog (window);
  adw_combo_row_set_selected (driver_find (dialog, "times"), 1);
  gtk_switch_set_active (driver_find (dialog, "remember_recent"), FALSE);
  gtk_window_destroy (dialog);

  driver_open (window, folder);
  g_assert_true (tg_session_get_site_time (tg_window_get_session (window)));
  driver_activate (window, "win.close-case");
  g_assert_null (strstr (driver_read (window), "\ncase\n"));

  driver_activate (window, "app.about");
  tg_assert_contains (driver_read (driver_get_dialog (window)), "\n" TG_VERSION "\n");
  gtk_window_destroy (driver_get_dialog (window));
  driver_close_window (window);
  g_settings_reset (tg_settings_get (), "times");
  g_settings_reset (tg_settings_get (), "remember-recent");
}

TG_TEST_SUITE (argc, argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/habits/views", test_views);
  g_test_add_func ("/habits/bookmarks", test_bookmarks);
  g_test_add_func ("/habits/released-format", test_released_format);
  g_test_add_func ("/habits/unreadable", test_unreadable);
  g_test_add_func ("/habits/withheld", test_withheld);
  g_test_add_func ("/habits/size-and-columns", test_size_and_columns);
  g_test_add_func ("/habits/preferences", test_preferences);
  return g_test_run ();
}
