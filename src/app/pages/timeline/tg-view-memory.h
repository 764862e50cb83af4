/* How the timeline was left in each recent scope, so that Back and Forward find it so again. */
#pragma once

#include "report/charts/timeline/tg-timeline-chart.h"

typedef struct
{
  TgFilter *filter;
  TgColumn column;   /* As chosen, so it may be TG_LANES_AUTOMATIC. */
  TgTimeRange range; /* Empty where the view was the whole. */
  guint first_lane;
  TgRow selected;
} TgRememberedView;

/* An array of TgRememberedView, latest last. */
GArray *tg_view_memory_new (void);

void tg_view_memory_store (GArray *self, const TgTimelineChart *chart, TgColumn column);

/* The view for @filter. A scope not met before takes from the latest view what still applies: the
 * lanes if it has the same drill path, and the zoom if it has the same period. Its filter is NULL.
 */
TgRememberedView tg_view_memory_recall (const GArray *self, const TgFilter *filter);
