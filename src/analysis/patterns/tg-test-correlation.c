/* Items that move together in real subjects, and no longer do when they are made up one by one. */
#include "analysis/patterns/tg-pattern-run.h"

#include <math.h>

#define FEWEST_VISITS 3
#define LEAST_CORRELATION 0.5

/* Above this, one item is worked out from the other or is a copy of it. */
#define MOST_CORRELATION 0.98

/* A pair that is this weak after so many visits is given up, which keeps a long form cheap. */
#define HOPELESS 0.35
#define VISITS_TO_GIVE_UP 2000

typedef struct
{
  double aa, bb, ab;
  guint count;
} Products;

static Products
multiply (const TgItemValues *first, TgReadings a, const TgItemValues *second, TgReadings b,
          guint group)
{
  Products sums = { 0 };

  while (a.begin < a.end && b.begin < b.end)
    if (a.begin->visit < b.begin->visit)
      a.begin++;
    else if (a.begin->visit > b.begin->visit)
      b.begin++;
    else
      {
        const double x = (a.begin++->z - first->centres[group]) / first->spread;
        const double y = (b.begin++->z - second->centres[group]) / second->spread;

        sums = (Products){ sums.aa + x * x, sums.bb + y * y, sums.ab + x * y, sums.count + 1 };
      }
  return sums;
}

static double
get_correlation (Products sums)
{
  return sums.ab / sqrt (sums.aa * sums.bb);
}

/* Gives each subject its agreement, and returns the study's correlation. */
static double
measure (TgPatternRun *run, const TgItemValues *first, const TgItemValues *second)
{
  Products all = { 0 };
  TgReadings b = { 0 };
  gboolean has_more = tg_item_values_next (second, &b);

  for (TgReadings a = { 0 }; has_more && tg_item_values_next (first, &a);)
    {
      const guint32 unit = a.begin->unit;
      Products own;

      while (has_more && b.begin->unit < unit)
        has_more = tg_item_values_next (second, &b);
      if (b.begin->unit != unit)
        continue;
      own = multiply (first, a, second, b, tg_cohort_get_unit (run->cohort, unit)->group);
      all = (Products){ all.aa + own.aa, all.bb + own.bb, all.ab + own.ab, all.count + own.count };
      if (own.count >= FEWEST_VISITS)
        run->numbers[unit] = (float) (2 * own.ab / (own.aa + own.bb));
      if (all.count >= VISITS_TO_GIVE_UP && fabs (get_correlation (all)) < HOPELESS)
        break;
    }
  return get_correlation (all);
}

static void
compare_pair (TgPatternRun *run, const TgItemValues *first, const TgItemValues *second)
{
  double r;

  tg_pattern_open_column (run, (TgPatternColumn){ .form = first->form,
                                                  .label = first->label,
                                                  .item = first,
                                                  .second_item = second,
                                                  .worry = TG_WORRY_EITHER });
  r = measure (run, first, second);
  if (!(fabs (r) >= LEAST_CORRELATION && fabs (r) <= MOST_CORRELATION))
    {
      tg_pattern_keep_column (run);
      return;
    }
  for (guint32 unit = 0; unit < run->cohort->units->len; unit++)
    if (!isnan (run->numbers[unit]))
      {
        tg_moments_add (&tg_pattern_get_cell (run, unit)->shown, run->numbers[unit]);
        run->numbers[unit] *= r < 0 ? -1 : 1;
      }
  if (tg_pattern_close_column (run))
    tg_pattern_pool_column (run);
}

static void
run_correlation (TgPatternRun *run)
{
  for (guint i = 0; i < run->panel->items->len;)
    {
      for (const guint end = tg_panel_find_form_end (run->panel, i); i < end; i++)
        for (guint k = i + 1; k < end; k++)
          {
            const TgItemValues *a = tg_panel_get_item (run->panel, i);
            const TgItemValues *b = tg_panel_get_item (run->panel, k);

            /* By key, so that a pair is named alike whichever item a source lists first. */
            if (strcmp (a->key, b->key) <= 0)
              compare_pair (run, a, b);
            else
              compare_pair (run, b, a);
          }
      tg_pattern_close_pool (run);
    }
}

static TgMessage *
describe_correlation (const TgCohort *cohort, const TgPatternColumn *column, guint group)
{
  return tg_message_new (N_ ("%s and %s have a correlation of %.2f, against %.2f elsewhere."),
                         column->item->label, column->second_item->label,
                         column->cells[group].shown.mean,
                         tg_pattern_column_get_rest (column, group).mean);
}

const TgPatternTest tg_correlation_test = {
  "correlation",
  TG_FAMILY_VALUES,
  N_ ("Unusual correlation"),
  N_ ("Two items that go together less, or more, than elsewhere."),
  N_ ("Items that are measured at different moments or swapped on entry, or one reading that is "
      "entered for several."),
  N_ ("No two measurements of a form go together, at three visits of five subjects in each of "
      "five groups."),
  run_correlation,
  describe_correlation,
  { TG_SKETCH_SCATTER },
};
