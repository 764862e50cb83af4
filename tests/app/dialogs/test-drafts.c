/* Nothing typed is lost, no one else is shown it, and the dialogs' pickers and searches work. */
#include "app/window-driver.h"

#include "app/dialogs/tg-sign-dialog.h"
#include "case/accounts/access-fixture.h"

#define assert_shows(root, text) tg_assert_contains (driver_read (root), (text))
#define assert_typed(root, name, text)                                                             \
  g_assert_cmpstr (gtk_editable_get_text (driver_find (root, name)), ==, text)

#define RESTORED "This is the draft that you left unfinished."

static void
fill (gpointer root, const char *row, const char *text)
{
  gtk_editable_set_text (driver_find (root, row), text);
}

static TgWindow *
open_text (const char *name, const char *text)
{
  g_autofree char *path = tg_test_write (name, text, -1);
  TgWindow *window = driver_new_window ();

  driver_open (window, path);
  return window;
}

static TgWindow *
open_two_findings (void)
{
  return open_text ("trail.csv",
                    "timestamp,subject,form,item,type,old_value,new_value,reason,user\n"
                    "2024-01-08T09:00:00Z,1,VS,HR,ITEM_VALUE_MODIFIED,70,71,,ann\n"
                    "2024-05-08T09:00:00Z,2,VS,HR,ITEM_VALUE_MODIFIED,80,81,,bob\n");
}

static GtkWindow *
decide (TgWindow *window, guint position, TgVerdict verdict)
{
  TgSession *session = tg_window_get_session (window);
  TgSnapshot *snapshot = tg_session_get_snapshot (session);
  g_autoptr (GPtrArray) items = g_ptr_array_new ();

  g_ptr_array_add (items, (gpointer) tg_queue_get (tg_snapshot_get_queue (snapshot), position));
  tg_sign_dialog_present (GTK_WIDGET (window), session, snapshot, items, verdict);
  return driver_get_dialog (window);
}

static void
test_decision (void)
{
  TgWindow *window = open_two_findings ();
  GtkWindow *dialog = decide (window, 0, TG_VERDICT_ISSUE);
  const TgDecision *decision;

  fill (dialog, "comment", "Not in the source.\nAsked the site.");
  adw_expander_row_set_expanded (driver_find (dialog, "actions"), TRUE);
  fill (dialog, "root_cause", "Old worksheet");
  fill (dialog, "due", "2020-01-31");
  fill (dialog, "passphrase", PASSPHRASE);
  driver_click (dialog, "Cancel");

  dialog = decide (window, 1, TG_VERDICT_ISSUE);
  assert_typed (dialog, "comment", "");
  fill (dialog, "comment", "Second thoughts");
  driver_click (dialog, "Cancel");
  driver_click (dialog = decide (window, 1, TG_VERDICT_ISSUE), "Discard Draft");
  assert_typed (dialog, "comment", "");
  driver_click (dialog, "Cancel");
  g_assert_null (strstr (driver_read (dialog = decide (window, 1, TG_VERDICT_ISSUE)), RESTORED));
  driver_click (dialog, "Cancel");

  dialog = decide (window, 0, TG_VERDICT_FOLLOW_UP);
  assert_shows (dialog, RESTORED);
  assert_typed (dialog, "root_cause", "Old worksheet");
  assert_typed (dialog, "passphrase", "");
  fill (dialog, "signer_id", "Site Monitor");
  driver_activate (dialog, "dialog.sign");
  assert_shows (dialog, "cannot be an id");
  g_assert_true (
      gtk_widget_is_ancestor (gtk_window_get_focus (dialog), driver_find (dialog, "signer_id")));
  fill (dialog, "signer_id", "monitor");
  fill (dialog, "printed_name", "Site Monitor");
  fill (dialog, "passphrase", PASSPHRASE);
  fill (dialog, "repeated", PASSPHRASE);
  driver_activate (dialog, "dialog.sign");
  assert_shows (dialog, "The due date, 2020-01-31, has already passed.");
  g_assert_cmpint (gtk_widget_get_height (GTK_WIDGET (dialog)), <=, 720);
  driver_activate (dialog, "dialog.sign");

  decision = tg_decisions_get (
      tg_snapshot_get_decisions (tg_session_get_snapshot (tg_window_get_session (window))), 0);
  g_assert_cmpint (decision->verdict, ==, TG_VERDICT_FOLLOW_UP);
  g_assert_cmpstr (decision->comment, ==, "Not in the source.\nAsked the site.");
  g_assert_cmpstr (decision->capa.fields[TG_CAPA_DUE], ==, "2020-01-31");
  assert_typed (dialog = decide (window, 0, TG_VERDICT_ISSUE), "comment", "");
  driver_click (dialog, "Cancel");
  driver_close_window (window);
}

static void
test_quitting (void)
{
  TgWindow *window = open_two_findings ();
  GtkWindow *dialog = decide (window, 0, TG_VERDICT_ISSUE);

  fill (dialog, "comment", "Ask the site");
  driver_click (dialog, "Cancel");
  gtk_window_close (GTK_WINDOW (window));
  assert_shows (driver_get_dialog (window), "never signed or saved");
  driver_click (driver_get_dialog (window), "Keep Editing");
  assert_typed (dialog = decide (window, 0, TG_VERDICT_ISSUE), "comment", "Ask the site");
  driver_click (dialog, "Cancel");

  gtk_window_close (GTK_WINDOW (window));
  dialog = driver_get_dialog (window);
  g_object_add_weak_pointer (G_OBJECT (window), (gpointer *) &window);
  driver_click (dialog, "Discard");
  g_assert_null (window);
}

static GtkWindow *
sign_off_as (TgWindow *window, const char *action, const char *id)
{
  driver_activate (window, action);
  fill (window, "account_id", id);
  fill (window, "passphrase", PASSPHRASE);
  driver_click (window, "Sign In");
  tg_sign_dialog_present_for (GTK_WIDGET (window), tg_window_get_session (window), TG_SIGN_PERIOD,
                              (const char *[]){ NULL });
  return driver_get_dialog (window);
}

static void
test_private (void)
{
  g_autoptr (TgCase) opened = study_import_reviewed (NULL);
  TgWindow *window = driver_new_window ();
  GtkWindow *dialog;

  driver_open (window, tg_case_get_folder (opened));
  fill (sign_off_as (window, "access.sign-in", "admin"), "comment", SECRET);

  dialog = sign_off_as (window, "access.lock", "monitor");
  assert_typed (dialog, "comment", "");
  assert_shows (dialog, "The sign-off also covers what is kept from you.");
  study_assert_hidden (driver_read (dialog), SECRET, "The sign-off dialog");

  dialog = sign_off_as (window, "access.lock", "admin");
  assert_typed (dialog, "comment", SECRET);
  driver_click (dialog, "Cancel");
  driver_close_window (window);
}

/* Signing signs in, and may still fail and leave the dialog open. */
static void
test_reader_gained (void)
{
  g_autoptr (TgCase) opened = study_import ();
  g_autoptr (TgIdentity) lone = study_new_identity ("lone");
  TgWindow *window = driver_new_window ();
  TgSession *session;
  GtkWindow *dialog;

  driver_open (window, tg_case_get_folder (opened));
  session = tg_window_get_session (window);
  dialog = decide (window, 0, TG_VERDICT_ISSUE);
  study_sign_in (tg_session_get_case (session), "lone");
  tg_session_reload (session);
  fill (dialog, "comment", SECRET);
  g_assert_true (tg_case_sign_out (tg_session_get_case (session), "idle", NULL));
  tg_session_reload (session);
  gtk_window_destroy (dialog);

  assert_typed (dialog = decide (window, 0, TG_VERDICT_ISSUE), "comment", "");
  driver_click (dialog, "Cancel");
  driver_close_window (window);
}

/* Returns what its search for @words lists first. */
static const char *
search_choice (GtkDropDown *choice, const char *words)
{
  GtkPopover *popup = GTK_POPOVER (gtk_widget_get_last_child (GTK_WIDGET (choice)));
  g_autoptr (GtkStringObject) first = NULL;
  GtkEditable *search;

  gtk_popover_popup (popup);
  search = driver_find (choice, "GtkSearchEntry");
  gtk_editable_set_text (search, words);
  g_signal_emit_by_name (search, "search-changed");
  first = g_list_model_get_item (
      G_LIST_MODEL (gtk_list_view_get_model (driver_find (choice, "GtkListView"))), 0);
  gtk_popover_popdown (popup);
  return first != NULL ? gtk_string_object_get_string (first) : NULL;
}

static void
test_mapping (void)
{
  TgWindow *window = open_text ("odd.csv", "kiedy;kto;pole;czyn;bylo;jest\n"
                                           "21.02.2024 10:00;ab;HR;Dodano;;70\n"
                                           "22.02.2024 10:00;ab;HR;Zmieniono;70;72\n");
  GtkWindow *assistant = driver_get_dialog (window);

  g_assert_cmpstr (search_choice (driver_find (assistant, "zone"), "paris"), ==, "Europe/Paris");
  g_assert_cmpstr (search_choice (driver_find (assistant, "zone"), "New York"), ==,
                   "America/New_York");
  gtk_drop_down_set_selected (driver_find (assistant, "item"), 3);
  gtk_drop_down_set_selected (driver_find (assistant, "type"), 4);
  assert_shows (assistant, "Zmieniono\nRead from its values as: Changed\n");
  gtk_drop_down_set_selected (driver_find (assistant, "Dodano"), 1);
  assert_shows (driver_find (assistant, "Dodano"), "Entered");
  driver_click (assistant, "Cancel");

  driver_go (window, "sources");
  driver_click (window, "Map Columns…");
  assistant = driver_get_dialog (window);
  assert_shows (assistant, RESTORED);
  assert_shows (driver_find (assistant, "Dodano"), "Entered");
  driver_click (assistant, "Discard Draft");
  assert_shows (driver_find (assistant, "item"), "No column");
  driver_click (assistant, "Cancel");
  driver_close_window (window);
}

static void
test_picker (void)
{
  TgWindow *window = open_two_findings ();

  driver_go (window, "plan");
  driver_click (window, "Start by Hand");
  driver_click (window, "Choose…");
  gtk_check_button_set_active (driver_find (driver_get_dialog (window), "GtkCheckButton"), TRUE);
  driver_click (driver_get_dialog (window), "Cancel");
  assert_shows (window, "The case has no plan");

  driver_click (window, "Choose…");
  assert_shows (driver_get_dialog (window), RESTORED);
  driver_click (driver_get_dialog (window), "Done");
  assert_shows (window, "1 change is not applied yet.");
  driver_close_window (window);
}

TG_TEST_SUITE (argc, argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/drafts/decision", test_decision);
  g_test_add_func ("/drafts/quitting", test_quitting);
  g_test_add_func ("/drafts/private", test_private);
  g_test_add_func ("/drafts/reader-gained", test_reader_gained);
  g_test_add_func ("/drafts/mapping", test_mapping);
  g_test_add_func ("/drafts/picker", test_picker);
  return g_test_run ();
}
