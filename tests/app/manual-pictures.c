#include "app/manual-pictures.h"

#include "app/widgets/tg-table-view.h"
#include "app/window-driver.h"
#include "sample/tg-sample.h"
#include "support/tg-test.h"

#define EPISODE "Change after lock · Subject 204-001"
#define PASSPHRASE "seven lamps on a quay"

/* What scripts/screenshots cuts off each side. */
#define FRAME 5

static const char *pictures;

static void
take (gpointer place, const char *name)
{
  g_autofree char *path = g_strdup_printf ("%s/%s.png", pictures, name);

  driver_dismiss_toasts (place);
  gtk_window_set_focus_visible (place, FALSE);
  driver_save_picture (place, path);
}

static void
take_page (TgWindow *window, const char *page, const char *name)
{
  driver_go (window, page);
  take (window, name);
}

static void
take_dialog (TgWindow *window, const char *name)
{
  take (driver_get_dialog (window), name);
  gtk_window_destroy (driver_get_dialog (window));
  driver_settle ();
}

static TgWindow *
open_window (const char *path)
{
  TgWindow *window = driver_new_window ();

  driver_resize (window, 1366 + 2 * FRAME, 768 + 2 * FRAME);
  if (path != NULL)
    driver_open (window, path);
  else
    driver_activate (window, "win.open-sample");
  return window;
}

static void
fill (gpointer root, const char *row, const char *text)
{
  gtk_editable_set_text (driver_find (root, row), text);
}

static void
take_profile (TgWindow *window, TgColumn column, const char *key, const char *tab, const char *name)
{
  tg_session_show_profile (tg_window_get_session (window), column, key);
  driver_click (driver_find (window, "TgProfilePage"), tab);
  take (window, name);
}

static void
take_findings (TgWindow *window)
{
  driver_go (window, "findings");
  for (guint i = 0; strstr (driver_read (driver_find (window, "detail")), EPISODE) == NULL; i++)
    {
      g_assert_cmpuint (i, <, 20);
      driver_activate (driver_find (window, "TgQueuePane"), "queue.next");
    }
  take (window, "findings");
  driver_click (window, "Coverage");
  take (window, "coverage");
  driver_click (window, "Queue");
}

static void
take_pages (TgWindow *window)
{
  take_page (window, "overview", "overview");
  driver_go (window, "patterns");
  gtk_widget_activate_action (driver_find (window, "TgPatternsPage"), "patterns.show-signal",
                              "(sss)", "site", "209", "spread-between");
  take (window, "patterns");
  driver_go (window, "scorecards");
  gtk_widget_activate_action (driver_find (window, "TgScorecardsPage"), "scorecards.show-cell",
                              "(su)", "204", TG_INDICATOR_CHANGE_RATE);
  take (window, "score");
  take_page (window, "timeline", "timeline");
  driver_go (window, "compare");
  tg_table_view_select (driver_find (window, "TgTableView"), 0);
  take (window, "since-lock");
  take_profile (window, TG_COLUMN_SITE, "204", "Prepare Visit", "prepare-visit");
  take_profile (window, TG_COLUMN_SUBJECT, "204-001", "Story", "subject-profile");
}

static void
take_signing (TgWindow *window)
{
  GtkWindow *dialog;

  driver_click (driver_find (window, "TgQueuePane"), "Issue");
  dialog = driver_get_dialog (window);
  fill (dialog, "comment", "FEV1 was raised after the lock, and no source supports it.");
  fill (dialog, "signer_id", "manager");
  fill (dialog, "printed_name", "Data Manager");
  fill (dialog, "passphrase", PASSPHRASE);
  fill (dialog, "repeated", PASSPHRASE);
  take (dialog, "signing");
  driver_activate (dialog, "dialog.sign");
  driver_go (window, "decisions");
  driver_click (window, "Close-out");
  take (window, "close-out");
}

static void
take_set_up (void)
{
  g_autofree char *folder = tg_test_scratch_path ("study");
  g_autofree char *plan = g_build_filename (folder, "plan.ini", NULL);
  TgWindow *window;

  g_assert_true (tg_sample_write (folder, 0, NULL, NULL));
  g_assert_cmpint (remove (plan), ==, 0);
  window = open_window (folder);
  driver_go (window, "plan");
  driver_click (window, "Set Up…");
  take_dialog (window, "set-up");
  driver_close_window (window);
}

static void
take_mapping (void)
{
  static const char *const items[] = { "SYSBP", "DIABP", "PULSE" };
  g_autoptr (GString) csv =
      g_string_new ("Stamp;UsrCode;PatientRef;CRF_Page;VariableCd;Op;PrevTxt;CurrTxt\n");
  g_autofree char *path = NULL;
  TgWindow *window;

  for (guint i = 0; i < 18; i++)
    g_string_append_printf (csv, "%u.03.2024 09:%02u;crc.101;101-00%u;Vital signs;%s;Insert;;%u\n",
                            13 + i / 3, 10 + i, 1 + i / 3, items[i % 3], 120 - i % 3 * 25 + i);
  g_string_append (csv, "19.03.2024 15:11;crc.101;101-001;Vital signs;SYSBP;Change;120;128\n");
  path = tg_test_write ("audit.csv", csv->str, -1);
  window = open_window (path);
  take_dialog (window, "map-columns");
  driver_close_window (window);
}

void
manual_take_pictures (const char *folder)
{
  TgWindow *window;

  pictures = folder;
  g_object_set (gtk_settings_get_default (), "gtk-font-name", "Cantarell 11", NULL);
  window = open_window (NULL);
  take_pages (window);
  take_findings (window);
  take_signing (window);
  driver_close_window (window);
  take_set_up ();
  take_mapping ();
}
