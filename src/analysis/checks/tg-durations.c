#include "analysis/checks/tg-durations.h"

GTimeSpan
tg_assessment_get_duration (const TgAssessment *self, const TgStudy *study)
{
  return study->events->times[self->completed] - study->events->times[self->started];
}

/* Clocks count whole seconds, and zero has no logarithm. */
static double
get_log_duration (const TgStudy *study, const TgAssessment *assessment)
{
  return log ((double) MAX (tg_assessment_get_duration (assessment, study), G_TIME_SPAN_SECOND)
              / G_TIME_SPAN_SECOND);
}

gboolean
tg_assessment_is_timed (const TgAssessment *self, const TgStudy *study)
{
  return self->started < study->n_dated && self->completed < study->n_dated
         && (tg_events_get_flags (study->events, self->completed) & TG_FLAG_DATE_ONLY) == 0;
}

gboolean
tg_study_prefetch_assessments (const TgStudy *study, const TgAssessment *at)
{
  const gsize ahead = 16;
  const TgList *all = study->assessments;
  const gsize n_left = all->len > 0 ? all->len - (gsize) (at - (TgAssessment *) all->data) : 0;

  if (n_left > ahead)
    {
      __builtin_prefetch (&study->events->times[at[ahead].started]);
      __builtin_prefetch (&study->events->times[at[ahead].completed]);
      tg_vector_prefetch (&study->events->codes[TG_COLUMN_FORM], at[ahead].started);
    }
  return n_left > 0;
}

TgDurationNorm *
tg_duration_norms_new (const TgStudy *study)
{
  TgDurationNorm *norms = g_new0 (TgDurationNorm, tg_study_count_codes (study, TG_COLUMN_FORM));
  g_auto (GStrv) names = tg_plan_dup_keys (study->plan, "durations");

  for (GStrv name = names; *name != NULL; name++)
    {
      const TgCode form = tg_study_find_key (study, TG_COLUMN_FORM, *name);

      if (form != TG_CODE_ABSENT)
        norms[form].has_range = tg_plan_split_pair (tg_plan_get (study->plan, "durations", *name),
                                                    &norms[form].least, &norms[form].most);
    }
  TG_FOR_EACH_ASSESSMENT (assessment, study)
    if (tg_assessment_is_timed (assessment, study))
      tg_spread_add (&norms[tg_study_get_code (study, assessment->started, TG_COLUMN_FORM)].logs,
                     get_log_duration (study, assessment));
  return norms;
}

gboolean
tg_duration_norm_excludes (const TgDurationNorm *self, const TgAssessment *assessment,
                           const TgStudy *study)
{
  const double minutes =
      (double) tg_assessment_get_duration (assessment, study) / G_TIME_SPAN_MINUTE;

  return self->has_range && (minutes < self->least || minutes > self->most);
}

double
tg_duration_norm_get_distance (const TgDurationNorm *self, const TgAssessment *assessment,
                               const TgStudy *study)
{
  return fabs (get_log_duration (study, assessment) - tg_spread_get_mean (self->logs));
}
