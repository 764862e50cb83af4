/* Visits that keep to the schedule too well, or that fall on weekends, as dates do when they are
 * worked out and not lived. */
#include "analysis/patterns/tg-pattern-run.h"
#include "study/tg-schedule.h"

#include <math.h>

#define FEWEST_VISITS 3

/* With more, the study's dates were shifted, or its sites do work on weekends. */
#define MOST_WEEKEND_SHARE 0.2

/* Any site may see a patient on a weekend now and then. */
#define LEAST_WEEKEND_SPREAD 0.035

/* A group keeps a day free if it has no more of its visits. */
#define MOST_SHARE_OF_FREE_DAY 0.02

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
count_visit (const TgPatternRun *run, guint32 unit, const TgVisit *visit, TgDay planned,
             gboolean counts, TgRatio *ratios)
{
  TG_PATTERN_OBSERVE (run, unit, visit->date.row, visit->date.record, .value = visit->date.day,
                      .reference = planned, .is_hit = counts);
  ratios[unit] = (TgRatio){ ratios[unit].y + counts, ratios[unit].n + 1 };
  if (counts)
    tg_pattern_evidence_add (&tg_pattern_get_cell (run, unit)->evidence, visit->date.row,
                             visit->date.record);
}

static void
compare_exact_days (TgPatternRun *run)
{
  const TgStudy *study = run->cohort->study;
  g_autoptr (GArray) schedule = tg_study_dup_schedule (study);
  g_autofree TgRatio *ratios = g_new0 (TgRatio, run->cohort->units->len + 1);

  tg_pattern_open_column (run, (TgPatternColumn){ .aspect = ASPECT_EXACT_DAY,
                                                  .worry = TG_WORRY_HIGH,
                                                  .least_spread = TG_LEAST_SHARE_SPREAD });
  for (guint32 index = 0; schedule->len > 0 && index < study->subjects->len; index++)
    {
      const TgSubject *subject = tg_study_get_subject (study, index);
      const TgVisit *anchor = tg_schedule_find_anchor (schedule, study, subject);

      TG_FOR_EACH (const TgPlannedVisit, planned, schedule)
        {
          const TgVisit *visit = tg_study_find_visit (study, subject, planned->key);
          const guint32 unit = find_unit (run, index, visit);

          if (anchor != NULL && visit != anchor && unit != TG_INDEX_NONE)
            count_visit (run, unit, visit, anchor->date.day + planned->day,
                         visit->date.day - anchor->date.day == planned->day, ratios);
        }
    }
  tg_pattern_take_ratios (run, ratios, FEWEST_VISITS, 0);
  tg_pattern_close_column (run);
}

typedef struct
{
  guint visits[N_WEEKDAYS], all;
} Week;

static int
get_weekday (const TgVisit *visit)
{
  return (visit->date.day % N_WEEKDAYS + N_WEEKDAYS) % N_WEEKDAYS;
}

static gboolean
is_free (const Week *week, int day)
{
  return week->visits[day] <= MOST_SHARE_OF_FREE_DAY * week->all;
}

/* Weekends differ by country, and many a clinic works six days. So a group that keeps any of
 * Friday, Saturday and Sunday free has those as its weekend. Any other has Saturday and the day
 * beside it that it uses less. */
static gboolean
is_weekend (const Week *week, int day)
{
  if (day < FRIDAY || day > SUNDAY)
    return FALSE;
  if (is_free (week, FRIDAY) || is_free (week, SATURDAY) || is_free (week, SUNDAY))
    return is_free (week, day);
  return day == SATURDAY || day == (week->visits[FRIDAY] < week->visits[SUNDAY] ? FRIDAY : SUNDAY);
}

/* Adds each visit to its group's week or, given @ratios, judges it by that week. */
static void
walk_visits (const TgPatternRun *run, Week *weeks, TgRatio *ratios)
{
  const TgStudy *study = run->cohort->study;

  for (guint32 subject = 0; subject < study->subjects->len; subject++)
    TG_FOR_EACH (const TgVisit, visit, tg_study_get_subject (study, subject)->visits)
      {
        const guint32 unit = find_unit (run, subject, visit);
        Week *week;

        if (unit == TG_INDEX_NONE)
          continue;
        week = &weeks[tg_cohort_get_unit (run->cohort, unit)->group];
        if (ratios != NULL)
          count_visit (run, unit, visit, TG_DAY_NONE, is_weekend (week, get_weekday (visit)),
                       ratios);
        else
          {
            week->visits[get_weekday (visit)]++;
            week->all++;
          }
      }
}

static void
compare_weekends (TgPatternRun *run)
{
  g_autofree Week *weeks = g_new0 (Week, run->cohort->groups->len);
  g_autofree TgRatio *ratios = g_new0 (TgRatio, run->cohort->units->len + 1);
  TgRatio all = { 0, 0 };

  walk_visits (run, weeks, NULL);
  for (const Week *week = weeks; week < weeks + run->cohort->groups->len; week++)
    all = (TgRatio){ all.y + week->visits[SATURDAY]
                         + MIN (week->visits[FRIDAY], week->visits[SUNDAY]),
                     all.n + week->all };
  if (all.y > MOST_WEEKEND_SHARE * all.n)
    return;
  tg_pattern_open_column (run, (TgPatternColumn){ .aspect = ASPECT_WEEKEND,
                                                  .worry = TG_WORRY_HIGH,
                                                  .least_spread = LEAST_WEEKEND_SPREAD });
  walk_visits (run, weeks, ratios);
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
  N_ ("Visit timing"),
  N_ ("More visits on exactly the planned day, or on weekends, than elsewhere."),
  N_ ("A clinic that is held on one day of the week, patients who stay in hospital, or a site that "
      "opens on weekends."),
  N_ ("It needs three dated visits for five subjects in each of five groups, and the plan's "
      "schedule. Weekdays are not judged where over a fifth of all visits fall on a weekend, as "
      "they do when dates were shifted."),
  run_schedule,
  describe_schedule,
  { [ASPECT_EXACT_DAY] = TG_SKETCH_DAYS, [ASPECT_WEEKEND] = TG_SKETCH_WEEKDAYS },
};
