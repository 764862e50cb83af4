/* What a drawn timeline shows, at every zoom, and what its marks lead to. */
#include "analysis/timeline/tg-timeline-path.h"
#include "case/deliveries/tg-case-import.h"
#include "case/tg-case.h"
#include "report/charts/tg-chart-file.h"
#include "report/charts/timeline/tg-timeline-chart.h"
#include "sample/tg-sample.h"
#include "store/tg-query.h"
#include "store/tg-trail-builder.h"
#include "support/tg-test.h"

#define WIDTH 1000
#define HEIGHT 520

static cairo_surface_t *
draw (TgTimelineChart *chart)
{
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, WIDTH, HEIGHT);
  cairo_t *cr = cairo_create (surface);
  g_autoptr (PangoLayout) layout = pango_cairo_create_layout (cr);
  g_autoptr (PangoFontDescription) font = pango_font_description_from_string ("Sans 12px");

  pango_layout_set_font_description (layout, font);
  tg_chart_draw (&chart->chart, cr, layout, tg_palette_get (FALSE, FALSE), WIDTH, HEIGHT);
  g_assert_cmpint (cairo_status (cr), ==, CAIRO_STATUS_SUCCESS);
  cairo_destroy (cr);
  cairo_surface_flush (surface);
  return surface;
}

static guint
count_pixels (cairo_surface_t *surface, TgBox box, TgInk ink)
{
  const guint32 *pixels = (const guint32 *) (gconstpointer) cairo_image_surface_get_data (surface);
  guint count = 0;

  for (int y = (int) box.y; y < box.y + box.height; y++)
    for (int x = (int) box.x; x < box.x + box.width; x++)
      count += pixels[y * WIDTH + x] == (0xff000000 | tg_palette_get (FALSE, FALSE)->rgb[ink]);
  return count;
}

/* Each second has an entry, but for one deletion with a signature and a lock beside it. */
static TgTrail *
make_million (TgTime *deleted)
{
  static const TgEventType rare[] = { TG_EVENT_DATA_SIGNED, TG_EVENT_ITEM_VALUE_DELETED,
                                      TG_EVENT_DATA_LOCKED };
  g_autoptr (TgTrailBuilder) builder = tg_trail_builder_new (NULL);
  g_autoptr (TgSource) source = tg_source_new ("million.csv", "0", 0, "csv");
  TgEvent event = { .text[TG_COLUMN_SITE] = tg_text ("A") };

  tg_trail_builder_begin_source (builder, source);
  for (guint i = 0; i < 1000000; i++)
    {
      event.time = (1700000000 + (TgTime) i) * G_TIME_SPAN_SECOND;
      event.type =
          i - 612345 < G_N_ELEMENTS (rare) ? rare[i - 612345] : TG_EVENT_ITEM_VALUE_ENTERED;
      event.identity = (TgText){ (const char *) &i, sizeof i };
      if (event.type == TG_EVENT_ITEM_VALUE_DELETED)
        *deleted = event.time;
      tg_trail_builder_add_event (builder, &event, &(TgLocation){ .line = i + 1 });
    }
  return tg_trail_builder_finish (builder);
}

static TgSnapshot *
open_sample (void)
{
  g_autofree char *package = tg_test_scratch_path ("sample");
  g_autofree char *folder = tg_test_scratch_path ("sample.trailglass");
  g_autoptr (TgCase) opened = NULL;

  g_assert_true (tg_sample_write (package, 0, NULL, NULL));
  opened =
      tg_case_import_into (folder, (const char *const[]){ package, NULL }, NULL, NULL, NULL, NULL);
  g_assert_nonnull (opened);
  return tg_case_dup_snapshot (opened);
}

static TgTimelineChart *
make_chart (TgSnapshot *snapshot, const TgFilter *filter, TgColumn column, gboolean site_time)
{
  g_autoptr (GArray) rows = tg_trail_select (tg_snapshot_get_trail (snapshot), filter, NULL);

  return tg_timeline_chart_new (snapshot, filter, rows,
                                &(TgTimelineOptions){ .column = column, .site_time = site_time });
}

static void
test_lone_deletion (void)
{
  TgTime deleted = 0;
  g_autoptr (TgTrail) trail = make_million (&deleted);
  g_autoptr (TgPlan) plan = tg_plan_parse (NULL, "plan.ini", NULL);
  g_autoptr (TgStudy) study = tg_study_new (trail, plan);
  g_autoptr (TgFilter) filter = tg_filter_new ();
  g_autoptr (GArray) rows = tg_trail_select (trail, NULL, NULL);
  g_autoptr (TgSnapshot) sample = open_sample ();
  TgTimelineChart *chart = make_chart (sample, filter, TG_COLUMN_SITE, FALSE);

  /* In the sample's place, which spares importing a million lines. */
  tg_timeline_free (chart->timeline);
  chart->timeline =
      tg_timeline_new (study, filter, rows, NULL, &(TgTimelineOptions){ .column = TG_COLUMN_SITE });
  chart->range = tg_timeline_chart_get_whole (chart);
  tg_timeline_chart_zoom (chart, 1000, deleted);
  for (guint zoom = 0; zoom < 15; zoom++)
    {
      cairo_surface_t *surface = draw (chart);
      guint n_crosses = 0;

      TG_FOR_EACH (const TgMark, mark, chart->chart.marks)
        if (tg_timeline_chart_get_spot (chart, mark->id)->type == TG_SPOT_EVENTS
            && tg_timeline_chart_get_spot (chart, mark->id)->kinds
                   == TG_KINDS_OF (TG_KIND_DELETION))
          {
            g_assert_cmpint (
                study->events->times[tg_timeline_chart_get_spot (chart, mark->id)->row], ==,
                deleted);
            g_assert_cmpuint (count_pixels (surface, mark->box, TG_INK_RED), >=, 8);
            g_assert_cmpfloat_with_epsilon (mark->box.x, tg_timeline_chart_get_x (chart, deleted),
                                            25);
            n_crosses++;
          }

      /* One among all events, and one in the site's lane. */
      g_assert_cmpuint (n_crosses, ==, 2);
      cairo_surface_destroy (surface);
      tg_timeline_chart_zoom (chart, 0.25, deleted);
    }
  g_assert_cmpint (chart->range.to - chart->range.from, ==, 2 * G_TIME_SPAN_SECOND);
  tg_chart_unref (&chart->chart);
}

/* Every event in view of a lane on screen lies under a mark, and marks of events never overlap. */
static void
assert_marks (TgTimelineChart *chart)
{
  const TgEvents *events = chart->timeline->study->events;
  const TgMark *previous = NULL;

  cairo_surface_destroy (draw (chart));
  for (guint i = chart->first_lane; i < chart->first_lane + chart->n_shown; i++)
    {
      const TgLane *lane = chart->timeline->lanes->pdata[i];
      g_autoptr (GArray) list =
          tg_lane_list (lane, events, tg_timeline_chart_get_kinds (chart), chart->range);

      TG_FOR_EACH (const TgLaneEvent, event, list)
        {
          gboolean is_marked = FALSE;

          for (guint id = 0; id < chart->spots->len && !is_marked; id++)
            {
              const TgSpot *spot = tg_timeline_chart_get_spot (chart, id);

              is_marked = spot->lane == lane && spot->type == TG_SPOT_EVENTS
                          && (spot->kinds & TG_KINDS_OF (event->kind)) != 0
                          && event->time >= spot->range.from && event->time < spot->range.to;
            }
          g_assert_true (is_marked);
        }
    }
  TG_FOR_EACH (const TgMark, mark, chart->chart.marks)
    if (tg_timeline_chart_get_spot (chart, mark->id)->type == TG_SPOT_EVENTS)
      {
        g_assert_cmpfloat (mark->box.x + mark->box.width, <=, WIDTH + 0.01);
        g_assert_cmpfloat (mark->box.y + mark->box.height, <=, HEIGHT);
        if (previous != NULL && previous->box.y == mark->box.y && previous->box.width > 1)
          g_assert_cmpfloat (previous->box.x + previous->box.width, <=, mark->box.x + 0.01);
        previous = mark;
      }
}

static void
assert_marks_open_their_rows (TgTimelineChart *chart)
{
  const TgStudy *study = chart->timeline->study;

  for (guint id = 0; id < chart->spots->len; id += 7)
    {
      const TgSpot *spot = tg_timeline_chart_get_spot (chart, id);
      g_autofree char *words = tg_chart_describe (&chart->chart, id);
      g_autoptr (TgFilter) scope = tg_chart_dup_filter (&chart->chart, id, chart->timeline->filter);
      g_autoptr (GArray) rows = scope != NULL ? tg_trail_select (study->trail, scope, NULL) : NULL;

      g_assert_cmpstr (words, !=, "");
      if ((spot->kinds & TG_KINDS_EVENTS) != 0)
        g_assert_cmpuint (rows->len, ==,
                          tg_lane_count (spot->lane, study->events, spot->kinds, spot->range));
    }
}

static void
test_marks (void)
{
  static const TgColumn columns[] = { TG_COLUMN_SITE, TG_COLUMN_USER, TG_LANES_AUTOMATIC };
  g_autoptr (TgSnapshot) snapshot = open_sample ();
  g_autoptr (TgFilter) filter = tg_filter_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    {
      if (columns[i] == TG_LANES_AUTOMATIC)
        tg_path_set (filter, TG_COLUMN_SUBJECT,
                     tg_study_get_subject (tg_snapshot_get_study (snapshot), 3)->key);

      TgTimelineChart *chart = make_chart (snapshot, filter, columns[i], i == 0);
      const TgTime anchor =
          tg_timeline_place_row (chart->timeline, chart->timeline->all->first_row);

      for (guint zoom = 0; zoom < 5; zoom++)
        {
          chart->hidden = zoom % 2 == 0 ? TG_KINDS_ROUTINE : 0;
          assert_marks (chart);
          assert_marks_open_their_rows (chart);
          tg_timeline_chart_zoom (chart, 0.1, anchor);
        }
      tg_chart_unref (&chart->chart);
    }
}

/* Of the marks that stand for events. */
static TgKinds
list_drawn_kinds (TgTimelineChart *chart)
{
  TgKinds kinds = 0;

  cairo_surface_destroy (draw (chart));
  TG_FOR_EACH (const TgSpot, spot, chart->spots)
    kinds |= spot->type == TG_SPOT_EVENTS ? spot->kinds : 0;
  return kinds;
}

static void
test_routine_kinds (void)
{
  const TgKinds signatures = TG_KINDS_OF (TG_KIND_SIGNATURE);
  g_autoptr (TgSnapshot) snapshot = open_sample ();
  g_autoptr (TgFilter) filter = tg_filter_new ();
  TgTimelineChart *chart = make_chart (snapshot, filter, TG_COLUMN_SITE, FALSE);
  const TgMark *previous = NULL;

  g_assert_cmphex (list_drawn_kinds (chart) & TG_KINDS_ROUTINE, ==, 0);
  g_assert_cmphex (list_drawn_kinds (chart) & TG_KINDS_OF (TG_KIND_DELETION), !=, 0);
  g_assert_true (tg_timeline_chart_switch (chart, signatures));
  g_assert_cmphex (list_drawn_kinds (chart) & TG_KINDS_ROUTINE, ==, signatures);

  /* A milestone's mark holds the label beside it. */
  TG_FOR_EACH (const TgMark, mark, chart->chart.marks)
    if (tg_timeline_chart_get_spot (chart, mark->id)->type == TG_SPOT_LANDMARK)
      {
        g_assert_true (previous == NULL || previous->box.x + previous->box.width <= mark->box.x);
        previous = mark;
      }
  g_assert_nonnull (previous);
  tg_chart_unref (&chart->chart);

  tg_filter_add (filter, TG_COLUMN_TYPE, "DATA_SIGNED", FALSE);
  chart = make_chart (snapshot, filter, TG_COLUMN_SITE, FALSE);
  g_assert_cmphex (list_drawn_kinds (chart) & TG_KINDS_ROUTINE, ==, signatures);
  g_assert_false (tg_timeline_chart_switch (chart, signatures));
  tg_chart_unref (&chart->chart);
}

static void
test_deliveries (void)
{
  static const char *const days[] = { "2024-01-01", "2024-02-01" };
  g_autofree char *folder = tg_test_scratch_path ("study.trailglass");
  g_autoptr (TgFilter) filter = tg_filter_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (days); i++)
    {
      g_autofree char *name = g_strconcat (days[i], ".csv", NULL);
      g_autofree char *text =
          g_strdup_printf ("timestamp,user,type\n%sT09:00:00Z,crc,USER_LOGIN\n", days[i]);
      g_autofree char *path = tg_test_write (name, text, -1);
      g_autoptr (TgCase) opened =
          tg_case_import_into (folder, (const char *const[]){ path, NULL }, NULL, NULL, NULL, NULL);
      g_autoptr (TgSnapshot) snapshot = tg_case_dup_snapshot (opened);
      TgTimelineChart *chart = make_chart (snapshot, filter, TG_LANES_AUTOMATIC, FALSE);
      const GArray *landmarks = chart->timeline->landmarks;

      g_assert_cmpuint (landmarks->len, ==, 2 * i);
      if (i > 0)
        {
          g_assert_cmpstr (g_array_index (landmarks, TgLandmark, 1).label, ==, "Delivery 2");
          g_assert_cmpuint (g_array_index (landmarks, TgLandmark, 1).row, ==, 1);
        }
      tg_chart_unref (&chart->chart);
    }
}

static void
test_files (void)
{
  static const char *const openings[] = { "\x89PNG", "<?xm", "%PDF" };
  g_autoptr (TgSnapshot) snapshot = open_sample ();
  g_autoptr (TgFilter) filter = tg_filter_new ();
  TgTimelineChart *chart = make_chart (snapshot, filter, TG_COLUMN_SUBJECT, FALSE);
  g_autoptr (TgTable) figures = NULL;
  g_autoptr (GString) cell = g_string_new (NULL);
  guint n_shown, n_events = 0;

  cairo_surface_destroy (draw (chart));
  n_shown = chart->n_shown;
  g_assert_cmpuint (n_shown, <, chart->timeline->lanes->len);
  for (TgChartFormat format = TG_CHART_PNG; format <= TG_CHART_PDF; format++)
    {
      g_autoptr (GBytes) bytes = tg_chart_export (&chart->chart, format, NULL, 0, 0, NULL);

      g_assert_cmpmem (g_bytes_get_data (bytes, NULL), 4, openings[format], 4);
      g_assert_cmpuint (chart->n_shown, ==, n_shown);
    }

  figures = tg_chart_dup_figures (&chart->chart);
  g_assert_cmpstr (tg_table_get_column (figures, 4)->name, ==, "events");
  for (guint row = 0; row < tg_table_get_n_rows (figures); row++)
    if (tg_table_read_value (figures, row, 4, cell))
      n_events += (guint) g_ascii_strtoull (cell->str, NULL, 10);
  g_assert_cmpuint (n_events, ==, tg_trail_get_n_rows (tg_snapshot_get_trail (snapshot)));
  tg_chart_unref (&chart->chart);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/timeline-chart/lone-deletion", test_lone_deletion);
  g_test_add_func ("/timeline-chart/marks", test_marks);
  g_test_add_func ("/timeline-chart/routine-kinds", test_routine_kinds);
  g_test_add_func ("/timeline-chart/deliveries", test_deliveries);
  g_test_add_func ("/timeline-chart/files", test_files);
  return g_test_run ();
}
