/* Events by weekday and hour at their sites. A mark's id is its hour of the week. */
#pragma once

#include "report/charts/tg-chart.h"
#include "store/tg-week.h"

TgChart *tg_heat_chart_new (const guint32 counts[TG_HOURS_PER_WEEK]);
