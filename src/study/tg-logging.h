/* Whether the lack of some type of event shows that there was none. It does where every value comes
 * from a system that logs the type, in an export that shows itself complete: data/systems. */
#pragma once

#include "study/tg-study.h"

typedef enum
{
  TG_ABSENCE_UNKNOWN,      /* Some value's system is not known to log it. */
  TG_ABSENCE_PROVEN,       /* There was none. */
  TG_ABSENCE_STARTS_LATE,  /* The export lacks the first events of some subject. */
  TG_ABSENCE_MAY_BE_CUT,   /* It may have been narrowed to some users or kinds of action. */
  TG_ABSENCE_MAY_BE_UNREAD /* A rejected record or an action that is not known may be one. */
} TgAbsence;

/* For a @type that the trail lacks. Linear in the trail. Unless the answer is unknown, @system
 * receives the name of a system that it concerns. */
TgAbsence tg_study_judge_absence (const TgStudy *self, TgEventType type, const char **system);
