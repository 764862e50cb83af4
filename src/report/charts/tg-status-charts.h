/* The data status of the fields that have a selected value event: in all, by week and by site. */
#pragma once

#include "analysis/indicators/tg-totals.h"
#include "report/charts/tg-chart.h"

/* As of the end of the period. */
void tg_status_charts_new (const TgTotals *totals, TgChart **in_all, TgChart **by_week,
                           TgChart **by_site);
