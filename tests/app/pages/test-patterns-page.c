/* The Patterns page in the real window. */
#include "app/window-driver.h"

#include "app/widgets/tg-chart-view.h"
#include "case/snapshot/tg-snapshot-scores.h"
#include "report/charts/patterns/tg-pattern-map.h"
#include "report/tables/tg-patterns-table.h"
#include "support/tg-test.h"

#define assert_shows(root, text) tg_assert_contains (driver_read (root), (text))
#define assert_hides(root, text) g_assert_null (strstr (driver_read (root), (text)))

#define PASSPHRASE "seven lamps on a quay"
#define SENTENCE "PULSE ends in 0 or 5 in 40 of 40 values"

/* Ten subjects of four visits at each site. Site 3 rounds the pulse, and site 5 the blinded dose.
 */
static TgWindow *
open_study (guint n_sites, gboolean as_datasets)
{
  static const char *const items[] = { "PULSE", "SYSBP", "DOSE" };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (GString) values =
      g_string_new (as_datasets ? "DOMAIN,USUBJID,VISIT,VSTESTCD,VSORRES\n"
                                : "timestamp,site,user,type,form,subject,visit,item,new_value\n");
  g_autoptr (GString) subjects = g_string_new ("DOMAIN,USUBJID,SITEID\n");
  g_autofree char *plan = tg_test_write ("study/plan.ini", "[items]\nblinded = DOSE\n", -1);
  g_autofree char *folder = g_path_get_dirname (plan);
  TgWindow *window = driver_new_window ();

  for (guint subject = 0; subject < 10 * n_sites; subject++)
    {
      const guint site = subject / 10;

      g_string_append_printf (subjects, "DM,P%u,%u\n", subject, site);
      for (guint i = 0; i < 4 * G_N_ELEMENTS (items); i++)
        {
          const int value = g_rand_int_range (random, 55, 125);
          const gboolean is_round = (site == 3 && i % 3 == 0) || (site == 5 && i % 3 == 2);

          if (!as_datasets)
            g_string_append_printf (values, "2024-01-1%uT09:00:00Z,%u,u%u,ITEM_VALUE_ENTERED,",
                                    i / 3, site, site);
          g_string_append_printf (values, "VS,P%u,Week %u,%s,%d\n", subject, i / 3, items[i % 3],
                                  is_round ? value - value % 5 : value);
        }
    }
  g_free (tg_test_write (as_datasets ? "study/vs.csv" : "study/audit.csv", values->str, -1));
  if (as_datasets)
    g_free (tg_test_write ("study/dm.csv", subjects->str, -1));
  driver_open (window, folder);
  driver_go (window, "patterns");
  return window;
}

static TgChartArea *
find_area (TgWindow *window, const char *name)
{
  return driver_find (driver_find (window, name), "TgChartArea");
}

static const TgPatternMap *
get_map (TgWindow *window)
{
  return (const TgPatternMap *) tg_chart_area_get_chart (find_area (window, "map"));
}

static void
activate_mark (TgWindow *window, const char *name, guint id)
{
  g_assert_nonnull (tg_chart_find_mark (tg_chart_area_get_chart (find_area (window, name)), id));
  g_signal_emit_by_name (find_area (window, name), "mark-activated", id);
  driver_settle ();
}

static void
show_signal (TgWindow *window, const char *by, const char *key, const char *test)
{
  gtk_widget_activate_action (driver_find (window, "TgPatternsPage"), "patterns.show-signal",
                              "(sss)", by, key, test);
  driver_settle ();
}

static void
test_signal_to_event (void)
{
  TgWindow *window = open_study (8, FALSE);
  TgSession *session = tg_window_get_session (window);
  g_autoptr (TgTable) printed = tg_patterns_table_new (
      tg_snapshot_get_patterns (tg_session_get_snapshot (session), TG_COLUMN_SITE));
  g_autoptr (GString) summary = g_string_new (NULL);

  tg_table_read_value (printed, 0, tg_table_find_column (printed, "summary"), summary);
  tg_assert_contains (summary->str, SENTENCE);
  assert_shows (window, summary->str);
  assert_shows (window, "Unlike their peers: 1 of 8 compared.");
  assert_shows (window, "\nSite 3\nRounding\nUnlike its peers\nWaiting for a decision\n");
  assert_shows (window, "PULSE · Last digits");
  assert_shows (window, "a local habit of rounding");

  driver_click (window, "All Items");
  assert_shows (driver_find (window, "items"), "SYSBP");
  assert_hides (window, "DOSE");
  driver_click (window, "Plot");

  activate_mark (window, "plot", 0);
  assert_shows (window, "Show All Records");
  g_signal_emit_by_name (driver_find (driver_find (window, "records"), "GtkColumnView"), "activate",
                         0);
  driver_settle ();
  g_assert_cmpstr (tg_session_get_page (session), ==, "events");
  g_assert_true (g_str_has_suffix (tg_trail_get_text (tg_session_get_trail (session),
                                                      tg_session_get_selected_row (session),
                                                      TG_COLUMN_NEW_VALUE),
                                   "0"));
  driver_activate (window, "win.back");
  assert_shows (window, SENTENCE);
  driver_close_window (window);
}

static void
test_dataset_rows (void)
{
  TgWindow *window = open_study (8, TRUE);

  assert_shows (window, SENTENCE);
  activate_mark (window, "plot", 0);
  assert_shows (driver_find (window, "records"), "vs.csv, line ");
  assert_shows (driver_find (window, "original"), "VSTESTCD\nPULSE\n");
  show_signal (window, "site", "5", "rounding");
  assert_shows (window, "\nSite 5\nRounding\nLike its peers\n");
  assert_hides (window, "DOSE");
  assert_hides (window, "Decide");
  driver_close_window (window);
}

static void
test_deciding (void)
{
  TgWindow *window = open_study (8, FALSE);
  const TgDecisions *decisions;
  GtkWindow *dialog;

  driver_click (window, "Decide…");
  dialog = driver_get_dialog (window);
  gtk_drop_down_set_selected (driver_find (dialog, "verdict"), TG_VERDICT_EXPLAINED + 1);
  gtk_editable_set_text (driver_find (dialog, "comment"), "The site counts for twelve seconds");
  gtk_editable_set_text (driver_find (dialog, "signer_id"), "monitor");
  gtk_editable_set_text (driver_find (dialog, "printed_name"), "Site Monitor");
  gtk_editable_set_text (driver_find (dialog, "passphrase"), PASSPHRASE);
  gtk_editable_set_text (driver_find (dialog, "repeated"), PASSPHRASE);
  driver_activate (dialog, "dialog.sign");
  decisions = tg_snapshot_get_decisions (tg_session_get_snapshot (tg_window_get_session (window)));
  g_assert_cmpuint (tg_decisions_get_count (decisions), ==, 1);
  tg_assert_contains (tg_decisions_get (decisions, 0)->target.summary, SENTENCE);
  assert_shows (window, "\nUnlike its peers\nExplained\n");
  driver_click (driver_find (window, "switcher"), "Decisions");
  assert_shows (window, "The site counts for twelve seconds");
  driver_close_window (window);
}

static void
test_scope_and_keys (void)
{
  TgWindow *window = open_study (40, FALSE);
  g_autofree char *figures = g_strdup (gtk_label_get_text (driver_find (window, "figures")));

  gtk_widget_grab_focus (GTK_WIDGET (find_area (window, "map")));
  driver_press (window, "End");
  driver_press (window, "Return");
  g_assert_cmpuint (get_map (window)->first_row, >, 0);
  g_assert_cmpuint (get_map (window)->chosen_group, ==,
                    g_array_index (get_map (window)->groups, guint, 39));

  tg_session_add_filter (tg_window_get_session (window), TG_COLUMN_SITE, "3", FALSE);
  driver_settle ();
  g_assert_cmpuint (get_map (window)->groups->len, ==, 1);
  g_assert_cmpstr (gtk_label_get_text (driver_find (window, "figures")), ==, figures);
  driver_click (window, "Export…");
  assert_shows (driver_get_dialog (window), "\n1 row, as filtered");
  gtk_window_destroy (driver_get_dialog (window));

  show_signal (window, "user", "u3", "");
  assert_shows (window, "Users by Test");
  assert_shows (window, "\nu3\nRounding\nUnlike its peers\n");
  driver_close_window (window);
}

static void
test_lacking_test (void)
{
  TgWindow *window = open_study (6, FALSE);

  activate_mark (window, "map",
                 tg_map_cell_to_id ((TgMapCell){ 0, tg_pattern_tests_get_count () - 1 }));
  assert_shows (window, "\nVisit timing\nToo little data\n");
  assert_shows (window, "It needs three dated visits");
  assert_hides (window, "innocent");
  driver_close_window (window);
}

static void
test_too_few_sites (void)
{
  TgWindow *window = open_study (4, FALSE);

  assert_shows (window, "Patterns need five sites with five subjects each");
  show_signal (window, "user", "u3", "rounding");
  assert_shows (window, "Patterns need five users");
  driver_close_window (window);
}

TG_TEST_SUITE (argc, argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/patterns-page/signal-to-event", test_signal_to_event);
  g_test_add_func ("/patterns-page/dataset-rows", test_dataset_rows);
  g_test_add_func ("/patterns-page/deciding", test_deciding);
  g_test_add_func ("/patterns-page/scope-and-keys", test_scope_and_keys);
  g_test_add_func ("/patterns-page/lacking-test", test_lacking_test);
  g_test_add_func ("/patterns-page/too-few-sites", test_too_few_sites);
  return g_test_run ();
}
