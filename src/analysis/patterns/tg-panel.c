/* Values repeat, so each item is ranked through a table of its distinct values. */
#include "analysis/patterns/tg-panel.h"

#include "analysis/patterns/tg-panel-scales.h"
#include "analysis/statistics/tg-statistics.h"
#include "core/tg-parallel.h"

#include <math.h>

#define MOST_DECIMALS 4
#define USUAL_SHARE 0.95
#define MOST_MOVES_EACH 8

typedef struct
{
  double value; /* First, so that tg_compare_doubles() orders these too. */
  guint count;
  guint number; /* In the order in which they were met. */
} Distinct;

static void
free_item (gpointer data)
{
  TgItemValues *item = data;

  g_free (item->form);
  g_free (item->key);
  g_free (item->form_label);
  g_free (item->label);
  g_free (item->unit);
  tg_list_free (item->readings);
  g_free (item->centres);
  g_free (item->sizes);
  g_free (item);
}

TgPanel *
tg_panel_new (const TgCohort *cohort)
{
  TgPanel *self = g_new (TgPanel, 1);

  *self = (TgPanel){ cohort, g_ptr_array_new_with_free_func (free_item),
                     g_array_new (FALSE, FALSE, sizeof (TgRecord)) };
  return self;
}

void
tg_panel_free (TgPanel *self)
{
  g_ptr_array_unref (self->items);
  g_array_unref (self->records);
  g_free (self);
}

TgItemValues *
tg_panel_add_item (TgPanel *self, const TgItemValues *names)
{
  TgItemValues *item = g_new (TgItemValues, 1);

  *item = (TgItemValues){ .form = g_strdup (names->form),
                          .key = g_strdup (names->key),
                          .form_label = g_strdup (names->form_label),
                          .label = g_strdup (names->label),
                          .unit = g_strdup (names->unit),
                          .is_in_dataset = names->is_in_dataset,
                          .readings = tg_list_new () };
  g_ptr_array_add (self->items, item);
  return item;
}

static int
compare_places (gconstpointer a, gconstpointer b, gpointer unused)
{
  const TgReading *first = a;
  const TgReading *second = b;

  if (first->unit != second->unit)
    return first->unit < second->unit ? -1 : 1;
  return (first->visit > second->visit) - (first->visit < second->visit);
}

/* A trail gives them subject by subject, so most are near their places. */
static void
put_in_order (TgList *list)
{
  TgReading *readings = list->data;
  gsize n_moves = 0;
  guint n_kept = MIN (list->len, 1), n_sorted = 1;

  for (; n_sorted < list->len && n_moves < MOST_MOVES_EACH * (gsize) list->len; n_sorted++)
    for (guint i = n_sorted; i > 0 && compare_places (&readings[i - 1], &readings[i], NULL) > 0;
         i--)
      {
        const TgReading later = readings[i - 1];

        readings[i - 1] = readings[i];
        readings[i] = later;
        n_moves++;
      }
  if (n_sorted < list->len)
    g_qsort_with_data (readings, (int) list->len, sizeof *readings, compare_places, NULL);
  for (guint i = 1; i < list->len; i++)
    if (compare_places (&readings[n_kept - 1], &readings[i], NULL) != 0)
      readings[n_kept++] = readings[i];
  list->len = n_kept;
}

/* In rising order. @numbers gets each reading's. */
static GArray *
list_distinct (const TgList *readings, guint *numbers)
{
  g_autoptr (GHashTable) known = g_hash_table_new (NULL, NULL);
  GArray *distinct = g_array_new (FALSE, FALSE, sizeof (Distinct));

  for (guint i = 0; i < readings->len; i++)
    {
      const float value = g_array_index (readings, TgReading, i).value + 0.0F; /* Never -0. */
      gpointer number;
      guint32 bits;

      memcpy (&bits, &value, sizeof bits);
      if (!g_hash_table_lookup_extended (known, GUINT_TO_POINTER (bits), NULL, &number))
        {
          number = GUINT_TO_POINTER (distinct->len);
          g_hash_table_insert (known, GUINT_TO_POINTER (bits), number);
          g_array_append_val (distinct, ((Distinct){ value, 0, GPOINTER_TO_UINT (number) }));
        }
      numbers[i] = GPOINTER_TO_UINT (number);
      g_array_index (distinct, Distinct, numbers[i]).count++;
    }
  g_array_sort (distinct, tg_compare_doubles);
  return distinct;
}

/* The value in steps of the last decimal; NAN if it lies between two. */
static double
count_steps (double value, int decimals)
{
  static const double steps_in_one[MOST_DECIMALS + 1] = { 1, 10, 100, 1000, 10000 };
  const double steps = fabs (value) * steps_in_one[decimals];

  return fabs (steps - rint (steps)) <= steps * FLT_EPSILON ? rint (steps) : NAN;
}

int
tg_item_values_get_digit (const TgItemValues *self, float value)
{
  const double steps = count_steps (value, self->decimals);

  return steps < G_MAXINT32 ? (int) steps % 10 : -1;
}

static int
find_decimals (const GArray *distinct, guint n_readings)
{
  for (int decimals = 0; decimals < MOST_DECIMALS; decimals++)
    {
      guint n_held = 0;

      TG_FOR_EACH (const Distinct, each, distinct)
        n_held += isnan (count_steps (each->value, decimals)) ? 0 : each->count;
      if (n_held >= USUAL_SHARE * n_readings)
        return decimals;
    }
  return MOST_DECIMALS;
}

/* The value has the shares from @below to @below + @share, of which a sixth lie beyond an SD on
 * either side. */
static void
add_heap (TgItemValues *item, double value, double below, double share)
{
  const double sd =
      (tg_normal_get_quantile (below + 5 * share / 6) - tg_normal_get_quantile (below + share / 6))
      / 2;

  item->heaps[item->n_heaps++] = (TgHeap){ (float) value, (float) (sd * sd) };
}

/* FALSE if the item has too few distinct values. */
static gboolean
give_normal_scores (TgItemValues *item)
{
  const guint n_readings = item->readings->len;
  g_autofree guint *numbers = g_new (guint, n_readings + 1);
  g_autoptr (GArray) distinct = list_distinct (item->readings, numbers);
  g_autofree float *scores = g_new (float, distinct->len + 1);
  guint n_below = 0;

  if (distinct->len < TG_FEWEST_DISTINCT_VALUES)
    return FALSE;
  TG_FOR_EACH (const Distinct, each, distinct)
    {
      scores[each->number] =
          (float) tg_normal_get_quantile ((n_below + each->count / 2.0) / n_readings);
      if ((guint64) each->count * TG_MOST_HEAPS >= n_readings)
        add_heap (item, each->value, (double) n_below / n_readings,
                  (double) each->count / n_readings);
      if (n_below <= (1 - USUAL_SHARE) * n_readings)
        item->low = each->value;
      if (n_below <= USUAL_SHARE * n_readings)
        item->high = each->value;
      n_below += each->count;
    }
  for (guint i = 0; i < n_readings; i++)
    g_array_index (item->readings, TgReading, i).z = scores[numbers[i]];
  item->decimals = find_decimals (distinct, n_readings);
  return TRUE;
}

static void
take_out_visits (TgItemValues *item)
{
  g_autofree TgRatio *visits = NULL;

  TG_FOR_EACH (const TgReading, reading, item->readings)
    item->n_visits = MAX (item->n_visits, reading->visit + 1);
  visits = g_new0 (TgRatio, item->n_visits);
  TG_FOR_EACH (const TgReading, reading, item->readings)
    {
      visits[reading->visit].y += reading->z;
      visits[reading->visit].n++;
    }

  /* The mean of a visit that few subjects had is mostly their own values. */
  TG_FOR_EACH (TgReading, reading, item->readings)
    if (visits[reading->visit].n >= TG_FEWEST_DISTINCT_VALUES)
      reading->z -= (float) (visits[reading->visit].y / visits[reading->visit].n);
}

static void
find_centres (TgItemValues *item, const TgCohort *cohort)
{
  double squares = 0;

  item->centres = g_new0 (float, cohort->groups->len);
  item->sizes = g_new0 (guint32, cohort->groups->len);
  for (TgReadings own = { 0 }; tg_item_values_next (item, &own);)
    {
      const guint32 group = tg_cohort_get_unit (cohort, own.begin->unit)->group;

      item->sizes[group]++;
      item->centres[group] +=
          (float) ((tg_readings_get_mean_z (own) - item->centres[group]) / item->sizes[group]);
    }
  TG_FOR_EACH (const TgReading, reading, item->readings)
    {
      const double d =
          reading->z - item->centres[tg_cohort_get_unit (cohort, reading->unit)->group];

      squares += d * d;
    }
  item->spread = sqrt (squares / item->readings->len);
}

static void
score_items (guint begin, guint end, guint worker, gpointer data)
{
  const TgPanel *self = data;

  for (guint i = begin; i < end; i++)
    {
      TgItemValues *item = self->items->pdata[i];

      put_in_order (item->readings);
      tg_item_values_settle_commas (item);
      tg_item_values_drop_other_units (item, self->cohort);
      if (!give_normal_scores (item))
        continue;
      take_out_visits (item);
      find_centres (item, self->cohort);
      tg_list_spill (item->readings, TgReading);
    }
}

static int
compare_forms (gconstpointer a, gconstpointer b)
{
  return strcmp ((*(TgItemValues *const *) a)->form, (*(TgItemValues *const *) b)->form);
}

void
tg_panel_score (TgPanel *self)
{
  tg_parallel_for (self->items->len, 1, score_items, self);
  for (guint i = self->items->len; i-- > 0;)
    if (tg_panel_get_item (self, i)->spread == 0)
      g_ptr_array_remove_index (self->items, i);
  g_ptr_array_sort (self->items, compare_forms);
}

guint
tg_panel_find_form_end (const TgPanel *self, guint first)
{
  guint end = first + 1;

  while (end < self->items->len
         && compare_forms (&self->items->pdata[first], &self->items->pdata[end]) == 0)
    end++;
  return end;
}

static TgReadings
take_unit (const TgItemValues *self, const TgReading *begin, guint32 unit)
{
  const TgReading *last = &g_array_index (self->readings, TgReading, self->readings->len);
  const TgReading *end = begin;

  while (end < last && end->unit == unit)
    end++;
  return (TgReadings){ begin, end };
}

gboolean
tg_item_values_next (const TgItemValues *self, TgReadings *readings)
{
  const TgReading *all = (gconstpointer) self->readings->data;
  const TgReading *begin = readings->end != NULL ? readings->end : all;

  if (begin == all + self->readings->len)
    return FALSE;
  *readings = take_unit (self, begin, begin->unit);
  return TRUE;
}

TgReadings
tg_item_values_find (const TgItemValues *self, guint32 unit)
{
  const TgReading *all = (gconstpointer) self->readings->data;
  guint low = 0, high = self->readings->len;

  while (low < high)
    {
      const guint middle = low + (high - low) / 2;

      if (all[middle].unit < unit)
        low = middle + 1;
      else
        high = middle;
    }
  return take_unit (self, all + low, unit);
}

GArray *
tg_item_values_dup_group (const TgItemValues *self, const TgCohort *cohort, guint group)
{
  GArray *values = g_array_new (FALSE, FALSE, sizeof (double));

  TG_FOR_EACH (const guint32, unit, tg_cohort_get_group (cohort, group)->units)
    for (TgReadings own = tg_item_values_find (self, *unit); own.begin < own.end; own.begin++)
      g_array_append_val (values, ((double){ own.begin->value }));
  g_array_sort (values, tg_compare_doubles);
  return values;
}

double
tg_readings_get_mean_z (TgReadings self)
{
  double sum = 0;

  for (const TgReading *reading = self.begin; reading < self.end; reading++)
    sum += reading->z;
  return sum / tg_readings_count (self);
}
