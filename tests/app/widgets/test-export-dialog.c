/* Exporting and copying from the window. The file chooser is the system's, so the tests hand the
 * dialog its path. */
#include "app/window-driver.h"
#include "sample/tg-sample.h"
#include "support/tg-test.h"

#define TRAIL                                                                                      \
  "timestamp,site,subject,form,item,type,old_value,new_value,reason,user\n"                        \
  "2024-01-01T10:00:00Z,1,001,VS,HR,ITEM_VALUE_ENTERED,,70,,crc\n"                                 \
  "2024-01-02T10:00:00Z,1,001,VS,HR,ITEM_VALUE_MODIFIED,70,=7+1,,crc\n"                            \
  "2024-01-03T10:00:00Z,2,002,VS,HR,ITEM_VALUE_ENTERED,,9,,pi\n"                                   \
  "2024-01-04T10:00:00Z,,,,,USER_LOGIN,,,,pi\n"

#define FORMAT_CSV 1
#define FORMAT_ODM 4

static TgWindow *
open_trail (void)
{
  g_autofree char *path = tg_test_write ("trail.csv", TRAIL, -1);
  TgWindow *window = driver_new_window ();

  driver_open (window, path);
  driver_go (window, "events");
  return window;
}

static TgWindow *
open_sample (void)
{
  g_autofree char *folder = tg_test_scratch_path ("sample");
  TgWindow *window = driver_new_window ();

  g_assert_true (tg_sample_write (folder, 0, NULL, NULL));
  driver_open (window, folder);
  return window;
}

static GtkWindow *
ask (TgWindow *window, guint format)
{
  GtkWindow *dialog;

  driver_click (window, "Export…");
  dialog = driver_get_dialog (window);
  adw_combo_row_set_selected (driver_find (dialog, "format_row"), format);
  driver_settle ();
  return dialog;
}

static void
choose (GtkWindow *dialog, const char *choice)
{
  gtk_check_button_set_active (driver_find (dialog, choice), TRUE);
  driver_settle ();
}

/* NULL if no file appears. */
static char *
save (GtkWindow *dialog, const char *path)
{
  char *text = NULL;

  g_assert_true (gtk_widget_activate_action (GTK_WIDGET (dialog), "export.write", "^ay", path));
  driver_settle ();
  g_file_get_contents (path, &text, NULL, NULL);
  return text;
}

static void
assert_saves (GtkWindow *dialog, const char *part)
{
  g_autofree char *path = tg_test_scratch_path ("out");
  g_autofree char *text = save (dialog, path);

  tg_assert_contains (text, part);
}

static void
test_filtered_and_sorted (void)
{
  TgWindow *window = open_trail ();
  GtkColumnView *view = driver_find (window, "GtkColumnView");
  g_autoptr (GtkColumnViewColumn) time =
      g_list_model_get_item (gtk_column_view_get_columns (view), 0);
  g_autofree char *path = tg_test_scratch_path ("out.csv");
  g_autofree char *text = NULL;
  GtkWindow *dialog;

  tg_session_add_filter (tg_window_get_session (window), TG_COLUMN_SITE, "1", FALSE);
  gtk_column_view_sort_by_column (view, time, GTK_SORT_DESCENDING);
  driver_settle ();
  text = save (ask (window, FORMAT_CSV), path);
  g_assert_cmpstr (text, ==,
                   "Time (UTC),Type,Subject,Visit,Form,Item,Old value,New value,User,Reason\n"
                   "2024-01-02T10:00:00Z,ITEM_VALUE_MODIFIED,001,,VS,HR,70,'=7+1,crc,\n"
                   "2024-01-01T10:00:00Z,ITEM_VALUE_ENTERED,001,,VS,HR,,70,crc,\n");
  tg_assert_contains (driver_read (window), "Exported 2 rows to out.csv.");

  dialog = ask (window, FORMAT_CSV);
  choose (dialog, "trail_choice");
  assert_saves (dialog, "USER_LOGIN");

  dialog = ask (window, FORMAT_CSV);
  choose (dialog, "data_choice");
  gtk_editable_set_text (driver_find (dialog, "cut_off_row"), "2024-01-01");
  assert_saves (dialog, ",HR,70,");
  driver_close_window (window);
}

static void
test_odm (void)
{
  TgWindow *window = open_trail ();
  GtkWindow *dialog = ask (window, FORMAT_ODM);

  tg_assert_contains (driver_read (dialog), "Only audit events");
  g_assert_false (gtk_widget_is_sensitive (driver_find (dialog, "export_button")));
  choose (dialog, "trail_choice");
  assert_saves (dialog, "<AuditRecord>");
  tg_assert_contains (driver_read (dialog), "1 event that concerns no subject");
  driver_click (dialog, "Close");
  driver_close_window (window);
}

static void
test_failure_and_cancel (void)
{
  TgWindow *window = open_sample ();
  g_autofree char *kept = tg_test_write ("out/kept", "", -1);
  g_autofree char *folder = g_path_get_dirname (kept);
  g_autofree char *nowhere = g_build_filename (folder, "missing", "a.xlsx", NULL);
  g_autofree char *path = g_build_filename (folder, "a.xlsx", NULL);
  g_autoptr (GDir) names = NULL;
  GtkWindow *dialog;

  driver_go (window, "events");
  dialog = ask (window, 0);
  g_assert_null (save (dialog, nowhere));
  tg_assert_contains (driver_read (dialog), "Choose another place.");

  gtk_widget_activate_action (GTK_WIDGET (dialog), "export.write", "^ay", path);
  gtk_window_close (dialog);
  driver_settle ();
  names = g_dir_open (folder, 0, NULL);
  g_assert_cmpstr (g_dir_read_name (names), ==, "kept");
  g_assert_null (g_dir_read_name (names));
  driver_close_window (window);
}

static void
assert_copied (TgWindow *window, const char *expected)
{
  g_auto (GValue) value = G_VALUE_INIT;

  g_value_init (&value, G_TYPE_STRING);
  g_assert_true (gdk_content_provider_get_value (
      gdk_clipboard_get_content (gtk_widget_get_clipboard (GTK_WIDGET (window))), &value, NULL));
  tg_assert_contains (g_value_get_string (&value), expected);
}

static void
test_copy (void)
{
  TgWindow *window = open_trail ();
  GtkSelectionModel *selection = gtk_column_view_get_model (driver_find (window, "GtkColumnView"));

  gtk_selection_model_select_range (selection, 1, 2, TRUE);
  tg_assert_contains (driver_read (window), "2 of 4 selected");
  driver_activate (driver_find (window, "TgTableView"), "table.copy");
  assert_copied (window, "\tReason\n2024-01-02 10:00:00\t");
  assert_copied (window, "\t001\t\tVS\tHR\t70\t'=7+1\tcrc\t\n2024-01-03 10:00:00\t");
  tg_assert_contains (driver_read (window), "Copied 2 rows.");

  driver_go (window, "findings");
  driver_activate (driver_find (window, "TgFindingList"), "queue.copy");
  assert_copied (window, "id\tcheck\tseverity\t");
  driver_close_window (window);
}

static void
test_other_pages (void)
{
  static const char *const expected[][2] = {
    { "findings", "id,check,severity,status," },
    { "scorecards", "site,kri,numerator,denominator," },
    { "sources", "File,Format,Records," },
    { "compare", ",old_value,new_value," },
  };
  TgWindow *window = open_sample ();

  for (gsize i = 0; i < G_N_ELEMENTS (expected); i++)
    {
      driver_go (window, expected[i][0]);
      assert_saves (ask (window, FORMAT_CSV), expected[i][1]);
    }
  driver_close_window (window);
}

TG_TEST_SUITE (argc, argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/export-dialog/filtered-and-sorted", test_filtered_and_sorted);
  g_test_add_func ("/export-dialog/odm", test_odm);
  g_test_add_func ("/export-dialog/failure-and-cancel", test_failure_and_cancel);
  g_test_add_func ("/export-dialog/copy", test_copy);
  g_test_add_func ("/export-dialog/other-pages", test_other_pages);
  return g_test_run ();
}
