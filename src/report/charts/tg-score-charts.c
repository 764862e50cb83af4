/* The group's own figures come from the selection narrowed to it, and so add up to its cell. */
#include "report/charts/tg-score-charts.h"

#include "core/tg-i18n.h"
#include "report/charts/tg-funnel-chart.h"
#include "report/charts/tg-gauge-chart.h"
#include "report/charts/tg-periods.h"
#include "report/charts/tg-score-words.h"
#include "store/tg-query.h"

#include <math.h>

#define MOST_PERIODS 30

/* What a plot's marks find their events in. */
typedef struct
{
  TgSelection *selection;
  TgIndicatorId id;
} Origin;

static void
origin_free (gpointer origin)
{
  tg_selection_unref (((Origin *) origin)->selection);
  g_free (origin);
}

GArray *
tg_contributions_dup_rows (const GArray *contributions)
{
  GArray *rows = g_array_sized_new (FALSE, FALSE, sizeof (TgRow), contributions->len);

  TG_FOR_EACH (const TgContribution, contribution, contributions)
    g_array_append_val (rows, contribution->row);
  return rows;
}

static GArray *
dup_category_rows (const TgPlot *plot, guint index)
{
  const Origin *origin = plot->data;
  const TgCategory *category = tg_plot_get_category (plot, index);
  g_autoptr (GArray) events = tg_selection_dup_evidence (
      origin->selection, origin->id,
      category->key != NULL ? TG_ALL_TIME : (TgSpan){ category->from, category->to });
  g_autoptr (GArray) rows = tg_contributions_dup_rows (events);
  g_autoptr (TgFilter) filter = tg_filter_new ();

  if (category->key != NULL)
    tg_filter_add (filter, plot->column, category->key, FALSE);
  return tg_trail_select (origin->selection->measures->study->trail, filter, rows);
}

static TgChart *
finish_plot (TgPlot *plot, TgSelection *own, TgIndicatorId id)
{
  const Origin origin = { tg_selection_ref (own), id };

  plot->data = g_memdup2 (&origin, sizeof origin);
  plot->free_data = origin_free;
  plot->dup_rows = dup_category_rows;
  return &plot->chart;
}

static TgSeries *
add_series (TgPlot *plot, const char *label, TgInk ink, TgIndicatorId id)
{
  return tg_plot_add_series (plot, label, ink,
                             tg_indicator_get (id)->kind == TG_KIND_SHARE ? TG_NUMBER_PERCENT
                                                                          : TG_NUMBER_DECIMAL);
}

/* A percentage is scaled as it is printed. */
static double
get_plotted (TgIndicatorId id, TgRatio ratio)
{
  const TgIndicator *indicator = tg_indicator_get (id);

  return tg_ratio_get_value (ratio) * (indicator->kind == TG_KIND_SHARE ? 1 : indicator->scale);
}

static TgChart *
chart_split (TgSelection *own, TgIndicatorId id, TgSplit split, const char *title)
{
  const TgIndicator *indicator = tg_indicator_get (id);
  const char *lack = tg_selection_get_lack (own, id, split);
  g_autofree TgSum *sums = tg_selection_sum (own, id, split, TG_ALL_TIME, NULL);
  TgPlot *plot = tg_plot_new (TG_PLOT_PANELS, title, tg_split_get_title (split), "",
                              lack != NULL ? lack : _ ("Nothing that it counts is in scope."));

  plot->column = tg_split_get_column (split);
  add_series (plot, _ (indicator->kind == TG_KIND_SHARE ? indicator->numerator : indicator->unit),
              TG_INK_BLUE, id);
  tg_plot_add_series (plot, _ (indicator->denominator), TG_INK_GREY, TG_NUMBER_COUNT);
  for (guint group = 0; group < tg_split_count_groups (split, own->measures); group++)
    if (sums[group].ratio.n > 0)
      {
        TgCategory *category =
            tg_plot_add_key (plot, tg_split_get_key (split, own->measures, group),
                             tg_split_get_label (split, own->measures, group));

        category->values[0] = get_plotted (id, sums[group].ratio);
        category->values[1] = sums[group].ratio.n;
        category->note = tg_indicator_format_ratio (id, sums[group].ratio);
      }
  tg_plot_rank (plot, 1);
  if (indicator->worry != TG_WORRY_HIGH)
    tg_plot_reverse (plot);
  return finish_plot (plot, own, id);
}

static TgPlot *
new_lines (const char *title, const char *heading, const char *label, TgIndicatorId id,
           const char *why_empty)
{
  TgPlot *plot =
      tg_plot_new (TG_PLOT_LINES, title, heading, _ (tg_indicator_get (id)->unit), why_empty);

  add_series (plot, label, TG_INK_BLUE, id);
  add_series (plot, _ ("All"), TG_INK_DIM, id)->is_dashed = TRUE;
  return plot;
}

static TgChart *
chart_trend (const TgSelection *all, TgSelection *own, const char *label, TgIndicatorId id)
{
  const TgEvents *events = own->measures->study->events;
  const TgRow *rows = (gconstpointer) all->rows->data;
  const guint n_dated = tg_rows_count_until (events, rows, all->rows->len, TG_TIME_NONE - 1);
  const TgTime first = n_dated > 0 ? events->times[rows[0]] : 0;
  const TgTime last = n_dated > 0 ? events->times[rows[n_dated - 1]] : 0;
  const TgTimeUnit unit = tg_time_unit_choose (TG_UNIT_DAY, first, last, MOST_PERIODS);
  TgPlot *plot = new_lines (_ ("Over Time"), tg_time_unit_get_heading (unit), label, id,
                            _ ("No dated events are in scope."));

  g_free (plot->unit);
  plot->unit =
      g_strdup_printf ("%s, %s", _ (tg_indicator_get (id)->unit), tg_time_unit_get_rate (unit));
  if (n_dated > 0)
    tg_plot_add_periods (plot, unit, first, last);
  TG_FOR_EACH (TgCategory, period, plot->categories)
    {
      const TgSpan span = { period->from, period->to };
      g_autofree TgSum *its = tg_selection_sum (own, id, TG_SPLIT_NONE, span, NULL);
      g_autofree TgSum *whole = tg_selection_sum (all, id, TG_SPLIT_NONE, span, NULL);

      period->values[0] = get_plotted (id, its->ratio);
      period->values[1] = get_plotted (id, whole->ratio);
      period->note = tg_indicator_format_ratio (id, its->ratio);
    }
  return finish_plot (plot, own, id);
}

TgChart *
tg_delivery_chart_new (const GArray *deliveries, TgSplit by, const char *key, TgIndicatorId id)
{
  TgPlot *plot =
      new_lines (_ ("Across Deliveries"), _ ("Delivery"), tg_split_get_title (by), id,
                 _ ("The case has one delivery. After the next, this shows how the value moved."));

  TG_FOR_EACH (const TgScoredDelivery, delivery, deliveries)
    {
      const TgScorecard *card = delivery->scorecards[by];
      const TgScoredGroup *group = tg_scorecard_find_group (card, key);
      TgCategory *category = tg_plot_add_category (plot, delivery->name);

      category->values[0] = group != NULL ? get_plotted (id, group->scores[id].sum.ratio) : NAN;
      category->values[1] = get_plotted (id, card->norms[id].total);
      if (group != NULL)
        category->note =
            g_strdup_printf (_ ("Verdict: %s"), tg_flag_get_label (group->scores[id].verdict.flag));
    }
  return &plot->chart;
}

TgScoreCharts *
tg_score_charts_new (TgSelection *selection, TgScorecard *card, const TgScoredGroup *group,
                     TgIndicatorId id)
{
  TgScoreCharts *self = g_new0 (TgScoreCharts, 1);
  g_autoptr (TgFilter) filter = tg_filter_copy (selection->filter);

  tg_scored_group_narrow (group, card->by, filter);

  g_autoptr (GArray) rows =
      tg_trail_select (selection->measures->study->trail, filter, selection->rows);
  g_autoptr (TgSelection) own = tg_selection_new (selection->measures, filter, rows);
  self->events = tg_selection_dup_evidence (own, id, TG_ALL_TIME);

  g_autoptr (GArray) behind = tg_contributions_dup_rows (self->events);
  self->charts[TG_SCORE_GAUGES] = tg_gauge_chart_new (card, group, id, behind);
  self->charts[TG_SCORE_FUNNEL] = tg_funnel_chart_new (card, group, id);
  self->charts[TG_SCORE_TREND] = chart_trend (selection, own, group->label, id);
  self->charts[TG_SCORE_SUBJECTS] = chart_split (own, id, TG_SPLIT_SUBJECT, _ ("By Subject"));
  self->charts[TG_SCORE_VISITS] = chart_split (own, id, TG_SPLIT_VISIT, _ ("By Visit"));
  self->charts[TG_SCORE_FORMS] = chart_split (own, id, TG_SPLIT_FORM, _ ("By Form"));
  return self;
}

void
tg_score_charts_free (TgScoreCharts *self)
{
  g_array_unref (self->events);
  for (TgScoreChart chart = 0; chart < TG_N_SCORE_CHARTS; chart++)
    tg_chart_unref (self->charts[chart]);
  g_free (self);
}
