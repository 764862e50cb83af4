#include "report/charts/tg-status-charts.h"

#include "core/tg-i18n.h"
#include "report/charts/tg-periods.h"

#define MOST_WEEKS 260

/* From the foot of a stack up. */
static const struct
{
  TgStatus status;
  TgInk ink;
} layers[] = {
  { TG_STATUS_LOCKED, TG_INK_BLUE },   { TG_STATUS_FROZEN, TG_INK_TEAL },
  { TG_STATUS_SIGNED, TG_INK_PURPLE }, { TG_STATUS_VERIFIED, TG_INK_GREEN },
  { TG_STATUS_ENTERED, TG_INK_GREY },  { TG_STATUS_QUERIED, TG_INK_AMBER },
};

static TgPlot *
new_plot (TgPlotKind kind, const char *title, const char *heading, const char *unit)
{
  TgPlot *plot = tg_plot_new (kind, title, heading, unit, _ ("No field with a value is in scope."));

  for (gsize i = 0; i < G_N_ELEMENTS (layers); i++)
    tg_plot_add_series (plot, tg_status_get_label (layers[i].status), layers[i].ink,
                        TG_NUMBER_COUNT);
  return plot;
}

static void
fill (TgCategory *category, const TgStatusCounts *counts)
{
  for (gsize i = 0; i < G_N_ELEMENTS (layers); i++)
    category->values[i] = counts->of[layers[i].status];
}

static TgChart *
chart_sites (const TgTotals *totals, TgStatusCounts *total)
{
  TgPlot *plot = new_plot (TG_PLOT_ROWS, _ ("Status by Site"), _ ("Site"), _ ("Fields"));

  plot->column = TG_COLUMN_SITE;
  TG_FOR_EACH (const TgGroupTotals, site, totals->by_site)
    {
      if (tg_status_counts_sum (&site->statuses) > 0)
        fill (tg_plot_add_key (plot, site->key, site->label), &site->statuses);
      for (TgStatus status = 0; status < TG_N_STATUSES; status++)
        total->of[status] += site->statuses.of[status];
    }
  tg_plot_rank (plot, plot->n_series);
  return &plot->chart;
}

static TgChart *
chart_total (const TgStatusCounts *total)
{
  TgPlot *plot = tg_plot_new (TG_PLOT_ROWS, _ ("Data Status"), _ ("Status"), _ ("Fields"),
                              _ ("No field with a value is in scope."));

  plot->column = TG_COLUMN_DATA_STATUS;
  tg_plot_add_series (plot, _ ("Fields"), TG_INK_BLUE, TG_NUMBER_COUNT);
  for (gsize i =
           tg_status_counts_sum (total) + total->of[TG_STATUS_NONE] > 0 ? G_N_ELEMENTS (layers) : 0;
       i-- > 0;)
    {
      const TgStatus status = layers[i].status;
      TgCategory *category =
          tg_plot_add_key (plot, tg_status_get_name (status), tg_status_get_label (status));

      category->values[0] = total->of[status];
      category->ink = layers[i].ink;
      if (total->of[status] == 0)
        g_clear_pointer (&category->key, g_free);
    }
  return &plot->chart;
}

static TgChart *
chart_weeks (const TgTotals *totals)
{
  const TgTime first = totals->first_value, last = totals->end;
  const TgTimeUnit unit = tg_time_unit_choose (TG_UNIT_WEEK, MIN (first, last), last, MOST_WEEKS);
  TgPlot *plot = new_plot (
      TG_PLOT_COLUMNS, unit == TG_UNIT_WEEK ? _ ("Status by Week") : _ ("Status over Time"),
      tg_time_unit_get_heading (unit), _ ("Fields at each period's end (UTC)"));
  const TgStatusMoves *moves = (gconstpointer) totals->moves->data;
  TgStatusCounts standing = { 0 };
  guint next = 0;

  if (first == TG_TIME_NONE)
    return &plot->chart;
  tg_plot_add_periods (plot, unit, first, last);
  TG_FOR_EACH (TgCategory, period, plot->categories)
    {
      for (;
           next < totals->moves->len && moves[next].day <= tg_time_get_day (MIN (period->to, last));
           next++)
        for (TgStatus status = 0; status < TG_N_STATUSES; status++)
          standing.of[status] += moves[next].moved.of[status];
      fill (period, &standing);

      /* It stands for all that had happened by its end. */
      period->from = TG_TIME_NONE;
    }
  return &plot->chart;
}

void
tg_status_charts_new (const TgTotals *totals, TgChart **in_all, TgChart **by_week,
                      TgChart **by_site)
{
  TgStatusCounts total = { 0 };

  *by_site = chart_sites (totals, &total);
  *in_all = chart_total (&total);
  *by_week = chart_weeks (totals);
}
