/* Times what the Overview and the Scorecards do for a new scope: select, count and draw. Processor
 * time, of all threads together, is given too, since a busy machine stretches the clock's. */
#include "case/tg-case.h"
#include "report/charts/tg-overview.h"
#include "report/charts/tg-score-matrix.h"

#include <time.h>

#define N_RUNS 3

typedef void (*Page) (TgSelection *selection);

static void
paint (TgChart *chart, int width, int height)
{
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_RGB24, width, height);
  cairo_t *cr = cairo_create (image);
  g_autoptr (PangoLayout) layout = pango_cairo_create_layout (cr);

  tg_chart_draw (chart, cr, layout, tg_palette_get (FALSE, FALSE), width, height);
  cairo_surface_destroy (image);
  cairo_destroy (cr);
}

static void
show_overview (TgSelection *selection)
{
  g_autoptr (TgOverview) overview = tg_overview_new (selection);

  for (TgOverviewChart chart = 0; chart < TG_OVERVIEW_SITES; chart++)
    paint (overview->charts[chart], 500, 210);
}

static void
show_scorecard (TgSelection *selection)
{
  g_autoptr (TgScorecard) card = tg_scorecard_new (selection, TG_SPLIT_SITE);
  g_autoptr (TgChart) matrix = &tg_score_matrix_new (card, TG_MATRIX_RISK, FALSE)->chart;

  paint (matrix, 1030, 500);
}

/* The quickest of a few runs. */
static void
time_page (TgMeasures *measures, const TgFilter *filter, Page show)
{
  clock_t processor = G_MAXLONG;
  gint64 elapsed = G_MAXINT64;

  for (guint run = 0; run < N_RUNS; run++)
    {
      const clock_t processor_start = clock ();
      const gint64 start = g_get_monotonic_time ();
      g_autoptr (TgSelection) selection = tg_selection_new (measures, filter, NULL);

      show (selection);
      processor = MIN (processor, clock () - processor_start);
      elapsed = MIN (elapsed, g_get_monotonic_time () - start);
    }
  g_print (" %7.0f (%5.0f)", 1000.0 * (double) processor / CLOCKS_PER_SEC, (double) elapsed / 1000);
}

static void
time_pages (TgMeasures *measures, const char *name, TgColumn column, const char *value,
            gboolean negated)
{
  g_autoptr (TgFilter) filter = tg_filter_new ();

  if (value != NULL)
    tg_filter_add (filter, column, value, negated);
  g_print ("%-20s", name);
  time_page (measures, filter, show_overview);
  time_page (measures, filter, show_scorecard);
  g_print ("\n");
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TgCase) opened = argc == 2 ? tg_case_open (argv[1], NULL, &error) : NULL;

  if (opened == NULL)
    {
      g_printerr ("%s\n", error != NULL ? error->message : "Usage: time-scores CASE");
      return 1;
    }

  g_autoptr (TgSnapshot) snapshot = tg_case_dup_snapshot (opened);
  const clock_t start = clock ();
  g_autoptr (TgMeasures) measures = tg_measures_new (tg_snapshot_get_study (snapshot));
  const char *site =
      g_ptr_array_index (measures->study->site_keys, measures->study->site_keys->len - 1);

  tg_trail_get_statuses (tg_snapshot_get_trail (snapshot));
  g_print ("%u events. Measuring them, once, took %.1f s of processor time.\n",
           tg_trail_get_n_rows (tg_snapshot_get_trail (snapshot)),
           (double) (clock () - start) / CLOCKS_PER_SEC);
  g_print ("Milliseconds of processor time (and by the clock).\n%-20s %15s %15s\n", "Scope",
           "Overview", "Scorecards");
  time_pages (measures, "Everything", TG_COLUMN_SITE, NULL, FALSE);
  time_pages (measures, "All but one site", TG_COLUMN_SITE, site, TRUE);
  time_pages (measures, "One site", TG_COLUMN_SITE, site, FALSE);
  time_pages (measures, "Changes", TG_COLUMN_TYPE, "ITEM_VALUE_MODIFIED", FALSE);
  return 0;
}
