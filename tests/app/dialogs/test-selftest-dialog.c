/* The self-test from the window's menu. */
#include "app/window-driver.h"
#include "report/kinds/pdf-support.h"
#include "support/tg-test.h"

static void
test_runs_and_saves (void)
{
  TgWindow *window = driver_new_window ();
  g_autofree char *path = tg_test_scratch_path ("report.pdf");
  g_autofree char *identities = g_build_filename (g_get_user_data_dir (), "trailglass", NULL);
  g_autofree char *text = NULL;
  GtkWindow *dialog;

  driver_activate (window, "app.selftest");
  dialog = driver_get_dialog (window);
  tg_assert_contains (driver_read (dialog), "PASSED: all");
  tg_assert_contains (driver_read (dialog), "Tamper detection");
  g_assert_false (g_file_test (identities, G_FILE_TEST_EXISTS));

  gtk_widget_activate_action (GTK_WIDGET (dialog), "selftest.save", "^ay", "/nonexistent/a.pdf");
  tg_assert_contains (driver_read (dialog), "/nonexistent");
  gtk_widget_activate_action (GTK_WIDGET (dialog), "selftest.save", "^ay", path);
  tg_assert_contains (driver_read (dialog), "saved as “report.pdf”");
  text = pdf_read (path);
  tg_assert_contains (text, "PASSED: all");
  tg_assert_contains (text, "libadwaita 1.");
  driver_close_window (window);
}

static void
test_cancel (void)
{
  TgWindow *window = driver_new_window ();
  GListModel *windows = gtk_window_get_toplevels ();
  GtkWindow *dialog;

  /* The driver would wait for the work to end. */
  gtk_widget_activate_action (GTK_WIDGET (window), "app.selftest", NULL);
  dialog = g_list_model_get_item (windows, g_list_model_get_n_items (windows) - 1);
  g_object_unref (dialog);
  g_assert_cmpstr (gtk_window_get_title (dialog), ==, "Self-Test");
  g_object_add_weak_pointer (G_OBJECT (dialog), (gpointer *) &dialog);
  gtk_window_close (dialog);
  driver_settle ();
  g_assert_null (dialog);
  driver_close_window (window);
}

TG_TEST_SUITE (argc, argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/selftest-dialog/runs-and-saves", test_runs_and_saves);
  g_test_add_func ("/selftest-dialog/cancel", test_cancel);
  return g_test_run ();
}
