#include "report/charts/tg-episode-chart.h"

#include "core/tg-i18n.h"
#include "report/charts/tg-periods.h"

#define MOST_COLUMNS 36
#define SHORTEST_SPAN (7 * G_TIME_SPAN_DAY)

static TgTime
get_time (const TgQueueItem *item)
{
  const TgFinding *finding = item->finding;

  return finding->key_row != TG_ROW_NONE
             ? tg_trail_get_events (finding->trail)->times[finding->key_row]
             : TG_TIME_NONE;
}

/* The plot's data has a GArray of TgRow for each column. */
static GArray *
dup_rows (const TgPlot *plot, guint category)
{
  GArray *rows = g_array_copy (((const GPtrArray *) plot->data)->pdata[category]);

  g_array_sort (rows, tg_row_compare);
  return rows;
}

static void
count_item (TgPlot *plot, const TgQueueItem *item)
{
  const TgTime time = get_time (item);

  for (guint i = 0; time != TG_TIME_NONE && i < plot->categories->len; i++)
    if (time <= tg_plot_get_category (plot, i)->to)
      {
        tg_plot_get_category (plot, i)->values[!tg_queue_item_is_waiting (item)]++;
        g_array_append_val (((GPtrArray *) plot->data)->pdata[i], item->finding->key_row);
        return;
      }
}

TgChart *
tg_episode_chart_new (const TgEpisode *episode)
{
  const TgHabit *habit = episode->outline->habit;
  TgTime first = TG_TIME_NONE, last = G_MININT64;
  TgTimeUnit unit;
  TgPlot *plot;

  for (guint i = 0; i < episode->items->len; i++)
    {
      const TgTime time = get_time (episode->items->pdata[i]);

      first = MIN (first, time);
      last = time != TG_TIME_NONE ? MAX (last, time) : last;
    }
  if (first == TG_TIME_NONE || last - first < SHORTEST_SPAN
      || (habit != NULL && habit->period.first == TG_DAY_NONE))
    return NULL;
  unit = tg_time_unit_choose (TG_UNIT_DAY, first, last, MOST_COLUMNS);
  plot = tg_plot_new (TG_PLOT_COLUMNS, _ ("When it happened"), tg_time_unit_get_heading (unit),
                      NULL, NULL);
  plot->unit = g_strdup_printf (_ ("Findings %s"), tg_time_unit_get_rate (unit));
  tg_plot_add_series (plot, _ ("To review"), TG_INK_BLUE, TG_NUMBER_COUNT);
  if (episode->n_waiting < episode->items->len)
    tg_plot_add_series (plot, _ ("Decided"), TG_INK_GREY, TG_NUMBER_COUNT);
  tg_plot_add_periods (plot, unit, first, last);
  plot->dup_rows = dup_rows;
  plot->data = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  plot->free_data = (GDestroyNotify) g_ptr_array_unref;
  for (guint i = 0; i < plot->categories->len; i++)
    g_ptr_array_add (plot->data, g_array_new (FALSE, FALSE, sizeof (TgRow)));
  for (guint i = 0; i < episode->items->len; i++)
    count_item (plot, episode->items->pdata[i]);
  return &plot->chart;
}
