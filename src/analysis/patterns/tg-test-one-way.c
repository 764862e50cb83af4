/* Changes to an item that nearly all raise it, or nearly all lower it. Honest corrections go both
 * ways, or else the same way everywhere. Also changes that bring subjects within the limits of
 * eligibility more often than they take them out. */
#include "analysis/patterns/tg-eligibility.h"
#include "analysis/patterns/tg-panel-reading.h"
#include "analysis/patterns/tg-pattern-run.h"
#include "analysis/patterns/tg-unit-factors.h"
#include "store/tg-labels.h"

#include <math.h>

#define FEWEST_CHANGES 10

/* One mistake can run through all of a subject's visits, so its changes count as this many at most.
 */
#define MOST_FOR_A_SUBJECT 3

/* Among many changes any difference is certain, so one of less than this is not held against it. */
#define LEAST_DIFFERENCE 0.25

/* Two values this near to a factor between units are one value. Below the second, as on a scale,
 * that happens by chance. */
#define UNIT_SLACK 0.02
#define LARGEST_OF_SCALE 10

#define FEWEST_MADE_ELIGIBLE 3
#define LEAST_CROSSING_SPREAD 0.03

enum
{
  ASPECT_DIRECTION,
  ASPECT_ELIGIBILITY,
};

typedef struct
{
  guint32 item, unit;
  TgRow row;
  float from, to;
} Change;

static float
read_value (const TgStudy *study, TgRow row, TgColumn column)
{
  return tg_measurement_read (tg_trail_get_text (study->trail, row, column));
}

/* A unit, a decimal point, or a 0 that stood for no value. */
static gboolean
is_slip_of_scale (float from, float to)
{
  const gboolean may_be_scale =
      MAX (from, to) <= LARGEST_OF_SCALE && from == rintf (from) && to == rintf (to);

  return !may_be_scale
         && ((from == 0 && to > LARGEST_OF_SCALE) || tg_differ_by_unit (from, to, UNIT_SLACK));
}

/* From the field's first value to its latest. */
static void
add_change (const TgPatternRun *run, guint field, GArray *changes)
{
  const TgStudy *study = run->cohort->study;
  const TgRow last = study->latest_values[field];
  TgRow first = TG_ROW_NONE;
  float from, to;
  guint32 unit;

  if (study->latest_codes[field] == TG_CODE_NULL || !tg_study_is_staff (study, last)
      || tg_study_get_item (study, field)->traits & (TG_TRAIT_BLINDED | TG_TRAIT_DERIVED))
    return;
  TG_FOR_EACH_ROW (row, tg_study_get_history (study, field))
    if (first == TG_ROW_NONE && tg_event_type_is_change (tg_events_get_type (study->events, row)))
      first = row;
  from = read_value (study, first, TG_COLUMN_OLD_VALUE);
  to = read_value (study, last, TG_COLUMN_NEW_VALUE);
  unit = tg_pattern_find_unit (run, last);
  if (isnan (from + to) || from == to || unit == TG_INDEX_NONE || is_slip_of_scale (from, to)
      || g_strcmp0 (tg_trail_get_text (study->trail, first, TG_COLUMN_OLD_UNIT),
                    tg_trail_get_text (study->trail, last, TG_COLUMN_UNIT))
             != 0)
    return;
  g_array_append_val (changes,
                      ((Change){ tg_study_get_item_index (study, field), unit, last, from, to }));
}

static int
compare_items (gconstpointer a, gconstpointer b)
{
  const guint32 first = ((const Change *) a)->item;
  const guint32 second = ((const Change *) b)->item;

  return (first > second) - (first < second);
}

/* Honest sites change an item too seldom to be peers one by one, so they are taken together. */
static void
compare_with_all (TgPatternRun *run, const TgRatio *ratios)
{
  g_autofree TgRatio *raised = g_new0 (TgRatio, run->cohort->groups->len);
  TgRatio all = { 0, 0 };

  for (guint32 unit = 0; unit < run->cohort->units->len; unit++)
    if (ratios[unit].n > 0)
      {
        TgRatio *own = &raised[tg_cohort_get_unit (run->cohort, unit)->group];
        const double n = MIN (ratios[unit].n, MOST_FOR_A_SUBJECT);
        const double y = rint (n * ratios[unit].y / ratios[unit].n);

        *own = (TgRatio){ own->y + y, own->n + n };
        all = (TgRatio){ all.y + y, all.n + n };
        tg_moments_add (&tg_pattern_get_cell (run, unit)->subjects, y / n);
      }
  for (guint group = 0; group < run->cohort->groups->len; group++)
    {
      TgPatternCell *cell = &run->column.cells[group];
      const TgRatio rest = { all.y - raised[group].y, all.n - raised[group].n };

      if (raised[group].n >= FEWEST_CHANGES && cell->subjects.count >= TG_FEWEST_SUBJECTS
          && rest.n >= FEWEST_CHANGES)
        cell->comparison =
            (TgPeerComparison){ rest.y / rest.n, NAN, NAN, tg_test_fisher (raised[group], rest) };
      if (!isnan (cell->comparison.log_p)
          && fabs (raised[group].y / raised[group].n - cell->comparison.peers) < LEAST_DIFFERENCE)
        cell->comparison.log_p = MAX (cell->comparison.log_p, log (2 * TG_FAINTEST_P));
    }
}

/* One that shows what the open column measures is cited too. */
static void
note_change (const TgPatternRun *run, const Change *change, gboolean shows)
{
  TG_PATTERN_OBSERVE (run, change->unit, change->row, .value = change->to,
                      .reference = change->from, .position = change->item, .is_hit = shows);
  if (shows)
    tg_pattern_cite (run, change->unit, change->row);
}

static void
compare_item (TgPatternRun *run, const Change *changes, guint n_changes)
{
  const TgTrail *trail = run->cohort->study->trail;
  g_autofree TgRatio *ratios = g_new0 (TgRatio, run->cohort->units->len + 1);
  const TgPatternColumn column = { .label =
                                       tg_trail_get_row_label (trail, changes->row, TG_COLUMN_ITEM),
                                   .key = tg_trail_get_text (trail, changes->row, TG_COLUMN_ITEM),
                                   .worry = TG_WORRY_EITHER };

  for (guint i = 0; i < n_changes; i++)
    {
      ratios[changes[i].unit].y += changes[i].to > changes[i].from;
      ratios[changes[i].unit].n++;
    }
  tg_pattern_open_column (run, column);
  tg_pattern_take_ratios (run, ratios, 1, FEWEST_CHANGES);
  compare_with_all (run, ratios);
  for (const Change *change = changes; change < changes + n_changes; change++)
    {
      const TgPatternCell *cell = tg_pattern_get_cell (run, change->unit);

      note_change (run, change,
                   (change->to > change->from) == (cell->subjects.mean > cell->comparison.peers));
    }
  tg_pattern_keep_column (run);
}

/* Every subject with a value that has limits starts at 0. */
static void
enter_subjects (const TgPatternRun *run, const TgEligibility *limits)
{
  const TgStudy *study = run->cohort->study;

  TG_FOR_EACH (const TgForm, form, study->forms)
    for (guint field = form->first_field; field < form->end_field; field++)
      if (tg_eligibility_is_limited (limits[tg_study_get_item_index (study, field)])
          && study->latest_codes[field] != TG_CODE_NULL
          && !(tg_study_get_item (study, field)->traits & TG_TRAIT_BLINDED))
        {
          const guint32 unit =
              tg_cohort_find_unit (run->cohort, form->subject, study->latest_values[field]);

          if (unit != TG_INDEX_NONE)
            run->numbers[unit] = 0;
        }
}

/* Student's t flatters rare events, so the count must also be beyond chance by itself. */
static void
require_exact_test (const TgPatternColumn *column, guint group)
{
  TgPatternCell *cell = &column->cells[group];
  const TgMoments rest = tg_pattern_column_get_rest (column, group);
  const TgRatio own = { rint (cell->shown.mean * cell->shown.count), cell->shown.count };

  if (!isnan (cell->comparison.log_p))
    cell->comparison.log_p =
        MAX (cell->comparison.log_p,
             own.y >= FEWEST_MADE_ELIGIBLE ? tg_worry_face (
                 TG_WORRY_HIGH,
                 tg_test_fisher (own, (TgRatio){ rint (rest.mean * rest.count), rest.count }),
                 cell->shown.mean < rest.mean)
                                           : 0);
}

/* A subject counts 1 if more of its changes lead into eligibility than out, and -1 if fewer. */
static void
compare_crossings (TgPatternRun *run, const GArray *changes, const TgEligibility *limits)
{
  const TgPatternColumn *column;

  tg_pattern_open_column (run, (TgPatternColumn){ .aspect = ASPECT_ELIGIBILITY,
                                                  .worry = TG_WORRY_HIGH,
                                                  .least_spread = LEAST_CROSSING_SPREAD });
  enter_subjects (run, limits);
  TG_FOR_EACH (const Change, change, changes)
    {
      const int crossing = tg_eligibility_admits (limits[change->item], change->to)
                           - tg_eligibility_admits (limits[change->item], change->from);

      run->numbers[change->unit] += (float) crossing;
      if (tg_eligibility_is_limited (limits[change->item]))
        note_change (run, change, crossing > 0);
    }
  for (guint32 unit = 0; unit < run->cohort->units->len; unit++)
    if (!isnan (run->numbers[unit]))
      {
        run->numbers[unit] = CLAMP (run->numbers[unit], -1, 1);
        tg_moments_add (&tg_pattern_get_cell (run, unit)->shown, run->numbers[unit] > 0);
      }
  if (!tg_pattern_close_column (run))
    return;
  column = &g_array_index (run->columns, TgPatternColumn, run->columns->len - 1);
  for (guint group = 0; group < run->cohort->groups->len; group++)
    require_exact_test (column, group);
}

static void
run_one_way (TgPatternRun *run)
{
  g_autoptr (GArray) list = g_array_new (FALSE, FALSE, sizeof (Change));
  g_autofree TgEligibility *limits = tg_eligibility_new (run->cohort->study, NULL);
  const Change *changes;

  TG_FOR_EACH (const guint32, field, run->cohort->study->changed_fields)
    add_change (run, *field, list);
  g_array_sort (list, compare_items);
  changes = (gconstpointer) list->data;
  for (guint first = 0, end = 0; first < list->len; first = end)
    {
      while (end < list->len && changes[end].item == changes[first].item)
        end++;
      if (end - first >= 2 * FEWEST_CHANGES)
        compare_item (run, changes + first, end - first);
    }
  if (limits != NULL && run->cohort->study->changed_fields->len > 0)
    compare_crossings (run, list, limits);
}

static TgMessage *
describe_one_way (const TgCohort *cohort, const TgPatternColumn *column, guint group)
{
  if (column->aspect == ASPECT_ELIGIBILITY)
    return tg_message_new (
        N_ ("A change brought %s of %s subjects within the limits of eligibility, "
            "against %.0f%% elsewhere."),
        TG_SHARE_FIGURES (column, group));
  return tg_message_new (N_ ("%s was raised in %s of %s changes, against %.0f%% elsewhere."),
                         column->label, TG_SHARE_FIGURES (column, group));
}

const TgPatternTest tg_one_way_test = {
  "one-way-changes",
  TG_FAMILY_TRAIL,
  N_ ("One-way changes"),
  N_ ("Changes to an item that go in one direction, or into eligibility, more often than "
      "elsewhere."),
  N_ ("A device that was recalibrated, or one misunderstanding that was corrected throughout."),
  N_ ("No numeric item was changed ten times in one group, and ten times elsewhere."),
  run_one_way,
  describe_one_way,
  { [ASPECT_DIRECTION] = TG_SKETCH_ARROWS, [ASPECT_ELIGIBILITY] = TG_SKETCH_CROSSINGS },
};
