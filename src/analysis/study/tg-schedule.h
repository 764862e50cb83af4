/* The plan's visit schedule, and the days on which it expects a subject. */
#pragma once

#include "analysis/study/tg-study.h"

typedef struct
{
  const char *key; /* The trail's key for the visit, else the plan's. */
  int day;
  int window;
} TgPlannedVisit;

/* TgPlannedVisit, in the plan's order. */
GArray *tg_study_dup_schedule (const TgStudy *self);

/* The visit from which the subject's days count: the one planned for day 0, or its earliest where
 * the schedule has none. NULL if that has no exact date. */
const TgVisit *tg_schedule_find_anchor (const GArray *schedule, const TgStudy *study,
                                        const TgSubject *subject);
