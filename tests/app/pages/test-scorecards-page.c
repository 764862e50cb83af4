/* The Overview and the Scorecards in the real window, beside the command line. */
#include "app/window-driver.h"

#include "app/widgets/tg-chart-view.h"
#include "report/charts/tg-plot.h"
#include "report/charts/tg-score-matrix.h"
#include "support/tg-test.h"

#define assert_shows(root, text) tg_assert_contains (driver_read (root), (text))

/* Three sites of 40 fields. North changes 20 of them, and the others 2 each. */
static TgWindow *
open_study (void)
{
  static const char *const sites[] = { "East", "North", "West" };
  g_autoptr (GString) text =
      g_string_new ("timestamp,site,subject,form,item,type,new_value,reason,user\n");
  TgWindow *window = driver_new_window ();

  for (guint i = 0; i < 120; i++)
    {
      g_string_append_printf (text,
                              "2024-01-10T09:00:00Z,%s,S%u,VS,I%u,ITEM_VALUE_ENTERED,1,,u%u\n",
                              sites[i / 40], i / 10, i % 10, i / 40);
      if (i % 40 < (i / 40 == 1 ? 20 : 2))
        g_string_append_printf (
            text, "2024-02-12T09:00:00Z,%s,S%u,VS,I%u,ITEM_VALUE_MODIFIED,2,Slip,u%u\n",
            sites[i / 40], i / 10, i % 10, i / 40);
    }

  g_autofree char *path = tg_test_write ("audit.csv", text->str, -1);
  driver_open (window, path);
  return window;
}

static TgChartArea *
find_area (TgWindow *window, const char *name)
{
  return tg_chart_view_get_area (driver_find (window, name));
}

/* Through the area's own gesture, at the place where the mark was drawn. */
static void
click_mark (TgWindow *window, const char *name, guint id)
{
  TgChartArea *area = find_area (window, name);
  const TgBox box = tg_chart_find_mark (tg_chart_area_get_chart (area), id)->box;
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (GTK_WIDGET (area));

  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++)
    {
      g_autoptr (GObject) controller = g_list_model_get_item (controllers, i);

      if (GTK_IS_GESTURE_CLICK (controller))
        g_signal_emit_by_name (controller, "released", 1, box.x + box.width / 2,
                               box.y + box.height / 2);
    }
  driver_settle ();
}

static const TgScoreMatrix *
get_matrix (TgWindow *window)
{
  return (const TgScoreMatrix *) tg_chart_area_get_chart (find_area (window, "matrix"));
}

static void
test_red_cell_to_record (void)
{
  TgWindow *window = open_study ();
  const TgScoredGroup *first;

  driver_go (window, "scorecards");
  assert_shows (window, "only a fixed limit can turn a cell red");
  assert_shows (window, "North: Changes 50.0% of its fields, against 5.0% elsewhere.");
  first = get_matrix (window)->rows->pdata[0];
  g_assert_cmpstr (first->key, ==, "North");
  g_assert_cmpint (first->scores[TG_INDICATOR_CHANGE_RATE].verdict.flag, ==, TG_FLAG_AMBER);

  /* Three clicks: the cell, an event, and its Original tab. */
  click_mark (window, "matrix", tg_score_matrix_get_id (0, TG_INDICATOR_CHANGE_RATE));
  assert_shows (window, "Events Behind It (20)");
  assert_shows (window, "With only 3 to compare, an exact test allows for size.");
  g_signal_emit_by_name (driver_find (driver_find (window, "TgScoreDetail"), "GtkColumnView"),
                         "activate", 0);
  driver_click (window, "Original");
  assert_shows (window, "\nDifference\n+1\n");
  assert_shows (driver_find (window, "original"), "North,S4,VS,I0,ITEM_VALUE_MODIFIED,2,Slip,u1");

  driver_activate (window, "win.back");
  driver_click (window, "Scorecard");
  click_mark (window, "matrix", TG_MATRIX_NAME);
  g_assert_cmpstr (((const TgScoredGroup *) get_matrix (window)->rows->pdata[0])->key, ==, "East");
  driver_click (window, "By User");
  g_assert_nonnull (tg_scorecard_find_group (get_matrix (window)->card, "u1"));
  driver_close_window (window);
}

static void
assert_prints (TgWindow *window, const char *command, const char *expected)
{
  const char *program = tg_test_get_cli ();
  const char *argv[] = {
    program,    command, tg_case_get_folder (tg_session_get_case (tg_window_get_session (window))),
    "--format", "csv",   NULL
  };
  g_autofree char *output = NULL;

  g_assert_true (g_spawn_sync (NULL, (char **) argv, NULL, G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL,
                               &output, NULL, NULL, NULL));
  tg_assert_contains (output, expected);
}

static void
test_same_figure_everywhere (void)
{
  TgWindow *window = open_study ();
  const TgPlot *sites =
      (const TgPlot *) tg_chart_area_get_chart (find_area (window, "changes-by-site"));

  assert_shows (window, "\n20.0%\nChange rate\nof 120 fields\n");
  assert_prints (window, "overview", "\nchange-rate,0.2\n");
  assert_prints (window, "scorecard",
                 "site,kri,numerator,denominator,value,score,sd_flag,relative_flag,absolute_flag,");
  assert_prints (window, "scorecard", "\nNorth,change-rate,20,40,0.5,1.414213562373");
  g_assert_cmpfloat (tg_plot_get_category (sites, 0)->values[1], ==, 0.5);

  assert_prints (window, "ranking", "\nNorth,1,North,amber,\"Changes 50.0% of its fields");
  driver_click (driver_find (window, "TgRankingView"),
                "Changes 50.0% of its fields, against 5.0% elsewhere.");
  assert_shows (window, "North, Change rate: 50.0%\n20 changed of 40 fields");

  /* A click on one chart filters the rest. */
  driver_go (window, "overview");
  click_mark (window, "changes-by-site", 0);
  assert_shows (window, "\n50.0%\nChange rate\nof 40 fields\n");
  driver_click (window, "Change rate");
  g_assert_cmpuint (tg_session_get_rows (tg_window_get_session (window))->len, ==, 20);
  driver_close_window (window);
}

static void
test_as_of_and_table (void)
{
  TgWindow *window = open_study ();
  GtkEditable *as_of = driver_find (window, "as_of");

  gtk_editable_set_text (as_of, "2024-01-31");
  g_signal_emit_by_name (as_of, "activate");
  assert_shows (window, "\n0%\nChange rate\nof 120 fields\n");
  driver_activate (driver_find (window, "changes-by-site"), "figures.shown");
  assert_shows (driver_find (window, "changes-by-site"), "\nNorth\n0\n0%\n");
  driver_close_window (window);
}

TG_TEST_SUITE (argc, argv)
{
  driver_init (&argc, &argv);
  g_test_add_func ("/scorecards-page/red-cell-to-record", test_red_cell_to_record);
  g_test_add_func ("/scorecards-page/same-figure-everywhere", test_same_figure_everywhere);
  g_test_add_func ("/scorecards-page/as-of-and-table", test_as_of_and_table);
  return g_test_run ();
}
