/* The Findings page in the real window: the queue, reviewers' own findings, and coverage. */
#include "app/window-driver.h"

#include "app/widgets/tg-chart-area.h"
#include "app/widgets/tg-progress-dialog.h"
#include "case/queue/tg-queue-view.h"
#include "support/tg-test.h"

#define assert_shows(root, text) tg_assert_contains (driver_read (root), (text))
#define assert_hides(root, text) g_assert_null (strstr (driver_read (root), (text)))

#define CHECK "missing-reason"
#define PASSPHRASE "seven lamps on a quay"
#define HEADER "timestamp,site,subject,form,item,type,old_value,new_value,reason,user\n"
#define ENTRY(day, site, subject)                                                                  \
  "2024-01-" day "T09:00:00Z," site "," subject ",VS,HR,ITEM_VALUE_ENTERED,,70,,crc" site "\n"
#define CHANGE(day, site, subject, values)                                                         \
  "2024-01-" day "T10:00:00Z," site "," subject ",VS,HR,ITEM_VALUE_MODIFIED," values ",,crc" site  \
  "\n"
#define SUBJECT(day, site, subject)                                                                \
  ENTRY (day, site, subject) CHANGE (day, site, subject, "70,<b>71")

static TgWindow *
open_trail (void)
{
  static const char trail[] =
      HEADER SUBJECT ("08", "1", "S-1") SUBJECT ("09", "1", "S-2") SUBJECT ("10", "2", "S-3");
  g_autofree char *path = tg_test_write ("trail.csv", trail, -1);
  TgWindow *window = driver_new_window ();

  driver_open (window, path);
  driver_go (window, "findings");
  return window;
}

static const TgSnapshot *
get_snapshot (TgWindow *window)
{
  return tg_session_get_snapshot (tg_window_get_session (window));
}

static void
search (TgWindow *window, const char *words)
{
  g_autoptr (TgFilter) filter = tg_filter_new ();

  tg_filter_set_search (filter, words);
  tg_session_go (tg_window_get_session (window), NULL, filter);
}

/* The three findings of one check, whatever else the trail gives. */
static TgWindow *
open_queue (void)
{
  TgWindow *window = open_trail ();

  search (window, tg_checks_find (CHECK)->title);
  return window;
}

static void
choose (TgWindow *window, const char *name, guint position)
{
  gtk_drop_down_set_selected (driver_find (window, name), position);
}

static void
assert_at (TgWindow *window, const char *place, const char *subject)
{
  g_assert_cmpstr (gtk_label_get_text (driver_find (window, "place")), ==, place);
  assert_shows (driver_find (window, "detail"), subject);
}

static void
sign (TgWindow *window, const char *verdict)
{
  const gboolean is_first =
      tg_decisions_get_count (tg_snapshot_get_decisions (get_snapshot (window))) == 0;

  driver_click (driver_find (window, "TgQueuePane"), verdict);
  GtkWindow *dialog = driver_get_dialog (window);
  gtk_editable_set_text (driver_find (dialog, "comment"), "Seen in the source");
  gtk_editable_set_text (driver_find (dialog, "passphrase"), PASSPHRASE);
  if (is_first)
    {
      gtk_editable_set_text (driver_find (dialog, "signer_id"), "monitor");
      gtk_editable_set_text (driver_find (dialog, "printed_name"), "Site Monitor");
      gtk_editable_set_text (driver_find (dialog, "repeated"), PASSPHRASE);
    }
  driver_activate (dialog, "dialog.sign");
}

static void
accept_entry (TgWindow *window, const char *text)
{
  GtkWindow *dialog = driver_get_dialog (window);

  gtk_editable_set_text (driver_find (dialog, "text"), text);
  driver_activate (dialog, "dialog.accept");
}

static void
test_work_through (void)
{
  TgWindow *window = open_queue ();
  GtkWidget *pane = driver_find (window, "TgQueuePane");

  assert_at (window, "1 of 3", "S-1");
  assert_shows (driver_find (window, "detail"), "<b>71");
  assert_shows (driver_find (window, "detail"), tg_checks_find (CHECK)->description);
  driver_activate (pane, "queue.previous");
  driver_activate (pane, "queue.next");
  assert_at (window, "2 of 3", "S-2");

  sign (window, "Explained");
  assert_at (window, "2 of 2", "S-3");
  assert_shows (window, "1 of 3 episodes decided");

  driver_click (window, "Select All");
  assert_at (window, "2 of 2 selected", "2 episodes selected");
  sign (window, "Issue");
  assert_shows (window, "Nothing Left to Review");
  const TgDecisions *decisions = tg_snapshot_get_decisions (get_snapshot (window));
  g_assert_cmpuint (tg_decisions_get_count (decisions), ==, 3);
  g_assert_true (tg_decisions_get (decisions, 1)->entry == tg_decisions_get (decisions, 2)->entry);
  g_assert_cmpint (tg_decisions_get (decisions, 2)->verdict, ==, TG_VERDICT_ISSUE);

  /* Where decided findings stay in the list, a decision still moves on. */
  driver_click (window, "Show Any Status");
  sign (window, "No Issue");
  assert_at (window, "2 of 3", "S-2");
  driver_activate (pane, "queue.previous");
  assert_shows (driver_find (window, "detail"), "Superseded");
  driver_close_window (window);
}

static void
test_passphrase_each_time (void)
{
  TgWindow *window = open_queue ();
  GtkWindow *dialog;

  sign (window, "Explained");
  driver_click (driver_find (window, "TgQueuePane"), "Issue");
  dialog = driver_get_dialog (window);
  g_assert_cmpstr (gtk_editable_get_text (driver_find (dialog, "passphrase")), ==, "");
  gtk_editable_set_text (driver_find (dialog, "comment"), "Not in the source");
  gtk_editable_set_text (driver_find (dialog, "passphrase"), "not the passphrase");
  driver_activate (dialog, "dialog.sign");
  assert_shows (dialog, "That is not the passphrase");
  g_assert_cmpuint (tg_decisions_get_count (tg_snapshot_get_decisions (get_snapshot (window))), ==,
                    1);
  gtk_window_destroy (dialog);
  driver_close_window (window);
}

static void
test_groups_and_events (void)
{
  TgWindow *window = open_queue ();
  TgSession *session = tg_window_get_session (window);

  choose (window, "grouping_choice", TG_GROUP_BY_SITE + 1);
  assert_shows (driver_find (window, "group_choice"), "All (3)");
  choose (window, "group_choice", 2);
  assert_shows (driver_find (window, "group_choice"), "2 (1)");
  assert_at (window, "1 of 1", "S-3");

  driver_click (window, "Open in Events");
  g_assert_cmpstr (tg_session_get_page (session), ==, "events");
  g_assert_cmpuint (tg_session_get_rows (session)->len, ==, 1);
  g_assert_cmpuint (g_array_index (tg_session_get_rows (session), TgRow, 0), ==, 5);
  tg_session_step (session, -1);
  assert_at (window, "1 of 1", "S-3");

  /* A group that is done gives way to the next. */
  sign (window, "No Issue");
  assert_at (window, "1 of 2", "S-1");
  tg_session_add_filter (session, TG_COLUMN_SITE, "9", FALSE);
  assert_shows (window, "No Findings in Scope");
  driver_close_window (window);
}

static void
test_delivery (void)
{
  static const char later[] =
      HEADER CHANGE ("11", "1", "S-1", "<b>71,72") SUBJECT ("12", "2", "S-4");
  g_autofree char *path = tg_test_write ("later.csv", later, -1);
  TgWindow *window = open_queue ();

  sign (window, "Explained");
  driver_add (window, path);
  driver_go (window, "findings");
  search (window, tg_checks_find (CHECK)->title);
  choose (window, "show_choice", TG_SHOW_NEW);
  assert_at (window, "1 of 1", "S-4");
  assert_shows (driver_find (window, "list"), "\nNew\n");
  choose (window, "show_choice", TG_SHOW_CHANGED);
  assert_at (window, "1 of 1", "S-1");
  assert_shows (driver_find (window, "detail"), "Review it again");
  assert_shows (driver_find (window, "detail"), "Seen in the source");
  driver_close_window (window);
}

static char *
write_habit (const char *name, guint first, guint end)
{
  g_autoptr (GString) text = g_string_new (HEADER);

  for (guint day = first; day < end; day++)
    g_string_append_printf (text, SUBJECT ("%02u", "1", "H-%u"), day, day, day, day);
  g_string_append (text, first == 1 ? SUBJECT ("14", "2", "S-9") : "");
  return tg_test_write (name, text->str, -1);
}

static const TgQueue *
get_queue (TgWindow *window)
{
  return tg_snapshot_get_queue (get_snapshot (window));
}

/* Twelve changes without a reason by one user, and one by another. */
static TgWindow *
open_habit (void)
{
  g_autofree char *path = write_habit ("habit.csv", 1, 13);
  TgWindow *window = driver_new_window ();

  driver_open (window, path);
  driver_go (window, "findings");
  g_assert_cmpuint (tg_queue_get_n_episodes (get_queue (window)), ==, 2);
  return window;
}

static void
test_episode_in_parts (void)
{
  g_autofree char *later = write_habit ("later.csv", 13, 16);
  TgWindow *window = open_habit ();

  assert_at (window, "1 of 2", "On 12 of 12 changed fields (100%)");
  assert_shows (window, "One signature covers its 12 findings.");
  driver_click (window, "Decide in Parts");
  assert_at (window, "1 of 12", "H-1 ");
  sign (window, "Issue");
  assert_at (window, "1 of 11", "H-2 ");
  driver_press (window, "Escape");
  assert_at (window, "1 of 2", "Signing covers the 11 findings of 12 that wait.");
  assert_shows (window, "0 of 2 episodes decided");

  sign (window, "Explained");
  assert_at (window, "1 of 1", "S-9");
  const TgDecisions *decisions = tg_snapshot_get_decisions (get_snapshot (window));
  g_assert_cmpuint (tg_decisions_get_count (decisions), ==, 12);
  g_assert_false (tg_decisions_get (decisions, 0)->is_superseded);
  g_assert_true (tg_decisions_get (decisions, 1)->entry == tg_decisions_get (decisions, 11)->entry);
  sign (window, "No Issue");
  driver_click (window, "Close Out the Review");
  g_assert_cmpstr (tg_session_get_page (tg_window_get_session (window)), ==, "decisions");

  driver_add (window, later);
  driver_go (window, "findings");
  assert_at (window, "1 of 1", "It has grown by 3 findings since it was decided.");
  assert_shows (driver_find (window, "list"), "3 of 15 findings to review");

  /* Once its last finding is decided, the episode closes. */
  driver_click (window, "Decide in Parts");
  driver_click (window, "Select All");
  assert_at (window, "3 of 3 selected", "3 findings selected");
  sign (window, "Explained");
  assert_shows (window, "Nothing Left to Review");
  driver_close_window (window);
}

static void
show_episode (TgWindow *window, const char *id)
{
  gtk_widget_activate_action (driver_find (window, "TgFindingsPage"), "findings.show-episode", "s",
                              id);
  driver_settle ();
}

static void
test_episode_and_scope (void)
{
  TgWindow *window = open_habit ();
  TgSession *session = tg_window_get_session (window);
  const GPtrArray *episodes = tg_queue_get_episodes (get_queue (window));
  const TgEpisode *habit = episodes->pdata[0], *lone = episodes->pdata[1];

  tg_session_add_filter (session, TG_COLUMN_SUBJECT, "H-3", FALSE);
  assert_at (window, "1 of 1", "11 of them lie outside the scope.");
  driver_click (window, "Decide in Parts");
  assert_at (window, "1 of 1", "H-3 ");

  show_episode (window, lone->id);
  assert_at (window, "2 of 2", "S-9");
  g_assert_true (tg_filter_is_empty (tg_session_get_filter (session)));
  show_episode (window, ((const TgQueueItem *) habit->items->pdata[4])->finding->id);
  assert_at (window, "5 of 12", "H-5 ");
  driver_click (driver_find (window, "detail"), "crc1");
  g_assert_cmpstr (tg_session_get_page (session), ==, "profile");
  driver_close_window (window);
}

static void
test_signal (void)
{
  g_autoptr (GString) text = g_string_new ("USUBJID,SITEID,PARAMCD,AVISITN,AVISIT,AVAL\n");
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  TgWindow *window = driver_new_window ();

  /* Site 3 rounds to fives. */
  for (int row = 0; row < 12 * 8 * 6; row++)
    {
      const int site = row / 48, value = g_rand_int_range (random, 100, 160);

      g_string_append_printf (text, "%d-%d,%d,SYSBP,%d,V%d,%d\n", site, row / 6, site, row % 6,
                              row % 6, site == 3 ? value / 5 * 5 : value);
    }
  g_autofree char *path = tg_test_write ("advs.csv", text->str, -1);
  driver_open (window, path);
  driver_go (window, "findings");
  assert_shows (driver_find (window, "list"), "· Site 3");
  g_assert_nonnull (
      tg_chart_area_get_chart (driver_find (driver_find (window, "detail"), "TgChartArea")));
  driver_click (window, "Open in Patterns");
  g_assert_cmpstr (tg_session_get_page (tg_window_get_session (window)), ==, "patterns");
  driver_close_window (window);
}

static void
test_raise (void)
{
  TgWindow *window = open_trail ();

  driver_go (window, "events");
  gtk_widget_activate_action (driver_find (driver_find (window, "table"), "GtkColumnListView"),
                              "list.select-item", "(ubb)", 2, FALSE, TRUE);
  driver_click (window, "Raise Finding…");
  accept_entry (window, " ");
  assert_shows (driver_get_dialog (window), "Say in the summary");
  accept_entry (window, "Copied <values>");

  driver_go (window, "findings");
  search (window, "copied");
  assert_at (window, "1 of 1", "Copied <values>");
  assert_shows (driver_find (window, "detail"), "3 events");
  assert_shows (driver_find (window, "detail"), "Raised by");
  driver_close_window (window);
}

static void
test_saved_check (void)
{
  TgWindow *window = open_trail ();

  tg_session_add_filter (tg_window_get_session (window), TG_COLUMN_SITE, "1", FALSE);
  driver_click (window, "Save as Check…");
  accept_entry (window, "Watched & <b>");
  search (window, "watched");
  assert_at (window, "1 of 2", "also flagged as: Change without a reason");
  driver_click (window, "Decide in Parts");
  assert_at (window, "1 of 1", "site = 1; one per field");
  sign (window, "Follow Up");

  driver_click (window, "Coverage");
  GtkListBox *topics = driver_find (window, "topics");
  gtk_list_box_select_row (topics, gtk_list_box_get_row_at_index (topics, 1));
  driver_click (window, "Retire…");
  accept_entry (window, "The site has closed");
  assert_shows (window, "The site has closed");

  driver_click (window, "Queue");
  choose (window, "show_choice", TG_SHOW_LAPSED);
  assert_at (window, "1 of 1", "S-1");
  assert_shows (driver_find (window, "detail"), "No longer found · Follow up");
  driver_close_window (window);
}

static void
keep_text (GObject *clipboard, GAsyncResult *result, gpointer text)
{
  *(char **) text = gdk_clipboard_read_text_finish (GDK_CLIPBOARD (clipboard), result, NULL);
}

static void
test_coverage (void)
{
  TgWindow *window = open_trail ();
  g_autofree char *copied = NULL;

  driver_activate (driver_find (window, "TgFindingsPage"), "findings.coverage");
  assert_shows (driver_find (window, "topics"), "\n5.2\n");
  assert_shows (driver_find (window, "topics"), "\nNot assessable\n");
  assert_shows (driver_find (window, "detail"), "Ask for lock events");
  assert_hides (driver_find (window, "detail"), tg_need_get_request (TG_NEED_VALUES));

  driver_click (window, "Copy List");
  gdk_clipboard_read_text_async (gtk_widget_get_clipboard (GTK_WIDGET (window)), NULL, keep_text,
                                 &copied);
  while (copied == NULL)
    g_main_context_iteration (NULL, TRUE);
  tg_assert_contains (copied, "Ask for lock events");
  driver_close_window (window);
}

/* With a @button of the Decisions page, or in a dialog that is open. Sets the entry called @field.
 */
static void
sign_on_page (TgWindow *window, const char *button, const char *field, const char *text)
{
  if (button != NULL)
    driver_click (driver_find (window, "TgDecisionsPage"), button);
  GtkWindow *dialog = driver_get_dialog (window);
  if (button != NULL)
    gtk_editable_set_text (driver_find (dialog, "comment"), "Agreed at the visit");
  if (field != NULL)
    gtk_editable_set_text (driver_find (dialog, field), text);
  gtk_editable_set_text (driver_find (dialog, "passphrase"), PASSPHRASE);
  driver_activate (dialog, "dialog.sign");
}

static void
test_actions_to_seal (void)
{
  g_autofree char *seal = tg_test_scratch_path ("seal.zip");
  TgWindow *window = open_trail ();

  sign (window, "Issue");
  driver_go (window, "decisions");
  sign_on_page (window, "Update Actions…", "due", "2020-01-31");
  assert_shows (driver_get_dialog (window), "has already passed");
  driver_activate (driver_get_dialog (window), "dialog.sign");
  assert_shows (window, "Overdue");
  sign_on_page (window, "Approve…", NULL, NULL);
  assert_shows (driver_get_dialog (window), "A second person must approve");
  gtk_window_destroy (driver_get_dialog (window));

  gtk_stack_set_visible_child_name (driver_find (driver_find (window, "TgDecisionsPage"), "tabs"),
                                    "sign-off");
  driver_settle ();
  sign_on_page (window, "Sign Off a Period…", "to", "2024-01-09");
  assert_shows (window, "Up to 2024-01-09");

  gtk_widget_activate_action (driver_find (window, "TgDecisionsPage"), "decisions.seal", "^ay",
                              seal);
  sign_on_page (window, NULL, NULL, NULL);
  driver_close_window (window);
  window = driver_new_window ();
  driver_open (window, seal);
  assert_shows (window, "The seal is verified.");
  driver_go (window, "decisions");
  assert_shows (window, "Overdue");
  driver_click (window, "Verify Case");
  assert_shows (driver_get_dialog (window), "every signature is valid");
  assert_shows (driver_get_dialog (window), "None of that chain’s later entries is signed.");
  driver_click (driver_get_dialog (window), "Close");
  driver_close_window (window);
}

static void
hand_over (TgWindow *window, const char *action, const char *path)
{
  driver_go (window, "decisions");
  gtk_widget_activate_action (driver_find (window, "TgDecisionsPage"), action, "^ay", path);
  driver_settle ();
}

static void
assert_message (TgWindow *window, const char *text)
{
  assert_shows (driver_get_dialog (window), text);
  gtk_window_destroy (driver_get_dialog (window));
}

/* A seal's restored copy merges the log; a case of its own, of the same trail, cites it. */
static void
test_merge_and_cite (void)
{
  g_autofree char *seal = tg_test_scratch_path ("seal.zip");
  g_autofree char *log = tg_test_scratch_path ("visit.tglog");
  g_autofree char *trail = tg_test_scratch_path ("trail.csv");
  g_autofree char *moved = tg_test_scratch_path ("moved.csv");
  TgWindow *window = open_queue ();

  sign (window, "Explained");
  hand_over (window, "decisions.seal", seal);
  sign_on_page (window, NULL, NULL, NULL);
  driver_go (window, "findings");
  sign (window, "Issue");
  hand_over (window, "decisions.export", log);

  driver_open (window, seal);
  hand_over (window, "decisions.take-in", log);
  assert_message (window, "New decisions: 1.");
  g_assert_cmpuint (tg_decisions_get_count (tg_snapshot_get_decisions (get_snapshot (window))), ==,
                    2);

  g_assert_cmpint (rename (trail, moved), ==, 0);
  driver_open (window, moved);
  hand_over (window, "decisions.take-in", log);
  gtk_editable_set_text (driver_find (driver_get_dialog (window), "signer_id"), "monitor");
  sign_on_page (window, NULL, NULL, NULL);
  assert_message (window, "New decisions: 2.");
  assert_shows (window, "Explained");
  driver_close_window (window);
}

static gboolean
work_until_cancelled (gpointer job, const TgProgress *progress, GError **error)
{
  while (tg_progress_step (progress, "Hashing <trail>.csv", 0.5, error))
    g_usleep (1000);
  return FALSE;
}

static void
note_cancellation (gpointer owner, gpointer was_cancelled, const GError *error)
{
  *(gboolean *) was_cancelled = g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static void
keep (gpointer job)
{
}

static void
test_slow_hand_over (void)
{
  static const TgWork work = { work_until_cancelled, note_cancellation, NULL, keep };
  GListModel *windows = gtk_window_get_toplevels ();
  TgWindow *window = driver_new_window ();
  const guint n_windows = g_list_model_get_n_items (windows);
  gboolean was_cancelled = FALSE;

  tg_progress_dialog_run (&work, GTK_WIDGET (window), &was_cancelled, "Verifying");
  g_autoptr (GtkWidget) dialog = g_list_model_get_item (windows, n_windows);
  /* The driver would wait for the work to end, so this goes to the widgets itself. */
  GtkWidget *bar = gtk_widget_get_prev_sibling (
      gtk_widget_get_last_child (adw_window_get_content (ADW_WINDOW (dialog))));
  while (!gtk_widget_get_mapped (dialog)
         || gtk_progress_bar_get_fraction (GTK_PROGRESS_BAR (bar)) == 0)
    g_main_context_iteration (NULL, TRUE);
  gtk_window_close (GTK_WINDOW (dialog));
  driver_settle ();
  g_assert_true (was_cancelled);
  g_assert_cmpuint (g_list_model_get_n_items (windows), ==, n_windows);
  driver_close_window (window);
}

TG_TEST_SUITE (argc, argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/findings-page/work-through", test_work_through);
  g_test_add_func ("/findings-page/passphrase-each-time", test_passphrase_each_time);
  g_test_add_func ("/findings-page/groups-and-events", test_groups_and_events);
  g_test_add_func ("/findings-page/delivery", test_delivery);
  g_test_add_func ("/findings-page/episode-in-parts", test_episode_in_parts);
  g_test_add_func ("/findings-page/episode-and-scope", test_episode_and_scope);
  g_test_add_func ("/findings-page/signal", test_signal);
  g_test_add_func ("/findings-page/merge-and-cite", test_merge_and_cite);
  g_test_add_func ("/findings-page/slow-hand-over", test_slow_hand_over);
  g_test_add_func ("/findings-page/raise", test_raise);
  g_test_add_func ("/findings-page/saved-check", test_saved_check);
  g_test_add_func ("/findings-page/coverage", test_coverage);
  g_test_add_func ("/findings-page/actions-to-seal", test_actions_to_seal);
  return g_test_run ();
}
