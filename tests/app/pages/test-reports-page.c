/* The Reports page in the real window. */
#include "app/window-driver.h"

#include "case/deliveries/tg-case-import.h"
#include "report/kinds/pdf-support.h"
#include "report/kinds/tg-report.h"
#include "sample/tg-sample.h"
#include "support/tg-test.h"

#define assert_shows(root, text) tg_assert_contains (driver_read (root), (text))
#define assert_hides(root, text) g_assert_null (strstr (driver_read (root), (text)))

static TgWindow *
open_sample (void)
{
  g_autofree char *folder = tg_test_scratch_path ("sample");
  TgWindow *window = driver_new_window ();

  g_assert_true (tg_sample_write (folder, 0, NULL, NULL));
  driver_open (window, folder);
  driver_go (window, "reports");
  return window;
}

static void
choose (TgWindow *window, const char *id)
{
  GtkListBox *list = driver_find (driver_find (window, "TgReportsPage"), "kinds");
  const int index = (int) (tg_report_kinds_find (id) - tg_report_kinds_get (0));

  gtk_list_box_select_row (list, gtk_list_box_get_row_at_index (list, index));
  driver_settle ();
}

/* As the file chooser does once it has a path. */
static void
give_path (TgWindow *window, const char *action, const char *path)
{
  g_assert_true (
      gtk_widget_activate_action (driver_find (window, "TgReportsPage"), action, "^ay", path));
}

static char *
save (TgWindow *window, const char *name)
{
  g_autofree char *path = tg_test_scratch_path (name);
  char *text;

  give_path (window, "reports.save-to", path);
  driver_settle ();
  if (g_str_has_suffix (name, ".pdf"))
    return pdf_read (path);
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return text;
}

static void
test_every_kind (void)
{
  TgWindow *window = open_sample ();

  for (guint i = 0; i < tg_report_kinds_get_count (); i++)
    {
      const TgReportKind *kind = tg_report_kinds_get (i);

      choose (window, kind->id);
      g_assert_true (
          g_regex_match_simple ("\n(Preview of the first )?\\d+ page", driver_read (window), 0, 0));
      g_assert_cmpint (strstr (driver_read (window), "CSV…") != NULL, ==,
                       (kind->traits & TG_REPORT_LISTS) != 0);
    }
  choose (window, "participant");
  assert_shows (window, "Preview of the first 60 pages");
  driver_close_window (window);
}

static void
test_question_opens_its_events (void)
{
  TgWindow *window = open_sample ();
  g_autofree char *text = NULL;

  choose (window, "any-overrides");
  driver_click (window, "Show Events");
  assert_shows (window, "2 chosen events");

  driver_go (window, "reports");
  choose (window, "overrides");
  text = save (window, "overrides.pdf");
  tg_assert_contains (text, "2 chosen events");
  tg_assert_contains (text, "The trail records 2 overrides");
  assert_shows (window, "Saved “overrides.pdf”");
  driver_close_window (window);
}

static void
test_one_check (void)
{
  TgWindow *window = open_sample ();
  g_autofree char *text = NULL;
  guint position = 0;

  while (!g_str_equal (tg_checks_get (position++)->id, "change-after-lock"))
    continue;
  choose (window, "exceptions");
  gtk_drop_down_set_selected (driver_find (driver_find (window, "TgReportsPage"), "checks"),
                              position);
  text = save (window, "exceptions.csv");
  tg_assert_contains (text, ",change-after-lock,");
  g_assert_null (strstr (text, ",missing-reason,"));
  driver_close_window (window);
}

static void
test_portfolio (void)
{
  TgWindow *window = open_sample ();
  g_autofree char *other = tg_test_scratch_path ("second.trailglass"), *text = NULL;
  g_autofree char *trail = tg_test_write ("trail.csv",
                                          "timestamp,site,subject,item,type,new_value\n"
                                          "2024-01-10T09:00:00Z,7,001,AGE,ITEM_VALUE_ENTERED,40\n",
                                          -1);

  tg_case_unref (
      tg_case_import_into (other, (const char *const[]){ trail, NULL }, NULL, NULL, NULL, NULL));
  choose (window, "portfolio");
  give_path (window, "reports.add-case", other);
  driver_settle ();
  text = save (window, "portfolio.pdf");
  tg_assert_contains (text, "LUMEN-3 and 1 other study");
  driver_close_window (window);
}

static void
test_cancel_and_refusal (void)
{
  TgWindow *window = open_sample ();
  g_autofree char *path = tg_test_scratch_path ("all.pdf"), *csv = tg_test_scratch_path ("all.csv");
  GtkWidget *page = driver_find (window, "TgReportsPage");

  choose (window, "participant");
  g_assert_true (gtk_widget_activate_action (page, "reports.save-to", "^ay", path));
  driver_activate (page, "reports.cancel");
  assert_hides (window, "Cancel");
  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));

  choose (window, "review");
  give_path (window, "reports.save-to", csv);
  driver_settle ();
  assert_shows (driver_get_dialog (window), "comes only as PDF");
  gtk_window_destroy (driver_get_dialog (window));
  g_assert_false (g_file_test (csv, G_FILE_TEST_EXISTS));
  driver_close_window (window);
}

TG_TEST_SUITE (argc, argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/reports-page/every-kind", test_every_kind);
  g_test_add_func ("/reports-page/question-opens-its-events", test_question_opens_its_events);
  g_test_add_func ("/reports-page/one-check", test_one_check);
  g_test_add_func ("/reports-page/portfolio", test_portfolio);
  g_test_add_func ("/reports-page/cancel-and-refusal", test_cancel_and_refusal);
  return g_test_run ();
}
