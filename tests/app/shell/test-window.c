/* The real window, from a package to a signed decision, and each way that opening can go wrong. */
#include "app/window-driver.h"

#include "app/widgets/tg-chart-view.h"
#include "app/widgets/tg-table-view.h"
#include "case/handover/tg-case-verify.h"
#include "support/tg-test.h"

#include <archive.h>
#include <archive_entry.h>

#define assert_shows(root, text) tg_assert_contains (driver_read (root), (text))
#define assert_hides(root, text) g_assert_null (strstr (driver_read (root), (text)))

#define HEADER "timestamp,site,subject,form,item,type,old_value,new_value,reason,user\n"

static const char trail_csv[] =
    HEADER "2024-01-10T09:00:00Z,101,001,DM,BIRTH,ITEM_VALUE_ENTERED,,01 JAN 1980,,crc.101\n"
           "2024-01-11T09:00:00Z,102,002,DM,BIRTH,ITEM_VALUE_ENTERED,,<b>05 MAY & 1975,,crc.102\n"
           "2024-02-12T10:30:00Z,101,001,DM,BIRTH,ITEM_VALUE_MODIFIED,01 JAN 1980,01 JAN "
           "1990,Typing slip,crc.101\n"
           "2024-03-01T08:00:00Z,102,002,DM,BIRTH,ITEM_VALUE_DELETED,<b>05 MAY & 1975,,,crc.102\n";

static char *
write_zip (const char *member, const char *contents)
{
  char *path = tg_test_scratch_path ("delivery.zip");
  struct archive *zip = archive_write_new ();
  struct archive_entry *entry = archive_entry_new ();

  archive_write_set_format_zip (zip);
  g_assert_cmpint (archive_write_open_filename (zip, path), ==, ARCHIVE_OK);
  archive_entry_set_pathname (entry, member);
  archive_entry_set_mode (entry, AE_IFREG | 0644);
  archive_write_header (zip, entry);
  archive_write_data (zip, contents, strlen (contents));
  archive_entry_free (entry);
  g_assert_cmpint (archive_write_free (zip), ==, ARCHIVE_OK);
  return path;
}

static TgWindow *
open_text (const char *name, const char *contents)
{
  g_autofree char *path = tg_test_write (name, contents, -1);
  TgWindow *window = driver_new_window ();

  driver_open (window, path);
  return window;
}

static guint
count_scope (TgWindow *window)
{
  return tg_session_get_rows (tg_window_get_session (window))->len;
}

static void
select_event (TgWindow *window, const char *old_value, const char *new_value)
{
  TgSession *session = tg_window_get_session (window);
  const TgTrail *trail = tg_session_get_trail (session);
  const GArray *rows = tg_session_get_rows (session);

  for (guint i = 0; i < rows->len; i++)
    {
      const TgRow row = g_array_index (rows, TgRow, i);

      if (g_strcmp0 (tg_trail_get_text (trail, row, TG_COLUMN_OLD_VALUE), old_value) == 0
          && g_strcmp0 (tg_trail_get_text (trail, row, TG_COLUMN_NEW_VALUE), new_value) == 0)
        {
          tg_session_show_row (session, row);
          return;
        }
    }
  g_assert_not_reached ();
}

static void
sign_selected_finding (TgWindow *window)
{
  driver_click (window, "Follow Up");

  GtkWindow *dialog = driver_get_dialog (window);
  gtk_editable_set_text (driver_find (dialog, "comment"), "Ask the site for its source <notes>");
  gtk_editable_set_text (driver_find (dialog, "signer_id"), "monitor");
  gtk_editable_set_text (driver_find (dialog, "printed_name"), "Site Monitor");
  gtk_editable_set_text (driver_find (dialog, "passphrase"), "seven lamps on a quay");
  gtk_editable_set_text (driver_find (dialog, "repeated"), "seven lamps on a quay");
  driver_activate (dialog, "dialog.sign");
}

static void
assert_shows_decision (TgWindow *window)
{
  driver_go (window, "decisions");
  assert_shows (window, "Site Monitor");
  assert_shows (window, "Reviewed");
  assert_shows (window, "Ask the site for its source <notes>");
}

/* @original is a part of the change's record in @contents. */
static void
review_package (const char *member, const char *contents, const char *tiles, const char *original)
{
  g_autofree char *zip = write_zip (member, contents);
  TgWindow *window = driver_new_window ();

  assert_hides (window, "Recent Cases");
  driver_open (window, zip);
  assert_shows (window, tiles);

  driver_go (window, "events");
  driver_click (window, "Changes");
  select_event (window, "01 JAN 1980", "01 JAN 1990");
  GtkWidget *detail = driver_find (window, "TgEventDetail");
  assert_shows (driver_find (detail, "summary"), "\n01 JAN 1980\n");
  assert_shows (driver_find (detail, "summary"), "\n01 JAN 1990\n");
  assert_shows (driver_find (detail, "history"), "Entered");
  driver_click (detail, "Original");
  assert_shows (driver_find (detail, "original"), original);

  driver_activate (driver_find (window, "TgScopeBar"), "scope.clear");
  driver_go (window, "findings");
  sign_selected_finding (window);
  assert_shows_decision (window);

  g_autofree char *name =
      g_strdup (tg_snapshot_get_name (tg_session_get_snapshot (tg_window_get_session (window))));
  driver_close_window (window);
  window = driver_new_window ();
  driver_click (window, name);
  assert_shows_decision (window);

  /* The package leads back to its case too. */
  driver_activate (window, "win.close-case");
  driver_open (window, zip);
  assert_shows_decision (window);

  g_autoptr (TgCaseReport) report = tg_case_verify (
      tg_case_get_folder (tg_session_get_case (tg_window_get_session (window))), NULL, NULL);
  g_assert_cmpuint (report->problems->len, ==, 0);
  g_assert_cmpuint (report->log->n_signed, ==, 2);
  driver_close_window (window);
}

static void
test_review (void)
{
  review_package ("audit.csv", trail_csv, "\n4\nEvents\n1\nCorrection\n1\nDeletion\n",
                  "Typing slip");
}

static void
test_review_rave (void)
{
  g_autofree char *path = tg_test_shared_path ("samples/odm/rave/car_message.xml");
  g_autofree char *contents = NULL;

  if (path == NULL)
    return;
  g_assert_true (g_file_get_contents (path, &contents, NULL, NULL));
  review_package ("car_message.xml", contents, "\n1,113\nEvents\n", "Value=\"01 JAN 1990\"");
}

static guint
count_not_assessable (TgSession *session)
{
  guint count = 0;

  for (guint i = 0; i < tg_checks_get_count (); i++)
    count += tg_snapshot_get_results (tg_session_get_snapshot (session))->checks[i].status
             == TG_CHECK_NOT_ASSESSABLE;
  return count;
}

static void
test_counts_open_their_rows (void)
{
  TgWindow *window = open_text ("audit.csv", trail_csv);
  TgSession *session = tg_window_get_session (window);

  driver_click (window, "Deletion");
  g_assert_cmpstr (tg_session_get_page (session), ==, "events");
  g_assert_cmpuint (count_scope (window), ==, 1);
  assert_shows (window, "\n<b>05 MAY & 1975\n");

  g_assert_false (
      gtk_widget_compute_expand (driver_find (window, "TgScopeBar"), GTK_ORIENTATION_VERTICAL));

  driver_activate (window, "win.back");
  g_assert_cmpstr (tg_session_get_page (session), ==, "overview");
  g_assert_cmpuint (count_scope (window), ==, 4);
  driver_activate (window, "win.forward");
  g_assert_cmpuint (count_scope (window), ==, 1);
  driver_activate (window, "win.back");

  /* Within a scope of two users, one user's count opens that user alone. */
  tg_session_add_filter (session, TG_COLUMN_USER, "crc.101", FALSE);
  tg_session_add_filter (session, TG_COLUMN_USER, "crc.102", FALSE);
  tg_chart_view_open_mark (driver_find (window, "users"), 1);
  driver_settle ();
  g_assert_cmpuint (count_scope (window), ==, 2);

  driver_go (window, "overview");
  g_autofree char *gaps =
      g_strdup_printf ("%u checks could not run", count_not_assessable (session));
  driver_click (window, gaps);
  assert_shows (driver_find (window, "TgCoverageView"), "Ask for");
  driver_go (window, "overview");
  g_autofree char *first = tg_episode_dup_title (
      tg_queue_get_episodes (tg_snapshot_get_queue (tg_session_get_snapshot (session)))->pdata[0]);
  driver_click (window, first);
  g_assert_cmpstr (tg_session_get_page (session), ==, "findings");
  assert_shows (driver_find (window, "place"), "1 of ");
  driver_close_window (window);
}

static void
test_typing_is_one_step (void)
{
  TgWindow *window = open_text ("audit.csv", trail_csv);
  TgSession *session = tg_window_get_session (window);
  g_autoptr (TgFilter) filter = tg_filter_new ();

  tg_filter_set_search (filter, "sl");
  tg_session_go (session, NULL, filter);
  tg_filter_set_search (filter, "slipper");
  tg_session_go (session, NULL, filter);
  assert_shows (window, "No event matches");
  driver_activate (window, "win.back");
  g_assert_cmpuint (count_scope (window), ==, 4);
  g_assert_false (tg_session_can_step (session, -1));
  driver_close_window (window);
}

static void
test_sample_and_datasets (void)
{
  TgWindow *window = driver_new_window ();

  driver_click (window, "Try the Sample Study");
  g_assert_cmpuint (count_scope (window), >, 1000);
  driver_go (window, "sources");

  const TgTrail *trail = tg_session_get_trail (tg_window_get_session (window));
  const TgDataset *dataset = tg_trail_find_dataset (trail, "DM");
  tg_table_view_select (driver_find (window, "files"), tg_dataset_get_source (dataset));
  assert_shows (window, tg_trail_get_source (trail, tg_dataset_get_source (dataset))->sha256);
  driver_click (window, "Rows of dataset DM");
  assert_shows (window,
                tg_dataset_get_cell (dataset, 1, tg_dataset_find_column (dataset, "USUBJID")));
  driver_click (window, "All Files");
  assert_shows (window, "Records in the file");
  driver_close_window (window);
}

static void
test_wide_dataset (void)
{
  g_autoptr (GString) csv = g_string_new ("key");

  for (int i = 2; i <= 90; i++)
    g_string_append_printf (csv, ",name%d", i);
  g_string_append (csv, "\nfirst");
  for (int i = 2; i <= 90; i++)
    g_string_append_printf (csv, ",cell%d", i);
  g_string_append_c (csv, '\n');

  TgWindow *window = open_text ("wide.csv", csv->str);
  driver_click (window, "Rows of dataset wide");
  gtk_drop_down_set_selected (driver_find (window, "parts"), 2);
  assert_shows (window, "Columns 81 to 90 of 90");
  assert_shows (window, "\ncell81\n");
  assert_hides (window, "\ncell80\n");
  driver_close_window (window);
}

static void
test_rejections (void)
{
  g_autofree char *csv = g_strconcat (
      trail_csv, "2024-03-02T08:00:00Z,102,002,DM,SEX,ITEM_VALUE_ENTERED,,F,one,comma,too many\n",
      "2024-03-03T08:00:00Z,102,002,DM,AGE,ITEM_VALUE_ENTERED,,48,,crc.102\n", NULL);
  TgWindow *window = open_text ("audit.csv", csv);

  assert_shows (window,
                "\nRecords in the file\n6\nEvents\n5\nAlready in the case\n0\nRejected\n1\n");
  driver_click (window, "Rejected");
  assert_shows (window, "F,one,comma,too many");
  driver_go (window, "overview");
  assert_shows (window, "1 record was rejected");
  driver_close_window (window);
}

static void
test_add_files (void)
{
  TgWindow *window = open_text ("audit.csv", trail_csv);
  g_autofree char *more = tg_test_write (
      "more.csv", HEADER "2023-12-01T09:00:00Z,103,003,DM,SEX,ITEM_VALUE_ENTERED,,F,,crc.103\n",
      -1);
  g_autofree char *broken = tg_test_write (
      "cut.xml", "<ODM xmlns=\"http://www.cdisc.org/ns/odm/v1.3\">\n<ClinicalData", -1);

  select_event (window, "01 JAN 1980", "01 JAN 1990");
  driver_add (window, more);
  g_assert_cmpuint (count_scope (window), ==, 5);
  assert_shows (window, "crc.103");

  driver_add (window, broken);
  assert_shows (driver_get_dialog (window), "Nothing Was Imported");
  assert_shows (driver_get_dialog (window), "cut.xml, line 2");
  driver_click (driver_get_dialog (window), "Close");
  g_assert_cmpuint (count_scope (window), ==, 5);
  driver_go (window, "overview");
  assert_shows (window, "\n3\nSubjects\n");
  driver_close_window (window);
}

static void
test_date_order (void)
{
  TgWindow *window = open_text ("audit.csv", HEADER
                                "03/04/2024 09:00,101,001,DM,SEX,ITEM_VALUE_ENTERED,,F,,crc.101\n");

  g_assert_null (tg_window_get_session (window));
  driver_click (driver_get_dialog (window), "3 April 2005: Day First");
  driver_go (window, "events");
  assert_shows (window, "2024-04-03 09:00:00");
  driver_close_window (window);
}

static void
test_encoding (void)
{
  TgWindow *window = open_text ("audit.csv", HEADER
                                "2024-01-10T09:00:00Z,101,001,DM,CITY,ITEM_VALUE_ENTERED,,\xa3\xf3"
                                "d\x9f,,crc.101\n");
  GtkWindow *dialog = driver_get_dialog (window);

  gtk_drop_down_set_selected (driver_find (dialog, "GtkDropDown"), 4);
  driver_click (dialog, "Import");
  driver_go (window, "events");
  assert_shows (window, "Łódź");
  driver_close_window (window);
}

static void
test_cancel (void)
{
  TgWindow *window = driver_new_window ();

  gtk_widget_activate_action (GTK_WIDGET (window), "win.open-sample", NULL);
  driver_activate (window, "win.cancel");
  g_assert_null (tg_window_get_session (window));
  assert_shows (window, "Cancelled");

  driver_click (window, "Try the Sample Study");
  g_assert_nonnull (tg_window_get_session (window));
  driver_close_window (window);
}

static void
test_close_while_importing (void)
{
  TgWindow *window = driver_new_window ();

  gtk_widget_activate_action (GTK_WIDGET (window), "win.open-sample", NULL);
  driver_close_window (window);
  window = driver_new_window ();
  assert_hides (window, "Recent Cases");
  driver_close_window (window);
}

TG_TEST_SUITE (argc, argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/window/review/own-package", test_review);
  g_test_add_func ("/window/review/rave", test_review_rave);
  g_test_add_func ("/window/overview/counts-open-their-rows", test_counts_open_their_rows);
  g_test_add_func ("/window/history/typing-is-one-step", test_typing_is_one_step);
  g_test_add_func ("/window/sources/sample-and-datasets", test_sample_and_datasets);
  g_test_add_func ("/window/sources/wide-dataset", test_wide_dataset);
  g_test_add_func ("/window/sources/rejections", test_rejections);
  g_test_add_func ("/window/import/add-files", test_add_files);
  g_test_add_func ("/window/import/date-order", test_date_order);
  g_test_add_func ("/window/import/encoding", test_encoding);
  g_test_add_func ("/window/import/cancel", test_cancel);
  g_test_add_func ("/window/import/close-while-importing", test_close_while_importing);
  return g_test_run ();
}
