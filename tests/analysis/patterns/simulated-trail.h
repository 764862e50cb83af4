/* Audit trails whose sites differ as honest sites do, but for one habit at the first. */
#pragma once

#include "analysis/patterns/tg-cohort.h"

typedef enum
{
  HABIT_NONE,
  HABIT_FAST_ENTRY,
  HABIT_BURSTS,
  HABIT_ONE_REASON,
  HABIT_LOWERING,
  HABIT_DIARIES,
  HABIT_FAST_SIGNING,
  HABIT_EXACT_DAYS,
  N_HABITS
} Habit;

/* What each is, and the test that should find it. */
extern const struct HabitNames
{
  const char *name, *test;
} habit_names[N_HABITS];

/* Sites differ in size, pace, lag, change rate, wording and punctuality. The first has 16 subjects.
 */
TgStudy *simulate_trail (guint32 seed, guint n_sites, Habit habit);

/* The group of the first site. */
guint find_habit_site (const TgCohort *cohort);
