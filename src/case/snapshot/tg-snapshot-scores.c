#include "case/snapshot/tg-snapshot-scores.h"

#include "analysis/indicators/tg-choice.h"
#include "case/snapshot/tg-analysis.h"
#include "case/snapshot/tg-snapshot-private.h"

TgScorecard *
tg_snapshot_score (const TgSnapshot *self, const TgFilter *filter, TgSplit by)
{
  g_autoptr (TgFilter) wide = tg_filter_widen (filter);
  g_autoptr (TgScorecard) whole = tg_analysis_score (tg_snapshot_get_analysis (self), wide, by);

  return tg_scorecard_choose (whole, tg_snapshot_get_measures (self), filter);
}

GArray *
tg_snapshot_score_deliveries (const TgSnapshot *self, guint most, const TgProgress *progress,
                              GError **error)
{
  return tg_analysis_score_deliveries (tg_snapshot_get_analysis (self), most, progress, error);
}

TgPatterns *
tg_snapshot_get_patterns (const TgSnapshot *self, TgColumn by)
{
  return tg_analysis_get_patterns (tg_snapshot_get_analysis (self), by);
}
