/* Events over time, as columns split by entry, update and removal. */
#pragma once

#include "report/charts/tg-chart.h"
#include "store/tg-trail.h"

/* @rows are in time order. One pass, which also adds each type's events to @by_type. */
TgChart *tg_activity_chart_new (const TgTrail *trail, const GArray *rows,
                                guint by_type[TG_N_EVENT_TYPES]);
