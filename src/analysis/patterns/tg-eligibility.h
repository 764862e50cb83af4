/* The plan's limits of eligibility, as in "LB.HBA1C >= 7; LB.HBA1C <= 10.5; AGE > 17", and
 * for its other eligibility items, the range checks of the latest design. */
#pragma once

#include "study/tg-study.h"

/* The settings of the check whose test reads them. */
extern const TgPlanKey tg_eligibility_settings[];

/* The values of one item that make a subject eligible, with both ends. */
typedef struct
{
  float least, most;
} TgEligibility;

/* By item of the study; NULL if none has limits. @all_match, which may be NULL, gets whether
 * each limit names some item. */
TgEligibility *tg_eligibility_new (const TgStudy *study, gboolean *all_match);

gboolean tg_eligibility_is_limited (TgEligibility self);

static inline gboolean
tg_eligibility_admits (TgEligibility self, float value)
{
  return value >= self.least && value <= self.most;
}
