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

const TgFinding *
tg_snapshot_find_signal_finding (const TgSnapshot *self, TgColumn by, const char *key,
                                 const TgPatternTest *test)
{
  g_autoptr (TgFilter) everything = tg_filter_new ();
  const TgPatterns *patterns = tg_analysis_get_patterns (
      tg_analysis_get_peers (tg_snapshot_get_analysis (self), everything), by);
  const TgCohort *cohort = tg_patterns_get_cohort (patterns);
  g_autofree char *id = NULL;

  for (guint group = 0; id == NULL && group < cohort->groups->len; group++)
    if (g_strcmp0 (tg_cohort_get_group (cohort, group)->key, key) == 0)
      id = tg_signal_dup_finding_id (
          patterns,
          tg_patterns_get_test_signal (patterns, tg_pattern_test_get_index (test), group));
  return id != NULL ? tg_results_find (tg_snapshot_get_results (self), id) : NULL;
}
