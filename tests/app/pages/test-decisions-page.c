/* The Decisions page in the real window: the close-out, the log, merging and rejoining. */
#include "app/window-driver.h"

#include "case/deliveries/tg-case-import.h"
#include "case/review/tg-case-plan.h"
#include "support/tg-test.h"

#define assert_shows(root, text) tg_assert_contains (driver_read (root), (text))

static void
run_script (const char *script)
{
  g_autofree char *folder = tg_test_scratch_path (".");
  int status = 1;

  g_assert_true (g_spawn_sync (folder, (char **) (const char *[]){ "sh", "-ec", script, NULL },
                               NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL, &status, NULL));
  g_assert_cmpint (status, ==, 0);
}

/* The cases "office" and "field" are copies of one. */
static void
make_copies (void)
{
  g_autofree char *office = tg_test_scratch_path ("office");
  g_autofree char *trail =
      tg_test_write ("trail.csv",
                     "timestamp,subject,form,item,type,new_value,user\n"
                     "2024-01-08T09:00:00Z,1,VS,HR,ITEM_VALUE_ENTERED,70,crc\n",
                     -1);

  tg_case_unref (
      tg_case_import_into (office, (const char *[]){ trail, NULL }, NULL, NULL, NULL, NULL));
  run_script ("cp -r office field");
}

static void
apply_plan (const char *name, const char *text)
{
  g_autofree char *folder = tg_test_scratch_path (name);
  g_autoptr (TgCase) opened = tg_case_open (folder, NULL, NULL);
  g_autoptr (TgPlanTrial) trial = tg_case_try_plan (opened, text, NULL, NULL, NULL);

  g_assert_true (tg_case_apply_plan (opened, trial,
                                     &(TgPlanRevision){ .origin = TG_PLAN_HAND_MADE }, NULL, NULL));
}

static TgWindow *
open_office (void)
{
  g_autofree char *office = tg_test_scratch_path ("office");
  TgWindow *window = driver_new_window ();

  driver_open (window, office);
  return window;
}

static void
assert_message (TgWindow *window, const char *text)
{
  assert_shows (driver_get_dialog (window), text);
  gtk_window_destroy (driver_get_dialog (window));
}

static void
test_plan_conflict (void)
{
  g_autofree char *field = tg_test_scratch_path ("field");
  TgWindow *window;
  GtkWidget *page;

  make_copies ();
  apply_plan ("office", "[schedule]\nWK4 = 42;4\n");
  apply_plan ("field", "[schedule]\nWK4 = 42;7\n");
  window = open_office ();
  driver_go (window, "decisions");
  page = driver_find (window, "TgDecisionsPage");
  gtk_widget_activate_action (page, "decisions.take-in", "^ay", field);
  driver_settle ();
  assert_message (window, "Conflicts to resolve: 1.");

  gtk_stack_set_visible_child_name (driver_find (page, "tabs"), "conflicts");
  driver_settle ();
  assert_shows (page, "[schedule] WK4");
  driver_click (page, "Keep This Plan");
  assert_shows (page, "There are no conflicts.");
  driver_close_window (window);
}

static void
test_rejoin (void)
{
  TgWindow *window;

  make_copies ();
  apply_plan ("office", "[study]\nname = Later\n");
  run_script ("rm -rf office; cp -r field office");
  window = open_office ();
  assert_shows (driver_get_dialog (window), "cut short");
  driver_click (driver_get_dialog (window), "Rejoin");
  assert_message (window, "Merge a copy that has the rest.");

  driver_go (window, "decisions");
  driver_activate (driver_find (window, "TgDecisionsPage"), "decisions.rejoin");
  assert_message (window, "This computer has nothing to add");
  driver_close_window (window);
}

#define PASSPHRASE "seven lamps on a quay"

static void
sign_dialog (TgWindow *window, gboolean has_comment)
{
  GtkWindow *dialog = driver_get_dialog (window);

  if (has_comment)
    gtk_editable_set_text (driver_find (dialog, "comment"), "Reviewed in full");
  gtk_editable_set_text (driver_find (dialog, "signer_id"), "manager");
  gtk_editable_set_text (driver_find (dialog, "passphrase"), PASSPHRASE);
  driver_activate (dialog, "dialog.sign");
}

static void
assert_fits_half_a_screen (gpointer widget)
{
  int width;

  gtk_widget_measure (widget, GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
  g_assert_cmpint (width, <=, 683);
}

static void
test_close_out (void)
{
  g_autofree char *report = tg_test_scratch_path ("review.pdf");
  g_autofree char *seal = tg_test_scratch_path ("seal.zip");
  g_autofree char *later =
      tg_test_write ("later.csv",
                     "timestamp,subject,form,item,type,old_value,new_value,reason,user\n"
                     "2024-01-09T09:00:00Z,1,VS,HR,ITEM_VALUE_MODIFIED,70,71,,crc\n",
                     -1);
  g_autoptr (TgIdentity) manager = tg_identity_create ("manager", "Data Manager", PASSPHRASE, NULL);
  TgWindow *window;
  GtkWidget *page;

  make_copies ();
  window = open_office ();
  tg_session_go (tg_window_get_session (window), "decisions", NULL);
  tg_session_show_tab (tg_window_get_session (window), "close-out");
  page = driver_find (window, "TgDecisionsPage");
  assert_shows (page, "Next: Sign off the review");
  assert_fits_half_a_screen (page);
  driver_click (page, "Sign Off…");
  assert_shows (driver_get_dialog (window), "No finding is undecided");
  assert_shows (driver_get_dialog (window), "checks did not run");
  sign_dialog (window, TRUE);
  assert_shows (page, "Next: Save the review report");
  gtk_widget_activate_action (page, "decisions.report", "^ay", report);
  assert_shows (page, "Next: Seal the case");
  gtk_widget_activate_action (page, "decisions.seal", "^ay", seal);
  sign_dialog (window, FALSE);
  assert_shows (page, "The review is closed out");

  driver_click (page, "Log");
  assert_shows (page, "Sealed the case. File: seal.zip.");
  g_assert_null (strstr (driver_read (page), "{"));
  gtk_expander_set_expanded (driver_find (page, "GtkExpander"), TRUE);
  assert_shows (page, "\"type\":\"sealed\"");

  g_assert_true (tg_case_import (tg_session_get_case (tg_window_get_session (window)),
                                 (const char *[]){ later, NULL }, NULL, NULL, NULL, NULL));
  tg_session_reload (tg_window_get_session (window));
  driver_click (page, "Close-out");
  assert_shows (page, "Next: Decide the findings");
  assert_shows (page, "Seal the case\nNo longer current\n");
  driver_click (page, "Sign Off Again…");
  assert_shows (driver_get_dialog (window), "1 episode is undecided");
  assert_shows (driver_get_dialog (window), "Changes since Data Manager signed off");
  gtk_editable_set_text (driver_find (driver_get_dialog (window), "to"), "2024-01-08");
  assert_shows (driver_get_dialog (window), "No finding is undecided");
  driver_click (driver_get_dialog (window), "Cancel");
  driver_close_window (window);
}

TG_TEST_SUITE (argc, argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/decisions-page/plan-conflict", test_plan_conflict);
  g_test_add_func ("/decisions-page/rejoin", test_rejoin);
  g_test_add_func ("/decisions-page/close-out", test_close_out);
  return g_test_run ();
}
