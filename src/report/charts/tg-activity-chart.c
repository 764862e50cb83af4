/* Undated events come last among the rows, and are left out. */
#include "report/charts/tg-activity-chart.h"

#include "analysis/indicators/tg-sums.h"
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

static void
count_types (const TgEvents *events, const TgRow *rows, guint n_rows, double *values,
             guint *by_type)
{
  guint counts[TG_N_EVENT_TYPES] = { 0 };

  for (guint i = 0; i < n_rows; i++)
    counts[tg_events_get_type (events, rows[i])]++;
  for (TgEventType type = 0; type < TG_N_EVENT_TYPES; type++)
    by_type[type] += counts[type];
  values[ENTERED] = counts[TG_EVENT_ITEM_VALUE_ENTERED];
  values[CHANGED] = counts[TG_EVENT_ITEM_VALUE_MODIFIED];
  values[DELETED] = counts[TG_EVENT_ITEM_VALUE_DELETED] + counts[TG_EVENT_RECORD_DELETED];
  values[OTHER] = n_rows - values[ENTERED] - values[CHANGED] - values[DELETED];
}

TgChart *
tg_activity_chart_new (const TgTrail *trail, const GArray *rows, guint by_type[TG_N_EVENT_TYPES])
{
  const TgEvents *events = tg_trail_get_events (trail);
  const TgRow *row = (gconstpointer) rows->data;
  const guint n_dated = tg_rows_count_until (events, row, rows->len, TG_TIME_NONE - 1);
  const TgTime first = n_dated > 0 ? events->times[row[0]] : 0;
  const TgTime last = n_dated > 0 ? events->times[row[n_dated - 1]] : 0;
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
      const guint end = tg_rows_count_until (events, row, rows->len, period->to);

      count_types (events, row + start, end - start, period->values, by_type);
      start = end;
    }
  for (guint i = n_dated; i < rows->len; i++)
    by_type[tg_events_get_type (events, row[i])]++;
  return &plot->chart;
}
