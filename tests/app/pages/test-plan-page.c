/* The Plan page in the real window: drafting, editing, reviewing and applying. */
#include "app/window-driver.h"

#include "support/tg-test.h"

#define TRAIL                                                                                      \
  "timestamp,site,subject,visit,form,item,type,old_value,new_value,user,role\n"                    \
  "2024-01-08T09:00:00Z,1,S-1,V1,AE,AESER,ITEM_VALUE_ENTERED,,Y,u1,<b>Helper\n"                    \
  "2024-01-08T09:00:01Z,1,S-1,V1,IE,IE01,ITEM_VALUE_ENTERED,,Y,u1,<b>Helper\n"                     \
  "2024-01-09T09:00:00Z,1,S-1,V1,AE,AESER,ITEM_VALUE_MODIFIED,Y,N,u1,<b>Helper\n"

static TgWindow *
open_page (const char *trail)
{
  g_autofree char *path = tg_test_write ("trail.csv", trail, -1);
  TgWindow *window = driver_new_window ();

  driver_open (window, path);
  driver_go (window, "plan");
  return window;
}

static TgWindow *
open_tab (const char *trail, const char *tab)
{
  TgWindow *window = open_page (trail);

  driver_click (window, "Start by Hand");
  driver_click (window, tab);
  return window;
}

static const TgSnapshot *
get_snapshot (TgWindow *window)
{
  return tg_session_get_snapshot (tg_window_get_session (window));
}

static void
type (gpointer editable, const char *text)
{
  gtk_editable_set_text (editable, text);
  if (GTK_IS_SEARCH_ENTRY (editable))
    g_signal_emit_by_name (editable, "search-changed");
}

static void
assert_applies (TgWindow *window, const char *plan)
{
  driver_click (window, "Review and Apply…");
  driver_click (driver_get_dialog (window), "Apply");
  g_assert_cmpstr (tg_snapshot_get_plan_text (get_snapshot (window)), ==, plan);
  tg_assert_contains (driver_read (window), " is in force · ");
}

static void
test_draft (void)
{
  TgWindow *window = open_page (TRAIL);
  const TgPlanRevision *revision;
  GtkWindow *dialog;

  tg_assert_contains (driver_read (window), "This Case Has No Plan");
  driver_click (window, "Draft Plan…");
  dialog = driver_get_dialog (window);
  tg_assert_contains (driver_read (dialog), "0 accepted, 0 rejected, 3 undecided");
  tg_assert_contains (driver_read (dialog), "count as staff: <b>Helper.");
  driver_click (dialog, "Reject");
  driver_click (dialog, "Accept Undecided");
  tg_assert_contains (driver_read (dialog), "2 accepted, 1 rejected, 0 undecided");
  driver_click (dialog, "Edit");
  type (driver_find (dialog, "GtkEntry"), "AE.*");
  driver_click (dialog, "Review…");

  dialog = driver_get_dialog (window);
  tg_assert_contains (driver_read (dialog), "\nCritical items\n+ Every item of AE\n");
  tg_assert_contains (driver_read (dialog),
                      "\nCritical item changed\nNot assessable → Findings\n+ 1 gained\n");
  g_assert_null (tg_snapshot_get_plan_text (get_snapshot (window)));
  type (driver_find (dialog, "comment"), "First plan");
  driver_click (dialog, "Apply");

  revision = &tg_plan_versions_get_current (tg_snapshot_get_plan_versions (get_snapshot (window)))
                  ->revision;
  g_assert_cmpstr (revision->text, ==,
                   "[items]\ncritical = AE.*\neligibility = IE.*\nsae_flag = AE.AESER\n");
  g_assert_cmpint (revision->origin, ==, TG_PLAN_DRAFTED);
  driver_click (window, "History");
  tg_assert_contains (driver_read (window), "\nFirst plan\n");
  tg_assert_contains (driver_read (window), "Edited by hand. The draft had: AE.AESER");
  driver_close_window (window);
}

static void
test_empty_draft (void)
{
  TgWindow *window = open_page (TRAIL);

  driver_click (window, "Draft Plan…");
  driver_click (driver_get_dialog (window), "Accept Undecided");
  driver_click (driver_get_dialog (window), "Review…");
  driver_click (driver_get_dialog (window), "Apply");
  driver_click (window, "Draft Plan…");
  tg_assert_contains (driver_read (driver_get_dialog (window)), "The files suggest nothing more");
  driver_click (driver_get_dialog (window), "Edit the Plan by Hand");
  tg_assert_contains (driver_read (window), "Items to watch");
  driver_close_window (window);
}

static void
test_many_items_and_sites (void)
{
  g_autoptr (GString) trail = g_string_new ("timestamp,site,subject,form,item,type,new_value\n");
  TgWindow *window;
  GtkWindow *picker;

  for (guint i = 0; i < 5000; i++)
    g_string_append_printf (trail, "2024-01-08T09:00:00Z,%u,S%u,F%u,I%04u,ITEM_VALUE_ENTERED,1\n",
                            1000 + i % 200, i % 200, i / 50, i);
  window = open_tab (trail->str, "Items");
  driver_click (window, "Choose…");
  picker = driver_get_dialog (window);
  g_assert_null (strstr (driver_read (picker), "I4999"));
  type (driver_find (picker, "search"), "i4999");
  gtk_check_button_set_active (driver_find (picker, "GtkCheckButton"), TRUE);
  type (driver_find (picker, "search"), "F7.I037*");
  tg_assert_contains (driver_read (picker), "\nF7.I037*\nMatches 10 in this study\n");
  gtk_check_button_set_active (driver_find (picker, "GtkCheckButton"), TRUE);
  tg_assert_contains (driver_read (picker), "through F7.I037*");
  driver_click (picker, "Done");

  driver_click (window, "Sites");
  type (driver_find (driver_find (window, "TgNameList"), "search"), "1199");
  driver_click (window, "Choose…");
  picker = driver_get_dialog (window);
  type (driver_find (picker, "search"), "tokyo");
  driver_click (picker, "Asia/Tokyo");
  tg_assert_contains (driver_read (window), "2 changes are not applied yet.");
  assert_applies (window, "[items]\ncritical = F99.I4999;F7.I037*\n\n[zones]\n1199 = Asia/Tokyo\n");
  driver_close_window (window);
}

static void
test_schedule_and_people (void)
{
  TgWindow *window = open_tab (TRAIL, "Schedule");
  GtkWidget *day = driver_find (window, "GtkEntry");

  type (day, "28");
  tg_assert_contains (driver_read (window),
                      "Visit schedule: V1. “28;” is not a visit's day and window");
  g_assert_true (gtk_widget_has_css_class (day, "error"));
  type (gtk_widget_get_next_sibling (gtk_widget_get_next_sibling (day)), "3");
  g_assert_false (gtk_widget_has_css_class (day, "error"));

  driver_click (window, "People");
  tg_assert_contains (driver_read (window), "\n<b>Helper\n");
  driver_click (window, "Other staff");
  driver_click (window, "Monitor");
  driver_click (window, "Monitor");
  driver_click (window, "Coordinator");
  assert_applies (window, "[schedule]\nV1 = 28;3\n\n[roles]\ncoordinator = <b>Helper\n");
  driver_close_window (window);
}

static void
test_switch_off (void)
{
  TgWindow *window = open_tab (TRAIL, "Checks");
  const TgCheck *check = tg_checks_find ("missing-reason");

  type (driver_find (driver_find (window, "TgNameList"), "search"), check->id);
  driver_click (window, check->title);
  gtk_switch_set_active (driver_find (window, "GtkSwitch"), FALSE);
  type (driver_find (window, "GtkEntry"), "No reason field");
  tg_assert_contains (driver_read (window), "\nOff\n");
  assert_applies (window, "[missing-reason]\noff = No reason field\n");
  g_assert_cmpint (
      tg_results_get_check (tg_snapshot_get_results (get_snapshot (window)), check)->status, ==,
      TG_CHECK_OFF);

  type (driver_find (driver_find (window, "TgNameList"), "search"), check->id);
  driver_click (window, check->title);
  gtk_switch_set_active (driver_find (window, "GtkSwitch"), TRUE);
  assert_applies (window, "");
  driver_close_window (window);
}

static void
test_threshold (void)
{
  TgWindow *window = open_tab (TRAIL, "Checks");
  GtkWidget *entry;

  type (driver_find (driver_find (window, "TgNameList"), "search"), "late-change");
  driver_click (window, tg_checks_find ("late-change")->title);
  entry = driver_find (
      gtk_widget_get_last_child (gtk_widget_get_first_child (driver_find (window, "AdwClamp"))),
      "GtkEntry");
  g_assert_cmpstr (gtk_entry_get_placeholder_text (GTK_ENTRY (entry)), ==, "90");
  type (entry, "soon");
  tg_assert_contains (driver_read (window), "“soon” is not a whole number");
  type (entry, "0");
  assert_applies (window, "[late-change]\ndays = 0\n");
  g_assert_cmpuint (tg_results_get_check (tg_snapshot_get_results (get_snapshot (window)),
                                          tg_checks_find ("late-change"))
                        ->n_findings,
                    ==, 1);
  driver_close_window (window);
}

static void
use_file (TgWindow *window, const char *action, const char *path)
{
  gtk_widget_activate_action (driver_find (window, "TgPlanPage"), action, "^ay", path);
}

static void
test_import_export_restore (void)
{
  TgWindow *window = open_tab (TRAIL, "Study");
  g_autofree char *bad = tg_test_write ("bad.ini", "[study]\nnome = A\n", -1);
  g_autofree char *good = tg_test_write ("good.ini", "# Ours\n[study]\nname = A\n", -1);
  g_autofree char *exported = NULL;

  use_file (window, "plan.import-file", bad);
  tg_assert_contains (driver_read (driver_get_dialog (window)), "bad.ini, line 2");
  driver_click (driver_get_dialog (window), "Cancel");
  type (driver_find (window, "GtkEntry"), "Dropped");
  use_file (window, "plan.import-file", good);
  tg_assert_contains (driver_read (driver_get_dialog (window)), "unapplied edits");
  driver_click (driver_get_dialog (window), "Apply");
  g_assert_cmpstr (gtk_editable_get_text (driver_find (window, "GtkEntry")), ==, "A");

  type (driver_find (window, "GtkEntry"), "B");
  assert_applies (window, "# Ours\n[study]\nname = B\n");
  use_file (window, "plan.export-file", bad);
  g_assert_true (g_file_get_contents (bad, &exported, NULL, NULL));
  g_assert_cmpstr (exported, ==, "# Ours\n[study]\nname = B\n");

  driver_click (window, "History");
  tg_assert_contains (driver_read (window), "\nStudy name\n− A\n+ B\n");
  gtk_widget_activate (GTK_WIDGET (gtk_list_box_get_row_at_index (
      driver_find (driver_find (window, "tab_stack"), "GtkListBox"), 1)));
  driver_click (window, "Restore…");
  driver_click (driver_get_dialog (window), "Apply");
  g_assert_cmpstr (tg_snapshot_get_name (get_snapshot (window)), ==, "A");
  g_assert_cmpuint (tg_snapshot_get_plan_versions (get_snapshot (window))->len, ==, 3);
  driver_close_window (window);
}

static void
test_edits_are_not_lost (void)
{
  TgWindow *window = open_tab (TRAIL, "Study");
  g_autofree char *delivered = tg_test_write ("plan.ini", "[items]\ncritical = AE.*\n", -1);
  g_autofree char *uri = g_filename_to_uri (delivered, NULL, NULL);
  const char *const dropped[] = { uri, NULL };

  type (driver_find (window, "GtkEntry"), "Mine");
  driver_add (window, delivered);
  driver_go (window, "events");
  gtk_window_close (GTK_WINDOW (window));
  driver_click (driver_get_dialog (window), "Keep Editing");
  assert_applies (window, "[items]\ncritical = AE.*\n\n[study]\nname = Mine\n");

  type (driver_find (window, "GtkEntry"), "Other");
  gtk_widget_activate_action (GTK_WIDGET (window), "win.open", "^as", dropped);
  driver_click (driver_get_dialog (window), "Keep Editing");
  g_assert_cmpstr (gtk_editable_get_text (driver_find (window, "GtkEntry")), ==, "Other");

  driver_activate (window, "win.close-case");
  g_assert_nonnull (tg_window_get_session (window));
  driver_click (driver_get_dialog (window), "Discard");
  g_assert_null (tg_window_get_session (window));
  driver_close_window (window);
}

TG_TEST_SUITE (argc, argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/plan-page/draft", test_draft);
  g_test_add_func ("/plan-page/empty-draft", test_empty_draft);
  g_test_add_func ("/plan-page/many-items-and-sites", test_many_items_and_sites);
  g_test_add_func ("/plan-page/schedule-and-people", test_schedule_and_people);
  g_test_add_func ("/plan-page/switch-off", test_switch_off);
  g_test_add_func ("/plan-page/threshold", test_threshold);
  g_test_add_func ("/plan-page/import-export-restore", test_import_export_restore);
  g_test_add_func ("/plan-page/edits-are-not-lost", test_edits_are_not_lost);
  return g_test_run ();
}
