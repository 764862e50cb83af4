/* The scorecards of the whole study as it stood after each delivery, and the thresholds that the
 * latest one crossed. Each earlier state is analysed afresh under today's plan, so that only data
 * can make a difference. Immutable. */
#pragma once

#include "analysis/indicators/tg-scorecard.h"
#include "core/tg-progress.h"

typedef struct
{
  char *name;
  TgScorecard *scorecards[TG_N_SCORED_SPLITS];
} TgScoredDelivery;

/* An empty array of them, which owns what is added. */
GArray *tg_scored_deliveries_new (void);

/* The latest @most TgScoredDelivery, oldest first; none for a case of one delivery. As slow as
 * opening the case, for each. Fails only if cancelled. */
GArray *tg_deliveries_score (TgMeasures *measures, guint most, const TgProgress *progress,
                             GError **error);

typedef struct
{
  const TgScoredGroup *group;
  TgIndicatorId id;
  TgGauge gauge; /* TG_N_GAUGES stands for the verdict. */
  TgFlag before, after;
} TgCrossing;

/* A TgCrossing for each verdict, and if wanted each published flag, that the latest delivery raised
 * to amber or red, red ones first. They borrow from @deliveries. */
GArray *tg_deliveries_dup_crossings (const GArray *deliveries, TgSplit by,
                                     gboolean wants_published);

/* Of a verdict: "Lyon, Entry lag: Red (was: Green)" */
char *tg_crossing_describe (const TgCrossing *self);
