/* Trials whose sites differ as honest sites do, and ways to tamper with one site of any trial. */
#pragma once

#include "analysis/patterns/tg-patterns.h"

/* As SDTM. Sites differ in size, in the level and noise of each vital sign, in how much they round
 * and in how readily they report adverse events. */
TgStudy *simulate_trial (guint32 seed, guint n_sites);

typedef enum
{
  ALTER_NOTHING,
  ALTER_ROUND,
  ALTER_CARRY_FORWARD,
  ALTER_COPY_SUBJECTS,
  ALTER_HALVE_SD,
  ALTER_THIRD_OF_SD,
  ALTER_INVENT_VALUES,
  ALTER_INVENT_SUBJECTS,
  ALTER_HALVE_EVENTS,
  N_ALTERATIONS
} Alteration;

extern const char *const alteration_names[N_ALTERATIONS];

/* The patterns once the site @group is altered. Items whose key starts with @omitted, which may be
 * NULL, are left out. */
TgPatterns *judge_altered (const TgCohort *cohort, guint group, Alteration alteration,
                           const char *omitted, GRand *random);

guint find_pattern_test (const char *id);
double draw_normal (GRand *random);
