/* What the window does for a case that is too large to check at once, or to list row by row. */
#include "app/widgets/tg-focus.h"
#include "app/widgets/tg-table-view.h"
#include "app/window-driver.h"
#include "case/accounts/access-fixture.h"
#include "case/snapshot/tg-analysis.h"
#include "case/snapshot/tg-snapshot-private.h"
#include "plan/tg-plan-reads.h"

static void
test_before_the_checks (void)
{
  static const char *const waiting[] = { "overview", "scorecards", "patterns",
                                         "timeline", "compare",    "decisions",
                                         "reports",  "plan",       "findings" };
  g_autoptr (TgCase) other = study_import ();
  TgWindow *window = driver_new_window ();
  TgSession *session = driver_open_unchecked (window, tg_case_get_folder (other));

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
  g_assert_true (tg_focus_is_within (driver_find (window, "TgFindingList")));
  tg_assert_contains (driver_read (window), " decided\n");
  g_assert_null (strstr (driver_read (window), "\nFindings\n…\n"));
  g_assert_cmpuint (tg_session_get_selected_row (session), ==, 2);
  driver_close_window (window);
}

static gboolean
has_study (TgWindow *window)
{
  const TgSnapshot *snapshot = tg_session_get_snapshot (tg_window_get_session (window));

  return tg_analysis_peek_study (tg_snapshot_get_analysis (snapshot)) != NULL;
}

static TgWindow *
open_case (TgCase *other)
{
  TgWindow *window = driver_new_window ();

  driver_open (window, tg_case_get_folder (other));
  return window;
}

static void
test_kept_overview (void)
{
  g_autoptr (TgCase) other = study_import ();
  TgWindow *window = open_case (other);
  g_autofree char *first = g_strdup (driver_read (driver_find (window, "TgOverviewPage")));

  g_assert_true (has_study (window));
  tg_assert_contains (first, "\nSubjects\n");
  driver_close_window (window);
  window = open_case (other);
  g_assert_cmpstr (driver_read (driver_find (window, "TgOverviewPage")), ==, first);
  g_assert_false (has_study (window));
  driver_close_window (window);
}

/* Whoever asks for the study is noted to have read the plan for it, on their own thread. */
static void
test_study_on_workers (void)
{
  static const char *const pages[] = { "findings", "scorecards", "patterns",  "timeline", "events",
                                       "compare",  "reports",    "decisions", "sources" };
  g_autoptr (TgCase) other = study_import ();
  TgWindow *window = open_case (other);
  TgSession *session = tg_window_get_session (window);
  TgPlanReads *recording = tg_plan_reads_begin ();
  g_auto (GStrv) of_study = NULL;

  tg_snapshot_get_study (tg_session_get_snapshot (session));
  of_study = tg_plan_reads_end (recording);
  for (gsize i = 0; i < G_N_ELEMENTS (pages); i++)
    {
      g_auto (GStrv) of_page = NULL;
      gboolean has_read_all = TRUE;

      recording = tg_plan_reads_begin ();
      tg_session_go (session, pages[i], NULL);
      of_page = tg_plan_reads_end (recording);
      for (GStrv read = of_study; *read != NULL; read++)
        has_read_all &= g_strv_contains ((const char *const *) of_page, *read);
      g_test_message ("%s", pages[i]);
      g_assert_false (has_read_all);
      driver_settle ();
    }
  driver_close_window (window);
}

static gboolean
append_number (gconstpointer data, guint row, guint id, GString *out)
{
  g_string_append_printf (out, "row %u", row + 1);
  return TRUE;
}

static TgTable *
new_numbers (guint n_rows)
{
  static const TgTableSource source = { .append_value = append_number };
  static const TgTableColumn columns[] = {
    { .title = "Number", .flags = TG_TABLE_EXPANDS, .width = 200 }, { 0 }
  };

  return tg_table_new_lazy (columns, n_rows, &source, NULL);
}

static void
note_selected (gpointer selected, guint position)
{
  *(guint *) selected = position;
}

static void
assert_at (TgTableView *table, const char *row, const char *count)
{
  g_assert_nonnull (driver_find_selected_row (table));
  g_assert_cmpstr (driver_read (driver_find_selected_row (table)), ==, row);
  tg_assert_contains (driver_read (table), count);
}

/* As one list, these rows would be more than G_MAXINT pixels high. */
static void
test_last_row (void)
{
  static const TgTableDelegate delegate = { .selected = note_selected };
  TgWindow *window = driver_new_window ();
  TgTableView *table = g_object_new (TG_TYPE_TABLE_VIEW, NULL);
  g_autoptr (TgTable) more = new_numbers (100000007);
  g_autoptr (TgTable) fewer = new_numbers (100000000);
  guint selected = 0;

  adw_bin_set_child (driver_find (window, "TgWelcome"), GTK_WIDGET (table));
  tg_table_view_set_delegate (table, &delegate, &selected);
  tg_table_view_set_table (table, more, NULL);
  driver_read (table);
  tg_table_view_select (table, 99999999);
  assert_at (table, "\nrow 100000000\n", "Rows 80,000,001 to 100,000,000 of 100,000,007");

  tg_focus_enter (GTK_WIDGET (table));
  driver_press (window, "End");
  assert_at (table, "\nrow 100000007\n", "Rows 100,000,001 to 100,000,007 of");
  g_assert_cmpuint (selected, ==, 100000006);
  driver_press (window, "Home");
  assert_at (table, "\nrow 1\n", "Rows 1 to 20,000,000 of");

  driver_activate (table, "table.next-part");
  assert_at (table, "\nrow 20000001\n", "Rows 20,000,001 to 40,000,000 of");
  driver_activate (table, "table.previous-part");
  assert_at (table, "\nrow 20000000\n", "Rows 1 to 20,000,000 of");
  g_assert_cmpuint (selected, ==, 19999999);

  tg_table_view_refill (table, fewer, NULL);
  driver_press (window, "End");
  assert_at (table, "\nrow 100000000\n", "Rows 80,000,001 to 100,000,000 of 100,000,000");
  driver_close_window (window);
}

TG_TEST_SUITE (argc, argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/large/before-the-checks", test_before_the_checks);
  g_test_add_func ("/large/kept-overview", test_kept_overview);
  g_test_add_func ("/large/study-on-workers", test_study_on_workers);
  g_test_add_func ("/large/last-row", test_last_row);
  return g_test_run ();
}
