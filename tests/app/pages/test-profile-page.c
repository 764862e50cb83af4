/* The reviewer's three questions, asked of the real window from the Overview. */
#include "app/widgets/tg-chart-view.h"
#include "app/widgets/tg-table-view.h"
#include "app/window-driver.h"
#include "case/review/tg-case-workflow.h"
#include "report/charts/tg-score-matrix.h"
#include "support/tg-test.h"

#define assert_shows(root, text) tg_assert_contains (driver_read (root), (text))

/* Three sites of four subjects. At North, "nora" changes half of all fields and signs a form. */
static TgWindow *
open_sites (void)
{
  static const char *const sites[] = { "East", "North", "West" }, *const users[] = { "ed", "nora",
                                                                                     "walt" };
  g_autoptr (GString) text =
      g_string_new ("timestamp,site,subject,visit,form,item,type,new_value,reason,user\n"
                    "2024-02-20T09:00:00Z,North,S4,Day 1,VS,,DATA_SIGNED,,,nora\n"
                    "2024-02-21T09:00:00Z,North,S4,Day 1,VS,I9,ITEM_VALUE_DELETED,,,nora\n");
  g_autofree char *path = NULL;
  TgWindow *window = driver_new_window ();

  for (guint i = 0; i < 120; i++)
    {
      g_string_append_printf (text,
                              "2024-01-10T09:00:00Z,%s,S%u,Day 1,VS,I%u,ITEM_VALUE_ENTERED,1,,%s\n",
                              sites[i / 40], i / 10, i % 10, users[i / 40]);
      if (i % 10 < (i / 40 == 1 ? 5 : 0))
        g_string_append_printf (
            text, "2024-01-12T09:00:00Z,%s,S%u,Day 1,VS,I%u,ITEM_VALUE_MODIFIED,2,Slip,%s\n",
            sites[i / 40], i / 10, i % 10, users[i / 40]);
    }
  path = tg_test_write ("sites.csv", text->str, -1);
  driver_open (window, path);
  return window;
}

static void
assert_profile (TgWindow *window, TgColumn column, const char *key)
{
  TgColumn shown;

  driver_settle ();
  g_assert_cmpstr (tg_session_get_profile (tg_window_get_session (window), &shown), ==, key);
  g_assert_cmpint (shown, ==, column);
}

static void
type_search (TgWindow *window, const char *text)
{
  GtkWidget *entry = driver_find (window, "search");

  gtk_widget_grab_focus (entry);
  gtk_editable_set_text (GTK_EDITABLE (entry), text);
  g_signal_emit_by_name (entry, "search-changed");
  driver_settle ();
}

static void
test_which_site (void)
{
  TgWindow *window = open_sites ();
  TgSession *session = tg_window_get_session (window);

  driver_click (driver_find (window, "TgRankingView"), "North");
  assert_shows (window, "\nSite North\n");
  assert_shows (window, "\nWhy It Ranks 1 of 3\n");
  assert_shows (window, "Changes 52.5% of its fields, against 0% elsewhere.");
  assert_shows (window, "No review has been signed off yet");
  driver_click (window, "Prepare Visit");
  assert_shows (window, "\nS4\nDay 1\nVS\nI9\nDeleted: 1\n");

  /* Back and Forward return to the tab. */
  driver_click (window, "Printable List…");
  assert_shows (window, "Site: North");
  tg_assert_contains (driver_read (gtk_list_box_get_selected_row (driver_find (window, "kinds"))),
                      "Source Check List");
  driver_activate (window, "win.back");
  assert_shows (window, "to check against the source");
  driver_activate (window, "win.back");
  g_assert_cmpstr (tg_session_get_page (session), ==, "overview");
  g_assert_false (tg_session_can_step (session, -1));
  driver_close_window (window);
}

static void
test_what_happened (void)
{
  TgWindow *window = open_sites ();
  TgSession *session = tg_window_get_session (window);

  type_search (window, "s4");
  driver_press (window, "Return");
  assert_profile (window, TG_COLUMN_SUBJECT, "S4");
  assert_shows (window,
                "\nSigned: Day 1 › VS\nnora\n2024-02-21\nDeleted: Day 1 › VS\nI9: 1\nFinding");
  driver_click (window, "Deleted: Day 1 › VS");
  g_assert_cmpuint (tg_session_get_rows (session)->len, ==, 1);
  driver_activate (window, "win.back");
  driver_click (window, "Casebook");
  assert_shows (window, "Values: 9 entered, 1 deleted.");

  /* The name was no search, so Back does not return to one. */
  driver_activate (window, "win.back");
  g_assert_null (tg_session_get_filter (session)->search);
  g_assert_false (tg_session_can_step (session, -1));

  gtk_menu_button_popup (GTK_MENU_BUTTON (gtk_widget_get_next_sibling (
      gtk_widget_get_first_child (driver_find (window, "study_tiles")))));
  driver_click (window, "S7");
  assert_profile (window, TG_COLUMN_SUBJECT, "S7");
  driver_close_window (window);
}

static void
test_what_did_they_do (void)
{
  TgWindow *window = open_sites ();

  driver_click (window, "By User");
  driver_click (driver_find (window, "TgRankingView"), "nora");
  assert_shows (window, "\nWhat They Did\nEntered\n40\nChanged\n20\n");
  assert_shows (window, "The case has no training table");
  driver_click (driver_find (window, "stack"), "Changed");
  g_assert_cmpuint (tg_session_get_rows (tg_window_get_session (window))->len, ==, 20);
  driver_activate (window, "win.back");
  driver_click (window, "Signatures");
  assert_shows (window, "\n2024-02-20 09:00:00\nNorth\nS4\n");
  driver_close_window (window);
}

static void
test_search_goes_on (void)
{
  TgWindow *window = open_sites ();
  TgSession *session = tg_window_get_session (window);

  type_search (window, "nor");
  assert_shows (driver_find (window, "TgNameOffers"), "\nNorth\nSite\nnora\nUser\n");
  driver_press (window, "Return");
  g_assert_cmpstr (tg_session_get_page (session), ==, "overview");
  g_assert_cmpstr (tg_session_get_filter (session)->search, ==, "nor");

  type_search (window, "no");
  driver_press (window, "Down");
  driver_press (window, "Down");
  driver_press (window, "Return");
  assert_profile (window, TG_COLUMN_USER, "nora");

  tg_session_show_profile (session, TG_COLUMN_SITE, "<b>South");
  assert_shows (window, "No event or table of this case names “<b>South”.");
  driver_close_window (window);
}

static void
test_names_are_links (void)
{
  TgWindow *window = open_sites ();
  g_autoptr (GPtrArray) widgets = NULL;

  driver_go (window, "scorecards");
  g_signal_emit_by_name (driver_find (window, "TgChartArea"), "mark-activated",
                         tg_score_matrix_get_id (0, TG_MATRIX_NAME));
  assert_profile (window, TG_COLUMN_SITE, "North");

  driver_go (window, "overview");
  gtk_widget_grab_focus (GTK_WIDGET (tg_chart_view_get_area (driver_find (window, "users"))));
  g_signal_emit_by_name (tg_chart_view_get_area (driver_find (window, "users")), "menu-wanted", 0);
  driver_activate (driver_find (window, "users"), "mark.profile");
  assert_profile (window, TG_COLUMN_USER, "nora");

  /* By keyboard, through the menu of a table's row. */
  driver_go (window, "events");
  tg_table_view_select (driver_find (window, "TgTableView"), 0);
  gtk_widget_grab_focus (driver_find_selected_row (driver_find (window, "TgTableView")));
  driver_activate (driver_find (window, "GtkColumnView"), "keys.menu");
  widgets = driver_list (window);
  for (guint i = 0; i < widgets->len; i++)
    if (g_strcmp0 (gtk_widget_get_tooltip_text (widgets->pdata[i]), "Open the Profile of S0") == 0)
      g_signal_emit_by_name (widgets->pdata[i], "clicked");
  g_clear_pointer (&widgets, g_ptr_array_unref);
  assert_profile (window, TG_COLUMN_SUBJECT, "S0");
  driver_close_window (window);
}

static void
test_overdue_issue_is_next (void)
{
  TgWindow *window = open_sites ();
  TgSession *session = tg_window_get_session (window);
  const TgQueue *queue = tg_snapshot_get_queue (tg_session_get_snapshot (session));
  g_autoptr (TgIdentity) signer =
      tg_test_create_identity ("dm", "Data Manager", "a long passphrase");
  g_autoptr (GPtrArray) ids = g_ptr_array_new_null_terminated (1, NULL, TRUE);
  const TgRuling ruling = { TG_VERDICT_ISSUE, "No source",
                            .capa.fields = {
                                [TG_CAPA_OWNER] = "Monitor", [TG_CAPA_DUE] = "2020-01-31" } };

  for (guint i = 0; i < tg_queue_get_count (queue); i++)
    g_ptr_array_add (ids, tg_queue_get (queue, i)->finding->id);
  g_assert_true (tg_case_sign_ruling (tg_session_get_case (session),
                                      tg_session_get_snapshot (session),
                                      (const char *const *) ids->pdata, signer, &ruling, NULL));
  tg_session_reload (session);
  assert_shows (driver_find (window, "priorities"), "\nStep 2 of 5\n");
  assert_shows (driver_find (window, "priorities"), "\nOverdue\n");
  driver_click (driver_find (window, "TgRankingView"), "North");
  assert_shows (window, "\nIssue · Monitor · No source\n2020-01-31, overdue\n");
  driver_activate (window, "win.back");
  driver_click (window, "Overdue");
  g_assert_cmpstr (tg_session_get_page (session), ==, "decisions");
  g_assert_cmpstr (tg_session_get_tab (session), ==, "close-out");
  driver_close_window (window);
}

static void
test_sdtm_alone (void)
{
  g_autofree char *dm = tg_test_write ("sdtm/dm.csv",
                                       "STUDYID,DOMAIN,USUBJID,SITEID,RFSTDTC\n"
                                       "S,DM,S-1,701,2024-01-10\nS,DM,S-2,702,2024-01-11\n",
                                       -1);
  g_autofree char *ae = tg_test_write ("sdtm/ae.csv",
                                       "STUDYID,DOMAIN,USUBJID,AETERM,AESER,AESTDTC,AEREL\n"
                                       "S,AE,S-1,STROKE,Y,2024-03-04,PROBABLE\n",
                                       -1);
  g_autofree char *folder = g_path_get_dirname (dm);
  TgWindow *window = driver_new_window ();

  g_assert_nonnull (ae);
  driver_open (window, folder);
  assert_shows (window, "Adverse Events by Site");
  g_assert_null (strstr (driver_read (window), "Change rate"));
  type_search (window, "S-1");
  driver_press (window, "Return");
  driver_click (window, "Serious adverse event: STROKE");
  assert_shows (window, "\nPROBABLE\n");
  driver_click (window, "701");
  assert_profile (window, TG_COLUMN_SITE, "701");
  driver_close_window (window);
}

TG_TEST_SUITE (argc, argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/profile-page/which-site-to-visit", test_which_site);
  g_test_add_func ("/profile-page/what-happened-to-a-subject", test_what_happened);
  g_test_add_func ("/profile-page/what-a-user-did", test_what_did_they_do);
  g_test_add_func ("/profile-page/search-goes-on", test_search_goes_on);
  g_test_add_func ("/profile-page/names-are-links", test_names_are_links);
  g_test_add_func ("/profile-page/overdue-issue-is-next", test_overdue_issue_is_next);
  g_test_add_func ("/profile-page/sdtm-alone", test_sdtm_alone);
  return g_test_run ();
}
