/* What lies behind one cell of a scorecard: its events, and its charts. */
#pragma once

#include "analysis/indicators/tg-deliveries.h"
#include "report/charts/tg-chart.h"

typedef enum
{
  TG_SCORE_GAUGES,
  TG_SCORE_FUNNEL,
  TG_SCORE_TREND,
  TG_SCORE_SUBJECTS,
  TG_SCORE_VISITS,
  TG_SCORE_FORMS,
  TG_N_SCORE_CHARTS
} TgScoreChart;

typedef struct
{
  GArray *events; /* TgContribution */
  TgChart *charts[TG_N_SCORE_CHARTS];
} TgScoreCharts;

/* @group is one of @card's, which was made from @selection. */
TgScoreCharts *tg_score_charts_new (TgSelection *selection, TgScorecard *card,
                                    const TgScoredGroup *group, TgIndicatorId id);
void tg_score_charts_free (TgScoreCharts *self);

/* The value of the group with @key after each of @deliveries. */
TgChart *tg_delivery_chart_new (const GArray *deliveries, TgSplit by, const char *key,
                                TgIndicatorId id);

/* The TgRows of @contributions. */
GArray *tg_contributions_dup_rows (const GArray *contributions);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgScoreCharts, tg_score_charts_free)
