/* Set Up in the real window, and reference tables in the mapping assistant. */
#include "app/window-driver.h"

#include "app/dialogs/import/tg-import-assistant.h"
#include "app/models/tg-settings.h"
#include "support/tg-test.h"

/* Its times name no zone, and its site is in Berlin. */
static TgWindow *
open_package (void)
{
  g_autoptr (GString) trail =
      g_string_new ("timestamp,type,site,subject,form,item,new_value,user\n");
  g_autofree char *path = NULL;
  TgWindow *window = driver_new_window ();

  for (guint i = 0; i < 20; i++)
    g_string_append_printf (trail,
                            "2024-01-08 09:00:00,ITEM_VALUE_ENTERED,Berlin,S%u,IE,IE01,Y,u1\n", i);
  path = tg_test_write ("trail.csv", trail->str, -1);
  g_settings_set_boolean (tg_settings_get (), "offer-set-up", TRUE);
  driver_open (window, path);
  return window;
}

static const TgSnapshot *
get_snapshot (TgWindow *window)
{
  return tg_session_get_snapshot (tg_window_get_session (window));
}

static TgCheckStatus
get_status (TgWindow *window, const char *check)
{
  return tg_results_get_check (tg_snapshot_get_results ((TgSnapshot *) get_snapshot (window)),
                               tg_checks_find (check))
      ->status;
}

static void
test_accept (void)
{
  TgWindow *window = open_package ();
  GtkWindow *dialog = driver_get_dialog (window);

  tg_assert_contains (driver_read (dialog), "\nWho is who\nLets 2 checks run: ");
  tg_assert_contains (driver_read (dialog), "\nCoordinator: u1\n");
  tg_assert_contains (driver_read (dialog), "The sites are in this zone");
  g_assert_null (tg_snapshot_get_plan_text (get_snapshot (window)));
  driver_click (dialog, "Accept");
  g_assert_cmpstr (tg_snapshot_get_plan_text (get_snapshot (window)), ==,
                   "[users]\ncoordinator = u1\n\n[items]\neligibility = IE.*\n\n"
                   "[zones]\nBerlin = Europe/Berlin\n");
  g_assert_cmpint (get_status (window, "odd-hours"), ==, TG_CHECK_CLEAR);
  driver_close_window (window);
}

static void
test_skip_and_return (void)
{
  TgWindow *window = open_package ();
  GtkWindow *dialog;

  driver_click (driver_get_dialog (window), "Skip");
  g_assert_null (tg_snapshot_get_plan_text (get_snapshot (window)));
  driver_go (window, "plan");
  driver_click (window, "Set Up…");
  dialog = driver_get_dialog (window);
  gtk_check_button_set_active (driver_find (dialog, "GtkCheckButton"), FALSE);
  driver_click (dialog, "Accept");
  g_assert_null (strstr (tg_snapshot_get_plan_text (get_snapshot (window)), "[users]"));
  g_assert_cmpint (get_status (window, "eligibility-change"), ==, TG_CHECK_CLEAR);
  driver_close_window (window);
}

static void
test_delegation_log (void)
{
  g_autofree char *path = tg_test_write (
      "log.csv", "Staff member,Study function,Delegated from,Delegated until\nu2,PI,2024-01-01,\n",
      -1);
  TgWindow *window = open_package ();
  const TgTrail *trail;
  GtkWindow *dialog;

  driver_click (driver_get_dialog (window), "Skip");
  driver_add (window, path);
  g_assert_cmpint (get_status (window, "user-unlisted"), ==, TG_CHECK_NOT_ASSESSABLE);
  trail = tg_session_get_trail (tg_window_get_session (window));
  tg_import_assistant_show (GTK_WINDOW (window), tg_trail_get_source (trail, 1));
  driver_settle ();
  dialog = driver_get_dialog (window);
  gtk_drop_down_set_selected (driver_find (dialog, "kind"), 1);
  driver_settle ();
  driver_activate (dialog, "mapping.apply");
  g_assert_cmpint (get_status (window, "user-unlisted"), ==, TG_CHECK_FINDINGS);
  driver_close_window (window);
}

TG_TEST_SUITE (argc, argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/set-up/accept", test_accept);
  g_test_add_func ("/set-up/skip-and-return", test_skip_and_return);
  g_test_add_func ("/set-up/delegation-log", test_delegation_log);
  return g_test_run ();
}
