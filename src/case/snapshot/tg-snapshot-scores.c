#include "case/snapshot/tg-snapshot-scores.h"

#include "analysis/indicators/tg-choice.h"
#include "case/snapshot/tg-analysis.h"
#include "case/snapshot/tg-snapshot-private.h"

TgScorecard *
tg_snapshot_score (const TgSnapshot *self, const TgFilter *filter, TgSplit by)
{
  g_autoptr (TgFilter) wide = tg_filter_widen (filter);
  g_autoptr (TgScorecard) whole = tg_analysis_score (tg_snapshot_get_analysis (self), wide, by);

  if (!tg_filter_chooses_rows (filter))
    return g_steal_pointer (&whole);
  return tg_scorecard_choose (whole, tg_snapshot_get_measures (self), filter);
}

TgTotals *
tg_snapshot_dup_totals (const TgSnapshot *self, const TgFilter *filter, GArray *rows)
{
  return tg_analysis_dup_totals (tg_snapshot_get_analysis (self), filter, rows);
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

static void
clear_flag (gpointer flag)
{
  g_free (((TgPatternFlag *) flag)->finding_id);
}

static int
compare_flags (gconstpointer a, gconstpointer b)
{
  const TgPatternFlag *first = a, *second = b;

  if (first->family != second->family)
    return (int) first->family - (int) second->family;
  if (first->flag != second->flag)
    return (int) second->flag - (int) first->flag;
  return tg_text_compare_natural (first->group->key, second->group->key);
}

GArray *
tg_snapshot_list_pattern_flags (const TgSnapshot *self, TgColumn by)
{
  TgAnalysis *analysis = tg_snapshot_get_analysis (self);
  const TgPatterns *all = tg_analysis_get_all_patterns (analysis, by);
  const TgCohort *own = tg_patterns_get_cohort (tg_analysis_get_patterns (analysis, by));
  GArray *flags;

  if (own == tg_patterns_get_cohort (all))
    return NULL;
  flags = g_array_new (FALSE, FALSE, sizeof (TgPatternFlag));
  g_array_set_clear_func (flags, clear_flag);
  for (guint32 i = 0; i < own->groups->len; i++)
    {
      const guint32 match = tg_analysis_match_group (analysis, by, i);

      for (TgPatternFamily family = 0; match != TG_INDEX_NONE && family < TG_N_FAMILIES; family++)
        {
          const TgSignal *signal = tg_patterns_get_signal (all, family, match);
          const TgPatternFlag flag = { tg_cohort_get_group (own, i), family, signal->flag,
                                       signal->flag > TG_FLAG_GREEN ? signal->column->test : NULL,
                                       tg_signal_dup_finding_id (all, signal) };

          g_array_append_val (flags, flag);
        }
    }
  g_array_sort (flags, compare_flags);
  return flags;
}

const TgFinding *
tg_snapshot_find_signal_finding (const TgSnapshot *self, TgColumn by, const char *key,
                                 const TgPatternTest *test)
{
  const TgPatterns *patterns = tg_analysis_get_all_patterns (tg_snapshot_get_analysis (self), by);
  const TgSignal *signal = tg_patterns_find_signal (patterns, test, key);
  g_autofree char *id = signal != NULL ? tg_signal_dup_finding_id (patterns, signal) : NULL;

  return id != NULL ? tg_results_find (tg_snapshot_get_results (self), id) : NULL;
}
