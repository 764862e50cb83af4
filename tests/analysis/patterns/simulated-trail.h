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

/* What real trails have, through no one's fault. */
typedef enum
{
  QUIRK_NONE,
  QUIRK_MINUTES,
  QUIRK_DAYS,
  QUIRK_LOADS,
  QUIRK_BATCH_SIGNING,
  QUIRK_UNEQUAL_SITES,
  QUIRK_UNITS,
  QUIRK_COMMAS,
  QUIRK_WEEKENDS,
  QUIRK_PICK_LISTS,
  QUIRK_WEEKLY_REMINDER,
  QUIRK_SHIFTED_DATES,
  QUIRK_SCALES,
  QUIRK_ZEROES,
  N_QUIRKS
} Quirk;

extern const char *const quirk_names[N_QUIRKS];

/* Sites differ in size, pace, lag, change rate, wording and punctuality. The first has 16 subjects.
 */
TgStudy *simulate_trail (guint32 seed, guint n_sites, Habit habit);
TgStudy *simulate_quirky_trail (guint32 seed, guint n_sites, Habit habit, Quirk quirk);

/* The group of the first site. */
guint find_habit_site (const TgCohort *cohort);
