/* The plan's visit schedule, and the days on which it expects a subject. */
#pragma once

#include "study/tg-study.h"

typedef struct
{
  const char *key; /* The trail's key for the visit, else the plan's. */
  int day;
  int window;           /* TG_WINDOW_UNKNOWN where the plan leaves it open. */
  gboolean is_optional; /* Only some subjects have it. */
} TgPlannedVisit;

/* TgPlannedVisit, in the plan's order. Where only tests date the visits, one at which nobody was
 * tested is left out, as nothing could show that it was held. */
GArray *tg_study_dup_schedule (const TgStudy *self);

/* Whether a visit held @offset days from its own cannot be placed in or out of its window. */
static inline gboolean
tg_planned_visit_is_in_doubt (const TgPlannedVisit *self, int offset)
{
  return self->window == TG_WINDOW_UNKNOWN && offset != 0;
}

/* Whether a window that closes on @day has done so while the subject was on study. */
static inline gboolean
tg_schedule_is_overdue (const TgStudy *study, const TgSubject *subject, TgDay day)
{
  return day >= subject->first_day
         && day < MIN (tg_study_get_today (study, subject->site),
                       tg_subject_get_last_day (subject));
}

/* The visit from which the subject's days count: the one planned for day 0, or its earliest where
 * the schedule has none. NULL if that has no exact date. */
const TgVisit *tg_schedule_find_anchor (const GArray *schedule, const TgStudy *study,
                                        const TgSubject *subject);
