/* Signing in, locking and administering in the real window, and what it shows a blinded reader. */
#include "app/shell/tg-guard.h"
#include "app/widgets/tg-table-view.h"
#include "app/window-driver.h"
#include "case/accounts/access-fixture.h"

static TgWindow *
open_window (TgCase *opened)
{
  TgWindow *window = driver_new_window ();

  driver_open (window, tg_case_get_folder (opened));
  return window;
}

static void
fill (gpointer root, const char *row, const char *text)
{
  gtk_editable_set_text (driver_find (root, row), text);
}

static void
sign_in (TgWindow *window, const char *id, const char *passphrase)
{
  fill (window, "account_id", id);
  fill (window, "passphrase", passphrase);
  driver_click (window, "Sign In");
}

static void
read_tables (TgWindow *window, GtkWidget *widget, GString *seen)
{
  for (guint row = 0; TG_IS_TABLE_VIEW (widget) && gtk_widget_get_mapped (widget)
                      && row < MIN (tg_table_view_get_n_rows (TG_TABLE_VIEW (widget)), 12);
       row++)
    {
      tg_table_view_select (TG_TABLE_VIEW (widget), row);
      g_string_append (seen, driver_read (window));
    }
  for (GtkWidget *child = gtk_widget_get_first_child (widget);
       child != NULL && !TG_IS_TABLE_VIEW (widget); child = gtk_widget_get_next_sibling (child))
    if (gtk_widget_get_mapped (child))
      read_tables (window, child, seen);
}

/* Every page of the sidebar, with each row of its tables selected in turn. */
static char *
read_every_page (TgWindow *window)
{
  GtkListBox *sidebar = driver_find (window, "sidebar");
  GString *seen = g_string_new (NULL);
  GtkListBoxRow *row;

  for (int i = 0; (row = gtk_list_box_get_row_at_index (sidebar, i)) != NULL; i++)
    {
      gtk_list_box_select_row (sidebar, row);
      g_string_append (seen, driver_read (window));
      read_tables (window, GTK_WIDGET (window), seen);
    }
  return g_string_free (seen, FALSE);
}

static void
test_every_page (void)
{
  g_autoptr (TgCase) opened = study_import_reviewed ("1");
  TgWindow *window = open_window (opened);
  g_autofree char *whole = NULL;
  g_autofree char *blinded = NULL;

  driver_activate (window, "access.sign-in");
  sign_in (window, "admin", PASSPHRASE);
  whole = read_every_page (window);
  tg_assert_contains (whole, SECRET "-placebo");
  tg_assert_contains (whole, OTHER_SITE);

  driver_activate (window, "access.lock");
  sign_in (window, "monitor", PASSPHRASE);
  blinded = read_every_page (window);
  tg_assert_contains (blinded, "[blinded]");
  tg_assert_contains (blinded, "Only your sites are shown");
  study_assert_hidden (blinded, SECRET, "The window");
  study_assert_hidden (blinded, OTHER_SITE, "The window");
  driver_close_window (window);
}

static TgCase *
set_idle_minutes (TgCase *opened, guint minutes)
{
  g_autoptr (TgIdentity) admin = tg_identity_unlock ("admin", PASSPHRASE, NULL);
  g_autoptr (TgSnapshot) shown = tg_case_dup_snapshot (opened);
  TgPolicy policy = tg_snapshot_get_viewer (shown)->accounts->policy;

  policy.values[TG_POLICY_IDLE_MINUTES] = minutes;
  g_assert_true (tg_case_set_policy (
      opened, admin, &tg_snapshot_get_viewer (shown)->accounts->policy, &policy, NULL));
  return opened;
}

static void
test_idle_lock (void)
{
  g_autoptr (TgCase) opened = set_idle_minutes (study_import_reviewed (NULL), 30);
  TgWindow *window = open_window (opened);
  TgGuard *guard = tg_session_get_guard (tg_window_get_session (window));
  GtkWindow *accounts;

  driver_activate (window, "access.sign-in");
  sign_in (window, "admin", PASSPHRASE);
  driver_go (window, "events");
  tg_session_add_filter (tg_window_get_session (window), TG_COLUMN_SUBJECT, "001", FALSE);
  driver_activate (window, "access.accounts");
  accounts = driver_get_dialog (window);
  tg_guard_tick (guard, g_get_real_time () + 20 * G_TIME_SPAN_MINUTE);
  tg_assert_contains (driver_read (window), SECRET);

  tg_guard_tick (guard, g_get_real_time () + 30 * G_TIME_SPAN_MINUTE);
  tg_assert_contains (driver_read (window), "\nLocked\n");
  study_assert_hidden (driver_read (window), SECRET, "The lock screen");
  g_assert_false (gtk_widget_get_visible (GTK_WIDGET (accounts)));
  sign_in (window, "admin", "not the passphrase");
  tg_assert_contains (driver_read (window), "That is not the passphrase");
  sign_in (window, "admin", PASSPHRASE);
  tg_assert_contains (driver_read (window), SECRET);

  driver_click (accounts, "Workstation Trail");
  driver_read (accounts);
  tg_assert_contains (driver_read (accounts), "Page: events. Subject: 001.");
  tg_assert_contains (driver_read (accounts), "Reason: The window was left idle.");
  tg_assert_contains (driver_read (accounts), "Reason: The passphrase was wrong.");
  driver_close_window (window);
}

static GtkWindow *
get_form (void)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (const GList *link = windows; link != NULL; link = link->next)
    if (g_str_equal (G_OBJECT_TYPE_NAME (link->data), "TgFormDialog"))
      return link->data;
  g_error ("no form is open");
}

static void
sign_form (void)
{
  fill (get_form (), "passphrase", PASSPHRASE);
  driver_click (get_form (), "Sign");
}

static void
test_administration (void)
{
  g_autoptr (TgCase) opened = study_import ();
  TgWindow *window = open_window (opened);
  GtkWindow *accounts;

  driver_activate (window, "access.new-identity");
  fill (get_form (), "account_id", "admin");
  fill (get_form (), "printed_name", "The admin");
  fill (get_form (), "new_passphrase", PASSPHRASE);
  fill (get_form (), "repeated", PASSPHRASE);
  driver_click (get_form (), "Create");

  driver_activate (window, "access.accounts");
  accounts = driver_get_dialog (window);
  driver_click (accounts, "Become Administrator…");
  fill (get_form (), "reason", "Myself");
  fill (get_form (), "account_id", "admin");
  sign_form ();
  tg_assert_contains (driver_read (accounts), "Enrolled by admin: Myself");

  driver_click (accounts, "Policy");
  gtk_switch_set_active (driver_find (accounts, "separate-administration"), TRUE);
  driver_click (accounts, "Apply…");
  sign_form ();
  tg_assert_contains (driver_read (window), "No Access to the Data");
  gtk_window_destroy (accounts);
  driver_click (window, "Sign Out");
  tg_assert_contains (driver_read (window), "This case opens only for its accounts.");
  driver_close_window (window);
}

TG_TEST_SUITE (argc, argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/access/every-page", test_every_page);
  g_test_add_func ("/access/idle-lock", test_idle_lock);
  g_test_add_func ("/access/administration", test_administration);
  return g_test_run ();
}
