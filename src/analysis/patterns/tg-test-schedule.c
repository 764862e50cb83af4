/* Visits that keep to the schedule too well, or that fall on weekends, as dates do when they are
 * worked out and not lived. */
#include "analysis/patterns/tg-pattern-run.h"
#include "study/tg-schedule.h"

#include <math.h>

#define FEWEST_VISITS 3

/* With more, the study's dates were shifted, or its sites do work on weekends. */
#define MOST_WEEKEND_SHARE 0.2

enum
{
  ASPECT_EXACT_DAY,
  ASPECT_WEEKEND,
};

/* As days since 1970, a Thursday, leave them when divided by seven. */
enum
{
  FRIDAY = 1,
  SATURDAY,
  SUNDAY,
  N_WEEKDAYS = 7
};

static guint32
find_unit (const TgPatternRun *run, guint32 subject, const TgVisit *visit)
{
  return visit != NULL && visit->date.day != TG_DAY_NONE
             ? tg_cohort_find_unit (run->cohort, subject, visit->date.row)
             : TG_INDEX_NONE;
}

static void
compare_exact_days (TgPatternRun *run)
{
  const TgStudy *study = run->cohort->study;
  g_autoptr (GArray) schedule = tg_study_dup_schedule (study);
  g_autofree TgRatio *ratios = g_new0 (TgRatio, run->cohort->units->len + 1);

  for (guint32 index = 0; schedule->len > 0 && index < study->subjects->len; index++)
    {
      const TgSubject *subject = tg_study_get_subject (study, index);
      const TgVisit *anchor = tg_schedule_find_anchor (schedule, study, subject);

      TG_FOR_EACH (const TgPlannedVisit, planned, schedule)
        {
          const TgVisit *visit = tg_study_find_visit (study, subject, planned->key);
          const guint32 unit = find_unit (run, index, visit);

          if (anchor == NULL || visit == anchor || unit == TG_INDEX_NONE)
            continue;
          ratios[unit].y += visit->date.day - anchor->date.day == planned->day;
          ratios[unit].n++;
        }
    }
  tg_pattern_open_column (run,
                          (TgPatternColumn){ .aspect = ASPECT_EXACT_DAY, .worry = TG_WORRY_HIGH });
  tg_pattern_take_ratios (run, ratios, FEWEST_VISITS, 0);
  tg_pattern_close_column (run);
}

typedef struct
{
  guint visits[N_WEEKDAYS];
} Week;

/* Saturday, and whichever day beside it the group uses less: that is Friday in some countries. */
static void
count_weekends (const TgCohortGroup *group, const Week *weeks, TgRatio *ratios)
{
  guint n_fridays = 0, n_sundays = 0;

  TG_FOR_EACH (const guint32, unit, group->units)
    {
      n_fridays += weeks[*unit].visits[FRIDAY];
      n_sundays += weeks[*unit].visits[SUNDAY];
    }
  TG_FOR_EACH (const guint32, unit, group->units)
    ratios[*unit].y = weeks[*unit].visits[SATURDAY]
                      + weeks[*unit].visits[n_fridays < n_sundays ? FRIDAY : SUNDAY];
}

static void
compare_weekends (TgPatternRun *run)
{
  const TgStudy *study = run->cohort->study;
  g_autofree Week *weeks = g_new0 (Week, run->cohort->units->len + 1);
  g_autofree TgRatio *ratios = g_new0 (TgRatio, run->cohort->units->len + 1);
  TgRatio all = { 0, 0 };

  for (guint32 subject = 0; subject < study->subjects->len; subject++)
    TG_FOR_EACH (const TgVisit, visit, tg_study_get_subject (study, subject)->visits)
      {
        const guint32 unit = find_unit (run, subject, visit);

        if (unit == TG_INDEX_NONE)
          continue;
        weeks[unit].visits[(visit->date.day % N_WEEKDAYS + N_WEEKDAYS) % N_WEEKDAYS]++;
        ratios[unit].n++;
      }
  TG_FOR_EACH (const TgCohortGroup, group, run->cohort->groups)
    count_weekends (group, weeks, ratios);
  for (guint32 unit = 0; unit < run->cohort->units->len; unit++)
    all = (TgRatio){ all.y + ratios[unit].y, all.n + ratios[unit].n };
  if (all.y > MOST_WEEKEND_SHARE * all.n)
    return;
  tg_pattern_open_column (run,
                          (TgPatternColumn){ .aspect = ASPECT_WEEKEND, .worry = TG_WORRY_HIGH });
  tg_pattern_take_ratios (run, ratios, FEWEST_VISITS, 0);
  tg_pattern_close_column (run);
}

static void
run_schedule (TgPatternRun *run)
{
  compare_exact_days (run);
  compare_weekends (run);
}

static TgMessage *
describe_schedule (const TgCohort *cohort, const TgPatternColumn *column, guint group)
{
  if (column->aspect == ASPECT_WEEKEND)
    return tg_message_new (N_ ("%s of %s visits fall on a weekend, against %.0f%% elsewhere."),
                           TG_SHARE_FIGURES (column, group));
  return tg_message_new (
      N_ ("%s of %s visits fall on exactly the planned day, against %.0f%% elsewhere."),
      TG_SHARE_FIGURES (column, group));
}

const TgPatternTest tg_schedule_test = {
  "schedule",
  TG_FAMILY_TRAIL,
  N_ ("Schedule"),
  N_ ("More visits on exactly the planned day, or on weekends, than elsewhere."),
  N_ ("A clinic that is held on one day of the week, patients who stay in hospital, or a site that "
      "opens on weekends."),
  N_ ("It needs three dated visits for five subjects in each of five groups, and the plan's "
      "schedule. Weekdays are not judged where over a fifth of all visits fall on a weekend, as "
      "they do when dates were shifted."),
  run_schedule,
  describe_schedule,
};
