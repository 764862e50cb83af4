/* One score against the thresholds of its three flags, side by side. A mark's id is its TgGauge. */
#pragma once

#include "analysis/indicators/tg-scorecard.h"
#include "report/charts/tg-chart.h"

/* @group is one of @card's. @events, the TgRows behind the score, is referenced. */
TgChart *tg_gauge_chart_new (TgScorecard *card, const TgScoredGroup *group, TgIndicatorId id,
                             GArray *events);
