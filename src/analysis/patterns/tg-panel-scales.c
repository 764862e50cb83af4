#include "analysis/patterns/tg-panel-scales.h"

#include "analysis/patterns/tg-unit-factors.h"
#include "analysis/statistics/tg-peers.h"

#include <math.h>

/* Groups whose means are within this factor of the middle group's use its unit. */
#define SAME_UNIT 1.4

/* Patients differ between countries, so a median is only so near to the factor between units. */
#define UNIT_SLACK 0.25

/* A group in another unit has all but this share of its values beyond all but that of the rest. */
#define OWN_OVERLAP 0.25
#define USUAL_OVERLAP 0.05

void
tg_item_values_settle_commas (TgItemValues *self)
{
  TgRatio logs = { 0, 0 };
  gboolean has_doubts = FALSE;

  TG_FOR_EACH (const TgReading, reading, self->readings)
    has_doubts |= isnan (reading->z);
  if (!has_doubts)
    return;
  TG_FOR_EACH (const TgReading, reading, self->readings)
    if (!isnan (reading->z) && reading->value != 0)
      logs = (TgRatio){ logs.y + log10f (fabsf (reading->value)), logs.n + 1 };
  TG_FOR_EACH (TgReading, reading, self->readings)
    if (isnan (reading->z) && logs.y > logs.n * (log10f (fabsf (reading->value)) + 1.5))
      reading->value = rintf (1000 * reading->value);
}

static double
get_quantile (const GArray *sorted, double share)
{
  return g_array_index (sorted, double, (guint) (share * (sorted->len - 1)));
}

/* Marks the groups whose means are far from the middle one, and returns how many. */
static guint
find_far_groups (const TgItemValues *self, const TgCohort *cohort, guint8 *is_far)
{
  g_autofree TgRatio *sums = g_new0 (TgRatio, cohort->groups->len + 1);
  g_autoptr (GArray) means = g_array_new (FALSE, FALSE, sizeof (double));
  guint n_far = 0;
  double middle;

  TG_FOR_EACH (const TgReading, reading, self->readings)
    {
      TgRatio *sum = &sums[tg_cohort_get_unit (cohort, reading->unit)->group];

      *sum = (TgRatio){ sum->y + reading->value, sum->n + 1 };
    }
  for (guint group = 0; group < cohort->groups->len; group++)
    if (sums[group].n > 0)
      g_array_append_val (means, ((double){ sums[group].y / sums[group].n }));
  g_array_sort (means, tg_compare_doubles);
  middle = get_quantile (means, 0.5);
  for (guint group = 0; middle > 0 && group < cohort->groups->len; group++)
    {
      is_far[group] = sums[group].y > SAME_UNIT * middle * sums[group].n
                      || SAME_UNIT * sums[group].y < middle * sums[group].n;
      n_far += is_far[group];
    }
  return n_far;
}

/* In rising order. A few thousand tell the range as well as all would. */
static GArray *
sample_usual (const TgItemValues *self, const TgCohort *cohort, const guint8 *is_far)
{
  GArray *usual = g_array_new (FALSE, FALSE, sizeof (double));

  for (guint i = 0; i < self->readings->len; i += 1 + self->readings->len / 4096)
    {
      const TgReading *reading = &g_array_index (self->readings, TgReading, i);

      if (!is_far[tg_cohort_get_unit (cohort, reading->unit)->group])
        g_array_append_val (usual, ((double){ reading->value }));
    }
  g_array_sort (usual, tg_compare_doubles);
  return usual;
}

static gboolean
uses_other_unit (const GArray *own, const GArray *usual)
{
  return usual->len > 0
         && (get_quantile (own, OWN_OVERLAP) > get_quantile (usual, 1 - USUAL_OVERLAP)
             || get_quantile (own, 1 - OWN_OVERLAP) < get_quantile (usual, USUAL_OVERLAP))
         && tg_differ_by_unit (get_quantile (own, 0.5), get_quantile (usual, 0.5), UNIT_SLACK);
}

void
tg_item_values_drop_other_units (TgItemValues *self, const TgCohort *cohort)
{
  g_autofree guint8 *is_far = g_new0 (guint8, cohort->groups->len + 1);
  g_autoptr (GArray) usual = NULL;
  guint n_others = 0, n_kept = 0;

  if (self->unit != NULL || self->readings->len == 0 || find_far_groups (self, cohort, is_far) < 2)
    return;
  usual = sample_usual (self, cohort, is_far);
  for (guint group = 0; group < cohort->groups->len; group++)
    if (is_far[group])
      {
        g_autoptr (GArray) own = tg_item_values_dup_group (self, cohort, group);

        is_far[group] = (guint8) uses_other_unit (own, usual);
        n_others += is_far[group] && own->len >= TG_FEWEST_SUBJECTS;
      }
  if (n_others < 2)
    return;
  TG_FOR_EACH (const TgReading, reading, self->readings)
    if (!is_far[tg_cohort_get_unit (cohort, reading->unit)->group])
      g_array_index (self->readings, TgReading, n_kept++) = *reading;
  self->readings->len = n_kept;
  self->has_other_units = TRUE;
}
