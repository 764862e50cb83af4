/* Undated events come last among the rows, and are left out. */
#include "report/charts/tg-activity-chart.h"

#include "core/tg-i18n.h"
#include "report/charts/tg-periods.h"

#define MOST_COLUMNS 110

enum
{
  ENTERED,
  CHANGED,
  DELETED,
  OTHER,
};

/* How many of @rows lie at or before @time. */
static guint
count_until (const TgEvents *events, const GArray *rows, TgTime time)
{
  guint low = 0;

  for (guint high = rows->len; low < high;)
    {
      const guint middle = low + (high - low) / 2;

      if (events->times[g_array_index (rows, TgRow, middle)] <= time)
        low = middle + 1;
      else
        high = middle;
    }
  return low;
}

static void
count_types (const TgEvents *events, const TgRow *rows, guint n_rows, double *values)
{
  guint counts[TG_N_EVENT_TYPES] = { 0 };

  for (guint i = 0; i < n_rows; i++)
    counts[tg_events_get_type (events, rows[i])]++;
  values[ENTERED] = counts[TG_EVENT_ITEM_VALUE_ENTERED];
  values[CHANGED] = counts[TG_EVENT_ITEM_VALUE_MODIFIED];
  values[DELETED] = counts[TG_EVENT_ITEM_VALUE_DELETED] + counts[TG_EVENT_RECORD_DELETED];
  values[OTHER] = n_rows - values[ENTERED] - values[CHANGED] - values[DELETED];
}

TgChart *
tg_activity_chart_new (const TgTrail *trail, const GArray *rows)
{
  const TgEvents *events = tg_trail_get_events (trail);
  const guint n_dated = count_until (events, rows, TG_TIME_NONE - 1);
  const TgTime first = n_dated > 0 ? events->times[g_array_index (rows, TgRow, 0)] : 0;
  const TgTime last = n_dated > 0 ? events->times[g_array_index (rows, TgRow, n_dated - 1)] : 0;
  const TgTimeUnit unit = tg_time_unit_choose (TG_UNIT_HOUR, first, last, MOST_COLUMNS);
  g_autofree char *rate = g_strdup_printf (_ ("Events %s"), tg_time_unit_get_rate (unit));
  TgPlot *plot = tg_plot_new (TG_PLOT_COLUMNS, _ ("Activity"), tg_time_unit_get_heading (unit),
                              rate, _ ("No dated events are in scope."));

  tg_plot_add_series (plot, _ ("Entered"), TG_INK_BLUE, TG_NUMBER_COUNT);
  tg_plot_add_series (plot, _ ("Changed"), TG_INK_AMBER, TG_NUMBER_COUNT);
  tg_plot_add_series (plot, _ ("Deleted"), TG_INK_RED, TG_NUMBER_COUNT);
  tg_plot_add_series (plot, _ ("Other"), TG_INK_GREY, TG_NUMBER_COUNT);
  if (n_dated > 0)
    tg_plot_add_periods (plot, unit, first, last);
  for (guint id = 0, start = 0; id < plot->categories->len; id++)
    {
      TgCategory *period = tg_plot_get_category (plot, id);
      const guint end = count_until (events, rows, period->to);

      count_types (events, &g_array_index (rows, TgRow, start), end - start, period->values);
      start = end;
    }
  return &plot->chart;
}
