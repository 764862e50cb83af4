/* Every group's value over its denominator, between the limits of the relative flag; for a mean,
 * those of the SD flag. A mark's id is its group's index. */
#pragma once

#include "analysis/indicators/tg-scorecard.h"
#include "report/charts/tg-chart.h"

/* @chosen is one of @card's groups, and stands out. */
TgChart *tg_funnel_chart_new (TgScorecard *card, const TgScoredGroup *chosen, TgIndicatorId id);
