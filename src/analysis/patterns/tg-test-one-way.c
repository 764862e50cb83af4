/* Changes to an item that nearly all raise it, or nearly all lower it. Honest corrections go both
 * ways, or else the same way everywhere. */
#include "analysis/patterns/tg-panel-reading.h"
#include "analysis/patterns/tg-pattern-run.h"
#include "store/tg-labels.h"

#include <math.h>

#define FEWEST_CHANGES 10

/* One mistake can run through all of a subject's visits, so its changes count as this many at most.
 */
#define MOST_FOR_A_SUBJECT 3

/* In powers of ten: so near to a whole number, a decimal point was moved. */
#define TENFOLD 0.05

typedef struct
{
  guint32 item, unit;
  TgRow row;
  gboolean is_raised;
} Change;

static float
read_value (const TgStudy *study, TgRow row, TgColumn column)
{
  return tg_measurement_read (tg_trail_get_text (study->trail, row, column));
}

/* From the field's first value to its latest. */
static void
add_change (const TgPatternRun *run, guint field, GArray *changes)
{
  const TgStudy *study = run->cohort->study;
  const TgRow last = study->latest_values[field];
  TgRow first = TG_ROW_NONE;
  double from, to, decades;
  guint32 unit;

  if (study->latest_codes[field] == TG_CODE_NULL || !tg_study_is_staff (study, last)
      || tg_study_get_item (study, field)->traits & (TG_TRAIT_BLINDED | TG_TRAIT_DERIVED))
    return;
  TG_FOR_EACH_ROW (row, tg_study_get_history (study, field))
    if (first == TG_ROW_NONE && tg_event_type_is_change (tg_events_get_type (study->events, row)))
      first = row;
  from = read_value (study, first, TG_COLUMN_OLD_VALUE);
  to = read_value (study, last, TG_COLUMN_NEW_VALUE);
  decades = fabs (log10 (to / from));
  unit = tg_pattern_find_unit (run, last);
  if (isnan (from + to) || from == to || unit == TG_INDEX_NONE
      || (decades > 0.5 && fabs (decades - rint (decades)) < TENFOLD)
      || g_strcmp0 (tg_trail_get_text (study->trail, first, TG_COLUMN_OLD_UNIT),
                    tg_trail_get_text (study->trail, last, TG_COLUMN_UNIT))
             != 0)
    return;
  g_array_append_val (changes,
                      ((Change){ tg_study_get_item_index (study, field), unit, last, to > from }));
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
    }
}

static void
compare_item (TgPatternRun *run, const Change *changes, guint n_changes)
{
  const TgTrail *trail = run->cohort->study->trail;
  g_autofree TgRatio *ratios = g_new0 (TgRatio, run->cohort->units->len + 1);
  const TgPatternColumn column = { .label =
                                       tg_trail_get_row_label (trail, changes->row, TG_COLUMN_ITEM),
                                   .worry = TG_WORRY_EITHER };

  for (guint i = 0; i < n_changes; i++)
    {
      ratios[changes[i].unit].y += changes[i].is_raised;
      ratios[changes[i].unit].n++;
    }
  tg_pattern_open_column (run, column);
  tg_pattern_take_ratios (run, ratios, 1, FEWEST_CHANGES);
  compare_with_all (run, ratios);
  tg_pattern_keep_column (run);
}

static void
run_one_way (TgPatternRun *run)
{
  g_autoptr (GArray) list = g_array_new (FALSE, FALSE, sizeof (Change));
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
}

static TgMessage *
describe_one_way (const TgCohort *cohort, const TgPatternColumn *column, guint group)
{
  return tg_message_new (N_ ("%s was raised in %s of %s changes, against %.0f%% elsewhere."),
                         column->label, TG_SHARE_FIGURES (column, group));
}

const TgPatternTest tg_one_way_test = {
  "one-way-changes",
  TG_FAMILY_TRAIL,
  N_ ("One-way changes"),
  N_ ("Changes to an item that go in one direction more often than elsewhere."),
  N_ ("A device that was recalibrated, or one misunderstanding that was corrected throughout."),
  N_ ("No numeric item was changed ten times in one group, and ten times elsewhere."),
  run_one_way,
  describe_one_way,
};
