/* The data status of the fields that have a selected value event: in all, by week and by site. */
#pragma once

#include "analysis/indicators/tg-selection.h"
#include "report/charts/tg-chart.h"

/* As of the end of the selection's period. */
void tg_status_charts_new (const TgSelection *selection, TgChart **in_all, TgChart **by_week,
                           TgChart **by_site);
