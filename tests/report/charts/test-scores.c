/* Indicators, data status and their charts, on the self-test's small study. */
#include "case/deliveries/tg-case-import.h"
#include "case/tg-case-fixture.h"
#include "report/charts/tg-chart-file.h"
#include "report/charts/tg-overview.h"
#include "report/charts/tg-score-charts.h"

#define COLUMNS "timestamp,site,subject,visit,form,item,type,new_value,user,role\n"

static TgMeasures *
measure (void)
{
  g_autoptr (TgSnapshot) snapshot = fixture_snapshot ();

  return tg_measures_new (tg_snapshot_get_study (snapshot));
}

static TgMeasures *
import_study (void)
{
  g_autofree char *folder = tg_test_scratch_path (CASE_NAME);

  tg_case_unref (tg_case_import_into (
      folder,
      (const char *const[]){ g_test_get_filename (G_TEST_DIST, "../data/selftest/study", NULL),
                             NULL },
      NULL, NULL, NULL, NULL));
  return measure ();
}

/* Up to the end of a day of January, or 0 for all; with @value of @column, unless it is NULL. */
static TgSelection *
select_until (TgMeasures *measures, int day, TgColumn column, const char *value)
{
  g_autoptr (TgFilter) filter = tg_filter_new ();

  if (day > 0)
    filter->to = tg_day_from_date ((TgDate){ 2024, 1, day + 1 }) * G_TIME_SPAN_DAY - 1;
  if (value != NULL)
    tg_filter_add (filter, column, value, FALSE);
  return tg_selection_new (measures, filter, NULL);
}

static void
assert_sums (const TgSelection *selection, TgSplit by, const char *key, const char *expected)
{
  g_autoptr (TgScorecard) card = tg_scorecard_new (selection, by);
  const TgScoredGroup *group = tg_scorecard_find_group (card, key);
  g_autoptr (GString) sums = g_string_new (NULL);

  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    if (card->lacks[id] != NULL)
      g_string_append (sums, "- ");
    else
      g_string_append_printf (sums, "%g/%g ", group->scores[id].sum.ratio.y,
                              group->scores[id].sum.ratio.n);
  g_assert_cmpstr (g_strchomp (sums->str), ==, expected);
}

static void
test_every_indicator (void)
{
  g_autoptr (TgMeasures) measures = import_study ();
  g_autoptr (TgSelection) all = select_until (measures, 0, 0, NULL);
  g_autoptr (TgSelection) early = select_until (measures, 5, TG_COLUMN_SITE, "Alpha");
  g_autoptr (TgSelection) form = select_until (measures, 0, TG_COLUMN_FORM, "VS");

  /* Four lags; five of data quality; two of safety; four of conduct; three of protocol. */
  assert_sums (all, TG_SPLIT_COUNTRY, "JP",
               "3/3 9/3 4/1 40/5 2/9 1/1 1/9 1/9 1/9 2/1 1/30 1/16 1/10 3/1 1/30 1/30 2/5 1/1");
  assert_sums (all, TG_SPLIT_USER, "c",
               "0/0 5/1 0/0 0/0 1/1 1/1 0/1 0/1 0/1 0/0 - 0/1 1/1 0/0 - - - -");
  assert_sums (early, TG_SPLIT_SITE, "A",
               "2/1 0/0 4/1 16/2 0/2 0/1 0/2 1/2 1/2 0/0 0/5 1/3 0/2 0/0 0/5 0/5 0/1 0/0");
  assert_sums (form, TG_SPLIT_SITE, "A",
               "0/0 8/2 4/1 8/1 1/1 1/1 0/1 1/1 0/1 0/0 - - 1/3 0/0 - - - -");
}

static void
test_not_assessable (void)
{
  fixture_import_text ("events.csv", HEADER ENTRY CHANGE);

  g_autoptr (TgMeasures) measures = measure ();
  g_autoptr (TgSelection) all = select_until (measures, 0, 0, NULL);
  g_autoptr (TgScorecard) card = tg_scorecard_new (all, TG_SPLIT_SITE);

  tg_assert_contains (card->why_empty, "names no sites");
  tg_assert_contains (card->lacks[TG_INDICATOR_SDV_RATE], "no verification");
  assert_sums (all, TG_SPLIT_USER, "crc1", "- 1/1 - - 1/1 - 0/1 - - - - - - - - - - -");
}

static void
assert_figures (const TgChart *chart, const char *expected)
{
  g_autoptr (GBytes) bytes = tg_chart_export ((TgChart *) chart, TG_CHART_CSV, NULL, 0, 0, NULL);
  g_autofree char *text = g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));

  g_assert_cmpstr (strchr (text, '\n') + 1, ==, expected);
}

static void
test_status (void)
{
  /* Of PULSE, day by day from the 2nd. The new values void its verification. */
  static const char *const statuses[] = { NULL,      "entered", "verified", "queried", "queried",
                                          "queried", "queried", "entered",  "entered", "signed" };
  g_autoptr (TgMeasures) measures = import_study ();
  g_autoptr (TgSelection) all = select_until (measures, 0, 0, NULL);
  g_autoptr (TgSelection) frozen = select_until (measures, 0, TG_COLUMN_DATA_STATUS, "frozen");
  g_autoptr (TgSelection) verified = select_until (measures, 4, TG_COLUMN_DATA_STATUS, "verified");
  g_autoptr (TgOverview) overview = tg_overview_new (all);

  for (int i = 0; i < (int) G_N_ELEMENTS (statuses); i++)
    {
      g_autoptr (TgSelection) then = select_until (measures, i + 2, 0, NULL);

      g_assert_cmpstr (tg_status_get_name (tg_status_set_get_last (
                           then->status_sets[tg_vector_get (&then->statuses->courses, 2)])),
                       ==, statuses[i]);
    }
  g_assert_cmpuint (frozen->rows->len, ==, 3);
  g_assert_cmpuint (verified->rows->len, ==, 1);

  /* Locked, frozen, signed, verified, entered and queried. The lock binds only its site. */
  assert_figures (overview->charts[TG_OVERVIEW_STATUS_BY_SITE],
                  "Beta,0,3,0,0,2,0\nAlpha,3,0,0,0,0,0\n");
  assert_figures (overview->charts[TG_OVERVIEW_STATUS_BY_WEEK],
                  "2024-01-01,0,0,0,0,1,1\n2024-01-08,0,0,2,0,7,0\n2024-01-15,3,3,0,0,2,0\n");
}

static guint
count_behind (const TgSelection *selection, const TgChart *chart, guint id)
{
  g_autoptr (TgFilter) filter = tg_chart_dup_events_filter (chart, id, selection->filter);
  g_autoptr (GArray) rows = tg_trail_select (selection->measures->study->trail, filter, NULL);

  return rows->len;
}

static void
test_marks_lead_to_their_events (void)
{
  g_autoptr (TgMeasures) measures = import_study ();
  g_autoptr (TgSelection) all = select_until (measures, 0, 0, NULL);
  g_autoptr (TgOverview) overview = tg_overview_new (all);
  g_autoptr (TgScorecard) card = tg_scorecard_new (all, TG_SPLIT_SITE);
  g_autoptr (TgScoreCharts) cell =
      tg_score_charts_new (all, card, tg_scorecard_find_group (card, "A"), TG_INDICATOR_CHANGE_LAG);
  g_autoptr (GArray) rows = tg_chart_dup_rows (cell->charts[TG_SCORE_FORMS], 0);

  /* Sunday afternoon in UTC is one on Monday morning in Tokyo. */
  g_assert_cmpuint (count_behind (all, overview->charts[TG_OVERVIEW_HOURS], 1), ==, 1);
  assert_figures (overview->charts[TG_OVERVIEW_CHANGES_BY_SITE], "Alpha,2,33.3%\nBeta,1,16.7%\n");
  g_assert_cmpuint (count_behind (all, overview->charts[TG_OVERVIEW_CHANGES_BY_SITE], 0), ==, 2);
  g_assert_cmpuint (count_behind (all, overview->charts[TG_OVERVIEW_ACTIVITY], 0), ==, 3);
  assert_figures (cell->charts[TG_SCORE_SUBJECTS], "1,4.0,2\n");
  g_assert_cmpfloat (g_array_index (cell->events, TgContribution, 0).amount, ==, 5);
  g_assert_cmpuint (rows->len, ==, 2);
}

static void
check_chart (TgChart *chart)
{
  static const char *const magic[] = { "\x89PNG", "<?xml", "%PDF" };
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_RGB24, 400, 200);
  cairo_t *cr = cairo_create (surface);
  g_autoptr (PangoLayout) layout = pango_cairo_create_layout (cr);

  tg_chart_draw (chart, cr, layout, tg_palette_get (TRUE, FALSE), 400, 200);
  g_assert_cmpint (cairo_status (cr), ==, CAIRO_STATUS_SUCCESS);
  g_assert_cmpuint (chart->marks->len, >, 0);
  TG_FOR_EACH (const TgMark, mark, chart->marks)
    {
      g_autofree char *words = tg_chart_describe (chart, mark->id);

      g_assert_cmpstr (words, !=, "");
      g_assert_nonnull (tg_chart_find_mark_at (chart, mark->box.x + 0.5, mark->box.y + 0.5));
    }
  for (TgChartFormat format = 0; format < G_N_ELEMENTS (magic); format++)
    {
      g_autoptr (GBytes) bytes = tg_chart_export (chart, format, "<b>", 400, 200, NULL);

      g_assert_cmpmem (g_bytes_get_data (bytes, NULL), 4, magic[format], 4);
    }
  cairo_destroy (cr);
  cairo_surface_destroy (surface);
}

static void
test_charts_draw (void)
{
  g_autoptr (TgMeasures) measures = import_study ();
  g_autoptr (TgSelection) all = select_until (measures, 0, 0, NULL);
  g_autoptr (TgOverview) overview = tg_overview_new (all);
  g_autoptr (TgScorecard) card = tg_scorecard_new (all, TG_SPLIT_SITE);
  g_autoptr (TgScoreCharts) cell =
      tg_score_charts_new (all, card, tg_scorecard_get_group (card, 0), TG_INDICATOR_CHANGE_RATE);
  const TgChart *hours = overview->charts[TG_OVERVIEW_HOURS];

  for (TgOverviewChart chart = 0; chart < TG_N_OVERVIEW_CHARTS; chart++)
    check_chart (overview->charts[chart]);
  for (TgScoreChart chart = 0; chart < TG_N_SCORE_CHARTS; chart++)
    check_chart (cell->charts[chart]);
  g_assert_cmpuint (tg_chart_step (hours, TG_MARK_NONE, 1, 0), ==, 0);
  g_assert_cmpuint (tg_chart_step (hours, 5, 1, 0), ==, 6);
  g_assert_cmpuint (tg_chart_step (hours, 5, 0, 1), ==, 29);
  g_assert_cmpuint (tg_chart_step (hours, 5, 0, -1), ==, 5);
}

static void
test_newly_crossed (void)
{
  g_autoptr (TgMeasures) first = import_study ();
  g_autoptr (GArray) none = tg_deliveries_score (first, 2, &(TgProgress){ 0 }, NULL);

  /* Correcting a visit date changes a lag that the first delivery had already given. */
  g_assert_cmpuint (none->len, ==, 0);
  fixture_import_text (
      "second.csv",
      COLUMNS "2024-02-01T09:00:00Z,B,2,V1,SV,DATE,ITEM_VALUE_MODIFIED,2023-12-01,b,CRC\n");

  g_autoptr (TgMeasures) second = measure ();
  g_autoptr (GArray) deliveries = tg_deliveries_score (second, 2, &(TgProgress){ 0 }, NULL);
  g_autoptr (GArray) crossings = tg_deliveries_dup_crossings (deliveries, TG_SPLIT_SITE, FALSE);
  g_autofree char *words = tg_crossing_describe (&g_array_index (crossings, TgCrossing, 0));
  g_autoptr (TgChart) chart =
      tg_delivery_chart_new (deliveries, TG_SPLIT_SITE, "B", TG_INDICATOR_ENTRY_LAG);

  g_assert_cmpstr (words, ==, "Beta, Entry lag: Red (was: not flagged)");
  assert_figures (chart, "delivery-1,0,1.0\ndelivery-2,41.0,14.7\n");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/scores/every-indicator", test_every_indicator);
  g_test_add_func ("/scores/not-assessable", test_not_assessable);
  g_test_add_func ("/scores/data-status", test_status);
  g_test_add_func ("/scores/newly-crossed", test_newly_crossed);
  g_test_add_func ("/scores/charts/marks-lead-to-their-events", test_marks_lead_to_their_events);
  g_test_add_func ("/scores/charts/draw", test_charts_draw);
  return g_test_run ();
}
