/* How long assessments take, and what is usual for each form. */
#pragma once

#include "analysis/checks/tg-spread.h"
#include "study/tg-study.h"

typedef struct
{
  TgSpread logs;
  gboolean has_range;
  double least, most; /* In minutes. */
} TgDurationNorm;

gboolean tg_assessment_is_timed (const TgAssessment *self, const TgStudy *study);
GTimeSpan tg_assessment_get_duration (const TgAssessment *self, const TgStudy *study);

/* Asks for the times of the assessments that follow @at. Returns whether @at is one. */
gboolean tg_study_prefetch_assessments (const TgStudy *study, const TgAssessment *at);

/* NOLINTBEGIN(bugprone-macro-parentheses): the argument is declared, not evaluated. */
#define TG_FOR_EACH_ASSESSMENT(assessment, study)                                                  \
  for (const TgAssessment *assessment = (study)->assessments->data;                                \
       tg_study_prefetch_assessments (study, assessment); assessment++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* One for each form's code. */
TgDurationNorm *tg_duration_norms_new (const TgStudy *study);

/* Whether it took a time outside the plan's range. */
gboolean tg_duration_norm_excludes (const TgDurationNorm *self, const TgAssessment *assessment,
                                    const TgStudy *study);

/* From the mean, in the logarithm of seconds. */
double tg_duration_norm_get_distance (const TgDurationNorm *self, const TgAssessment *assessment,
                                      const TgStudy *study);
