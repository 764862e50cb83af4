/* Sites that report fewer adverse events than their subjects' time on study would give. */
#include "analysis/patterns/tg-pattern-run.h"

#include <math.h>

/* With this, the square root of a Poisson count has nearly one variance for every mean. */
#define ANSCOMBE 0.375

#define FEWEST_IN_BAND 20

static void
count_event (const TgPatternRun *run, TgRatio *subjects, guint32 subject, TgRow row,
             TgRecord record)
{
  const guint32 unit = tg_cohort_find_unit (run->cohort, subject, TG_ROW_NONE);

  if (unit == TG_INDEX_NONE)
    return;
  subjects[unit].y++;
  tg_pattern_evidence_add (&tg_pattern_get_cell (run, unit)->evidence, row, record);
}

/* By unit: its adverse events, and its days on study or 0. */
static TgRatio *
count_subjects (const TgPatternRun *run)
{
  const TgStudy *study = run->cohort->study;
  TgRatio *subjects = g_new0 (TgRatio, run->cohort->units->len + 1);

  for (guint32 unit = 0; unit < run->cohort->units->len; unit++)
    {
      const TgPeriod days = tg_study_get_days_on_study (
          study, tg_study_get_subject (study, tg_cohort_get_unit (run->cohort, unit)->subject));

      subjects[unit].n = days.first != TG_DAY_NONE ? days.last - days.first + 1 : 0;
    }
  TG_FOR_EACH (const TgOccurrence, event, study->adverse_events)
    count_event (run, subjects, event->subject, event->term_row, event->record);
  if (study->adverse_events->len == 0)
    TG_FOR_EACH_ROW (row, tg_study_get_rows (study, TG_EVENT_AE_CREATED))
      count_event (run, subjects, tg_study_get_row_subject (study, row), row, (TgRecord){ 0 });
  return subjects;
}

static int
compare_days (gconstpointer a, gconstpointer b)
{
  return tg_compare_doubles (&((const TgRatio *) a)->n, &((const TgRatio *) b)->n);
}

/* Subjects of about the same time on study, up to @most_days. */
typedef struct
{
  TgMoments events;
  double most_days;
} Band;

/* Events seldom come at a steady rate: most come early, and screen failures have none. So the
 * expected count is the best fit that never falls with the days, by pooling adjacent violators. */
static GArray *
fit_expectation (const TgRatio *subjects, guint n_units)
{
  g_autoptr (GArray) sorted = g_array_new (FALSE, FALSE, sizeof (TgRatio));
  GArray *bands = g_array_new (FALSE, FALSE, sizeof (Band));

  g_array_append_vals (sorted, subjects, n_units);
  g_array_sort (sorted, compare_days);
  TG_FOR_EACH (const TgRatio, subject, sorted)
    {
      Band band = { { 1, subject->y, 0 }, subject->n };

      while (subject->n > 0 && bands->len > 0)
        {
          const Band *last = &g_array_index (bands, Band, bands->len - 1);

          if (last->events.mean < band.events.mean && last->most_days < subject->n
              && last->events.count >= FEWEST_IN_BAND)
            break;
          tg_moments_merge (&band.events, last->events);
          g_array_set_size (bands, bands->len - 1);
        }
      if (subject->n > 0)
        g_array_append_val (bands, band);
    }
  return bands;
}

static double
get_expected (const GArray *bands, double days)
{
  TG_FOR_EACH (const Band, band, bands)
    if (days <= band->most_days)
      return band->events.mean;
  return 0;
}

static void
observe_subject (const TgPatternRun *run, guint32 unit, TgRatio counted, double expected)
{
  const TgSubject *subject =
      tg_study_get_subject (run->cohort->study, tg_cohort_get_unit (run->cohort, unit)->subject);

  TG_PATTERN_OBSERVE (run, unit, subject->first_value, subject->demographics, .value = counted.y,
                      .reference = expected, .position = counted.n);
}

static void
run_adverse_events (TgPatternRun *run)
{
  g_autofree TgRatio *subjects = NULL;
  g_autoptr (GArray) bands = NULL;

  tg_pattern_open_column (run, (TgPatternColumn){ .worry = TG_WORRY_LOW });
  subjects = count_subjects (run);
  bands = fit_expectation (subjects, run->cohort->units->len);
  for (guint32 unit = 0; unit < run->cohort->units->len; unit++)
    {
      const double expected = subjects[unit].n > 0 ? get_expected (bands, subjects[unit].n) : 0;

      if (expected == 0)
        continue;
      observe_subject (run, unit, subjects[unit], expected);
      run->numbers[unit] =
          (float) (sqrt (subjects[unit].y + ANSCOMBE) - sqrt (expected + ANSCOMBE));
      tg_moments_merge (&tg_pattern_get_cell (run, unit)->shown,
                        (TgMoments){ expected, subjects[unit].y / expected, 0 });
    }
  for (guint group = 0; group < run->cohort->groups->len; group++)
    {
      TgPatternCell *cell = &run->column.cells[group];

      /* Reporting more of them must not count as more of the fault. */
      cell->evidence.extent = (guint) MAX (0, cell->shown.count * (1 - cell->shown.mean));
    }
  tg_pattern_close_column (run);
}

static TgMessage *
describe_adverse_events (const TgCohort *cohort, const TgPatternColumn *column, guint group)
{
  const TgMoments own = column->cells[group].shown;

  return tg_message_new (N_ ("Its subjects' adverse events number %s, where their time on study "
                             "would give %.0f elsewhere."),
                         TG_COUNT (llrint (own.count * own.mean)),
                         own.count * tg_pattern_column_get_rest (column, group).mean);
}

const TgPatternTest tg_adverse_events_test = {
  "adverse-events",
  TG_FAMILY_VALUES,
  N_ ("Adverse events"),
  N_ ("Fewer adverse events than the subjects' time on study would give."),
  N_ ("Healthier patients, a backlog of data entry, or a narrower view of what is to be reported."),
  N_ ("It needs adverse events and visit dates for five subjects at each of five sites, and it "
      "does not judge users."),
  run_adverse_events,
  describe_adverse_events,
  { TG_SKETCH_ADVERSE_EVENTS },
};
