/* The manual's viewer, on the manual itself. */
#include "app/dialogs/manual/tg-manual-window.h"
#include "app/dialogs/manual/tg-manual.h"
#include "app/window-driver.h"
#include "support/tg-test.h"

static GtkWindow *
press_f1 (TgWindow *window)
{
  driver_activate (window, "app.help");
  return driver_get_dialog (window);
}

static double
get_scrolled (GtkWindow *manual)
{
  /* One frame lays a page out, and the next scrolls it. */
  for (int i = 0; i < 3; i++)
    gtk_test_widget_wait_for_draw (GTK_WIDGET (manual));
  return gtk_adjustment_get_value (
      gtk_scrolled_window_get_vadjustment (driver_find (manual, "scroller")));
}

static void
follow (GtkWindow *manual, const char *address)
{
  g_assert_true (gtk_widget_activate_action (GTK_WIDGET (manual), "manual.show", "s", address));
  driver_settle ();
}

/* Bad markup or a missing picture is a warning, and so fatal. */
static void
test_every_page (void)
{
  g_autoptr (GPtrArray) pages = tg_manual_list_pages ();
  TgManualWindow *manual = g_object_new (TG_TYPE_MANUAL_WINDOW, NULL);

  g_assert_cmpuint (pages->len, >, 30);
  for (guint i = 0; i < pages->len; i++)
    {
      const TgManualPage *page = pages->pdata[i];

      tg_manual_window_show (manual, page->name);
      for (guint j = 0; j < page->links->len; j++)
        {
          const char *address = page->links->pdata[j];
          const TgManualPage *target = tg_manual_get_page (address);

          if (target == NULL || tg_manual_page_find (target, address) < 0)
            g_test_fail_printf ("%s links to %s", page->name, address);
        }
    }
  gtk_window_destroy (GTK_WINDOW (manual));
}

static void
test_topics (void)
{
  static const char *const topics[][2] = {
    { "overview", "A yellow line at the top" },
    { "findings", "Work through the queue" },
    { "scorecards", "Filters choose rows" },
    { "timeline", "Use the timeline" },
    { "compare", "Name a moment" },
    { "decisions", "Close out and seal" },
    { "reports", "Write a report" },
    { "sources", "Take in a new delivery" },
    { "plan", "Answer Set Up" },
    { "patterns", "Look into a pattern" },
    { "events", "right-click a cell" },
  };
  g_autofree char *path = tg_test_write ("trail.csv", "timestamp,user\n2024-03-01,crc\n", -1);
  TgWindow *window = driver_new_window ();
  GtkWindow *manual = press_f1 (window);

  tg_assert_contains (driver_read (manual), "which takes about ten minutes");
  gtk_window_destroy (manual);

  driver_open (window, path);
  for (gsize i = 0; i < G_N_ELEMENTS (topics); i++)
    {
      driver_go (window, topics[i][0]);
      manual = press_f1 (window);
      tg_assert_contains (driver_read (driver_find (manual, "clamp")), topics[i][1]);
    }
  g_assert_cmpfloat (get_scrolled (manual), >, 0);
  gtk_window_destroy (manual);
  driver_close_window (window);
}

static void
test_search_and_back (void)
{
  TgWindow *window = driver_new_window ();
  GtkWindow *manual = press_f1 (window);
  double scrolled;

  follow (manual, "signatures.md#limits");
  scrolled = get_scrolled (manual);
  g_assert_cmpfloat (scrolled, >, 0);

  gtk_editable_set_text (driver_find (manual, "search"), "zipcrypto PASSW");
  g_signal_emit_by_name (driver_find (manual, "search"), "activate");
  driver_settle ();
  tg_assert_contains (driver_read (driver_find (manual, "contents")), "Passwords");
  g_assert_null (strstr (driver_read (driver_find (manual, "contents")), "Checksums"));
  tg_assert_contains (driver_read (driver_find (manual, "clamp")), "ZipCrypto");

  driver_activate (manual, "manual.back");
  g_assert_cmpfloat_with_epsilon (get_scrolled (manual), scrolled, 1);
  gtk_window_destroy (manual);
  driver_close_window (window);
}

TG_TEST_SUITE (argc, argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/manual/every-page", test_every_page);
  g_test_add_func ("/manual/topics", test_topics);
  g_test_add_func ("/manual/search-and-back", test_search_and_back);
  return g_test_run ();
}
