/* What the window does for a case that is too large to check at once, or to list row by row. */
#include "../access/access-fixture.h"
#include "app/tg-work.h"
#include "window-driver.h"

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

/* The driver would wait for the checks, so they are stopped before the main loop goes on. */
static TgWindow *
open_and_stop (const TgCase *other)
{
  TgWindow *window = driver_new_window ();
  TgOpening *opening = tg_opening_new (
      TG_OPENING_CASE, (const char *const[]){ tg_case_get_folder (other), NULL }, NULL);

  opening->most_checked_at_once = 0;
  tg_window_start (window, opening);
  while (tg_window_get_session (window) == NULL)
    g_main_context_iteration (NULL, TRUE);
  g_signal_emit_by_name (find_stop_button (GTK_WIDGET (window)), "clicked");
  return window;
}

static void
test_before_the_checks (void)
{
  static const char *const waiting[] = { "overview",  "scorecards", "timeline", "compare",
                                         "decisions", "reports",    "plan",     "findings" };
  g_autoptr (TgCase) other = study_import ();
  TgWindow *window = open_and_stop (other);
  TgSession *session = tg_window_get_session (window);

  driver_go (window, "events");
  tg_assert_contains (driver_read (window), "[blinded]");
  study_assert_hidden (driver_read (window), SECRET, "Events");
  tg_session_show_row (session, 2);
  driver_go (window, "sources");
  study_assert_hidden (driver_read (window), SECRET, "Sources");
  for (gsize i = 0; i < G_N_ELEMENTS (waiting); i++)
    {
      driver_go (window, waiting[i]);
      tg_assert_contains (driver_read (window), "\nThe Checks Have Not Run\n");
      tg_assert_contains (driver_read (window), "\nFindings\n…\n");
    }

  driver_click (window, "Run the Checks");
  g_assert_nonnull (driver_find (window, "TgFindingsPage"));
  tg_assert_contains (driver_read (window), " decided\n");
  g_assert_null (strstr (driver_read (window), "\nFindings\n…\n"));
  g_assert_cmpuint (tg_session_get_selected_row (session), ==, 2);
  driver_close_window (window);
}

int
main (int argc, char **argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/large/before-the-checks", test_before_the_checks);
  return g_test_run ();
}
