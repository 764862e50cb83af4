/* Times what the Timeline page does for a new scope (select, sort into lanes, draw) and for each
 * frame of a zoom. Processor time is given too, since a busy machine stretches the clock's. */
#include "analysis/timeline/tg-timeline-path.h"
#include "case/tg-case.h"
#include "report/charts/timeline/tg-timeline-chart.h"
#include "store/tg-query.h"

#include <time.h>

#define WIDTH 1050
#define HEIGHT 540
#define N_RUNS 5
#define N_FRAMES 24

typedef struct
{
  double clock, processor;
} Cost;

static Cost
cost_since (Cost start)
{
  return (Cost){ (double) g_get_monotonic_time () / 1000 - start.clock,
                 (double) clock () * 1000 / CLOCKS_PER_SEC - start.processor };
}

static int
compare_costs (const void *a, const void *b)
{
  return (((const Cost *) a)->processor > ((const Cost *) b)->processor)
         - (((const Cost *) a)->processor < ((const Cost *) b)->processor);
}

static void
draw (TgTimelineChart *chart)
{
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, WIDTH, HEIGHT);
  cairo_t *cr = cairo_create (surface);
  g_autoptr (PangoLayout) layout = pango_cairo_create_layout (cr);
  g_autoptr (PangoFontDescription) font = pango_font_description_from_string ("Cantarell 12px");

  pango_layout_set_font_description (layout, font);
  tg_chart_draw (&chart->chart, cr, layout, tg_palette_get (FALSE, FALSE), WIDTH, HEIGHT);
  cairo_destroy (cr);
  cairo_surface_destroy (surface);
}

/* The slowest frame from the whole study down to seconds. */
static Cost
time_zoom (TgTimelineChart *chart)
{
  const TgTime middle = chart->range.from + (chart->range.to - chart->range.from) / 2;
  Cost costs[N_FRAMES];

  for (guint i = 0; i < N_FRAMES; i++)
    {
      const Cost start = cost_since ((Cost){ 0 });

      draw (chart);
      costs[i] = cost_since (start);
      tg_timeline_chart_zoom (chart, 0.5, middle);
    }
  qsort (costs, N_FRAMES, sizeof (Cost), compare_costs);
  return costs[N_FRAMES - 1];
}

static void
time_scope (TgSnapshot *snapshot, const char *name, const TgFilter *filter, TgColumn column,
            gboolean site_time)
{
  const TgTimelineOptions options = { .column = column, .site_time = site_time };
  Cost costs[N_RUNS], frame = { 0 };
  guint n_lanes = 0;

  for (guint i = 0; i < N_RUNS; i++)
    {
      const Cost start = cost_since ((Cost){ 0 });
      g_autoptr (GArray) rows = tg_trail_select (tg_snapshot_get_trail (snapshot), filter, NULL);
      TgTimelineChart *chart = tg_timeline_chart_new (snapshot, filter, rows, &options);

      draw (chart);
      costs[i] = cost_since (start);
      n_lanes = chart->timeline->lanes->len;
      if (i + 1 == N_RUNS)
        frame = time_zoom (chart);
      tg_chart_unref (&chart->chart);
    }
  qsort (costs, N_RUNS, sizeof (Cost), compare_costs);
  g_print ("%-28s %7u %9.0f (%4.0f) %9.1f (%5.1f)\n", name, n_lanes, costs[N_RUNS / 2].processor,
           costs[N_RUNS / 2].clock, frame.processor, frame.clock);
}

static void
time_scopes (TgSnapshot *snapshot)
{
  const TgStudy *study = tg_snapshot_get_study (snapshot);
  const TgSubject *subject = tg_study_get_subject (study, study->subjects->len / 2);
  g_autoptr (TgFilter) filter = tg_filter_new ();

  g_print ("%u events. Milliseconds of processor time (and by the clock).\n",
           study->events->n_rows);
  g_print ("%-28s %7s %16s %17s\n", "Scope", "Lanes", "New scope", "Slowest redraw");
  time_scope (snapshot, "Study by site", filter, TG_COLUMN_SITE, FALSE);
  time_scope (snapshot, "Study by site, in site time", filter, TG_COLUMN_SITE, TRUE);
  time_scope (snapshot, "Study by user", filter, TG_COLUMN_USER, FALSE);
  time_scope (snapshot, "Study by subject", filter, TG_COLUMN_SUBJECT, FALSE);
  tg_path_set (filter, TG_COLUMN_SITE, subject->site_key);
  time_scope (snapshot, "One site by subject", filter, TG_LANES_AUTOMATIC, FALSE);
  tg_path_set (filter, TG_COLUMN_SUBJECT, subject->key);
  time_scope (snapshot, "One subject's profile", filter, TG_LANES_AUTOMATIC, FALSE);
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TgCase) opened = argc == 2 ? tg_case_open (argv[1], NULL, &error) : NULL;
  g_autoptr (TgSnapshot) snapshot = opened != NULL ? tg_case_dup_snapshot (opened) : NULL;

  if (snapshot == NULL || tg_snapshot_get_study (snapshot)->subjects->len == 0)
    {
      g_printerr ("%s\n", error != NULL ? error->message : "Give a case that has subjects.");
      return 1;
    }
  time_scopes (snapshot);
  return 0;
}
