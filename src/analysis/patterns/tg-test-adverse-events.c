/* Sites that report fewer adverse events than their subjects' time on study would give. */
#include "analysis/patterns/tg-pattern-run.h"

#include <math.h>

/* The cube root of a count plus this is about normal, far into its lower tail. */
#define OFFSET (1.0 / 3)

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

/* Some patients are sicker than others: a count's variance is its mean, and this times its square.
 */
static double
fit_dispersion (const TgPatternRun *run, const TgRatio *counts)
{
  TgRatio excess = { 0, 0 };

  for (guint32 unit = 0; unit < run->cohort->units->len; unit++)
    {
      const TgMoments *site = &tg_pattern_get_cell (run, unit)->shown;
      const double mean = site->mean * counts[unit].n;
      /* The subject's own count went into the site's rate. */
      const double freedom = counts[unit].n > 0 ? 1 - counts[unit].n / site->count : 0;

      excess.y += pow (counts[unit].y - mean, 2) - freedom * mean;
      excess.n += freedom * mean * mean;
    }
  return excess.n > 0 ? MAX (0, excess.y / excess.n) : 0;
}

/* @counts has each unit's events over those expected. Weighted by what it tells, a site's sum
 * varies as a Poisson count does. So a site counts as that many usual subjects, and one who left in
 * the first week as next to none. */
static void
compare_sites (TgPatternRun *run, const TgRatio *counts)
{
  const guint n_sites = run->cohort->groups->len;
  const double dispersion = fit_dispersion (run, counts);
  g_autofree TgRatio *sums = g_new0 (TgRatio, n_sites);
  g_autofree TgMoments *sites = g_new0 (TgMoments, n_sites);
  g_autofree TgPeerComparison *comparisons = g_new (TgPeerComparison, n_sites);
  TgRatio all = { 0, 0 };
  TgMoments usual = { 0 };

  for (guint32 unit = 0; unit < run->cohort->units->len; unit++)
    if (counts[unit].n > 0)
      {
        const double weight = 1 / (1 + dispersion * counts[unit].n);
        TgRatio *sum = &sums[tg_cohort_get_unit (run->cohort, unit)->group];

        *sum = (TgRatio){ sum->y + weight * counts[unit].y, sum->n + weight * counts[unit].n };
        all = (TgRatio){ all.y + weight * counts[unit].y, all.n + weight * counts[unit].n };
        tg_moments_add (&usual, weight * counts[unit].n);
        tg_pattern_get_cell (run, unit)->subjects.count++;
      }
  for (guint site = 0; site < n_sites; site++)
    if (run->column.cells[site].subjects.count >= TG_FEWEST_SUBJECTS)
      {
        const double count = fmax (TG_FEWEST_SUBJECTS, rint (sums[site].n / usual.mean));

        sites[site] = (TgMoments){ count, cbrt ((sums[site].y + OFFSET) / sums[site].n),
                                   (count - 1) / (9 * usual.mean) };
      }
  tg_peers_compare_shaped (sites, n_sites, TG_WORRY_LOW,
                           (TgPeerShape){ .least_errors = TG_PATTERN_LEAST_ERRORS }, comparisons);
  for (guint site = 0; site < n_sites; site++)
    {
      TgPatternCell *cell = &run->column.cells[site];
      const TgRatio own = { rint (sums[site].y), sums[site].n };
      const TgRatio rest = { rint (all.y - sums[site].y), all.n - own.n };

      cell->subjects.mean = sites[site].mean;
      cell->comparison = comparisons[site];

      /* Where few are expected, having none must be beyond chance by itself. */
      if (cell->comparison.log_p < log (TG_FAINTEST_P))
        cell->comparison.log_p =
            MAX (cell->comparison.log_p, tg_worry_face (TG_WORRY_LOW, tg_test_poisson (own, rest),
                                                        own.y * rest.n < rest.y * own.n));
    }
}

static void
run_adverse_events (TgPatternRun *run)
{
  g_autofree TgRatio *counts = g_new0 (TgRatio, run->cohort->units->len + 1);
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
      counts[unit] = (TgRatio){ subjects[unit].y, expected };
      tg_moments_merge (&tg_pattern_get_cell (run, unit)->shown,
                        (TgMoments){ expected, subjects[unit].y / expected, 0 });
    }
  for (guint group = 0; group < run->cohort->groups->len; group++)
    {
      TgPatternCell *cell = &run->column.cells[group];

      /* Reporting more of them must not count as more of the fault. */
      cell->evidence.extent = (guint) MAX (0, cell->shown.count * (1 - cell->shown.mean));
    }
  compare_sites (run, counts);
  tg_pattern_keep_column (run);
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
  N_ ("Adverse event reporting"),
  N_ ("Fewer adverse events than the subjects' time on study would give."),
  N_ ("Healthier patients, a backlog of data entry, or a narrower view of what is to be reported."),
  N_ ("It needs adverse events and visit dates for five subjects at each of five sites, and it "
      "does not judge users."),
  run_adverse_events,
  describe_adverse_events,
  { TG_SKETCH_ADVERSE_EVENTS },
};
