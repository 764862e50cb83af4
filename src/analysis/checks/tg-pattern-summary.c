#include "analysis/checks/tg-pattern-summary.h"

#include "analysis/checks/tg-signal-findings.h"

#include <math.h>

static void
clear_signal (gpointer data)
{
  TgFlaggedSignal *self = data;

  tg_message_free (self->sentence);
  g_free (self->finding_id);
}

GArray *
tg_flagged_signals_new (void)
{
  GArray *signals = g_array_new (FALSE, FALSE, sizeof (TgFlaggedSignal));

  g_array_set_clear_func (signals, clear_signal);
  return signals;
}

static void
clear_summary (gpointer data)
{
  TgPatternSummary *self = data;

  g_free (self->key);
  g_free (self->label);
  g_array_unref (self->signals);
}

GArray *
tg_pattern_summaries_new (void)
{
  GArray *summaries = g_array_new (FALSE, FALSE, sizeof (TgPatternSummary));

  g_array_set_clear_func (summaries, clear_summary);
  return summaries;
}

static void
add_signal (GArray *signals, const TgPatterns *patterns, const TgSignal *signal,
            gboolean is_of_family)
{
  const TgFlaggedSignal flagged = { signal->column->test,
                                    is_of_family,
                                    signal->flag,
                                    signal->score,
                                    tg_patterns_describe_signal (patterns, signal),
                                    tg_signal_dup_finding_id (patterns, signal) };

  g_array_append_val (signals, flagged);
}

static void
add_family (TgPatternSummary *self, const TgPatterns *patterns, TgPatternFamily family, guint group)
{
  const TgSignal *whole = tg_patterns_get_signal (patterns, family, group);

  self->is_judged |= !isnan (whole->score);
  if (whole->flag <= TG_FLAG_GREEN)
    return;
  add_signal (self->signals, patterns, whole, TRUE);
  for (guint test = 0; test < tg_pattern_tests_get_count (); test++)
    {
      const TgSignal *signal = tg_patterns_get_test_signal (patterns, test, group);

      if (signal->flag == TG_FLAG_RED && signal->column->test->family == family)
        add_signal (self->signals, patterns, signal, FALSE);
    }
}

GArray *
tg_patterns_summarize (const TgPatterns *self)
{
  const TgCohort *cohort = tg_patterns_get_cohort (self);
  GArray *summaries = tg_pattern_summaries_new ();

  for (guint i = 0; i < cohort->groups->len; i++)
    {
      const TgCohortGroup *group = tg_cohort_get_group (cohort, i);
      TgPatternSummary summary = { g_strdup (group->key), g_strdup (group->label),
                                   group->units->len, FALSE, tg_flagged_signals_new () };

      for (TgPatternFamily family = 0; family < TG_N_FAMILIES; family++)
        add_family (&summary, self, family, i);
      g_array_append_val (summaries, summary);
    }
  return summaries;
}
