/* The plots that are histograms: of values, last digits, paces, days from the plan and weekdays. */
#include "report/charts/patterns/tg-sketch.h"
#include "report/charts/patterns/tg-strip-chart.h"

#include <math.h>

#define MOST_PEERS 12
#define MOST_VALUE_BINS 64
#define MOST_DAYS_OFF 7

/* Beyond percentiles 5 and 95, as a share of what lies between them. */
#define TAIL 0.35

/* Bins of one width. The first and the last take all that lies beyond them. */
typedef struct
{
  double first, width;
  double (*measure) (const TgSighting *sighting); /* NAN leaves it out. */
} Bins;

static TgStripChart *
new_chart (const TgSketch *self, const char *quantity)
{
  g_autofree char *title = tg_sketch_dup_title (self);

  return tg_strip_chart_new (title, tg_column_get_title (self->cohort->by), quantity,
                             tg_sketch_get_counted (self));
}

/* @n_bins for one that is left out. */
static guint
find_bin (Bins bins, guint n_bins, const TgSighting *sighting)
{
  const double place = floor ((bins.measure (sighting) - bins.first) / bins.width + 1e-3);

  return isnan (place) ? n_bins : (guint) CLAMP (place, 0, n_bins - 1);
}

static void
count_sightings (const GArray *sightings, Bins bins, guint n_bins, guint *counts)
{
  TG_FOR_EACH (const TgSighting, sighting, sightings)
    counts[find_bin (bins, n_bins, sighting)]++;
}

/* An item may have millions of values, which need not all become sightings. */
static void
count_others (const TgSketch *self, Bins bins, guint n_bins, guint *counts)
{
  const TgItemValues *item = self->column->item;

  if (item != NULL)
    {
      TG_FOR_EACH (const TgReading, reading, item->readings)
        if (tg_cohort_get_unit (self->cohort, reading->unit)->group != self->group)
          counts[find_bin (bins, n_bins, &(TgSighting){ .item = item, .value = reading->value })]++;
      return;
    }
  for (guint group = 0; group < self->cohort->groups->len; group++)
    if (group != self->group)
      count_sightings (self->observed->pdata[group], bins, n_bins, counts);
}

static void
add_group (const TgSketch *self, TgStripChart *chart, Bins bins, guint group)
{
  const guint n_bins = tg_strip_chart_count_bins (chart);
  g_autofree guint *counts = g_new0 (guint, n_bins + 1);
  g_autofree guint *marks = g_new0 (guint, n_bins + 1);
  g_autoptr (GArray) sightings = tg_sketch_dup_unordered (self, group);

  count_sightings (sightings, bins, n_bins, counts);
  tg_strip_chart_add_strip (chart, tg_sketch_get_label (self, group),
                            group == self->group ? self->ink : TG_INK_GREY, group, counts, marks);
  TG_FOR_EACH (const TgSighting, sighting, sightings)
    {
      const guint bin = find_bin (bins, n_bins, sighting);

      if (bin < n_bins && group == self->group)
        tg_listed_chart_attach ((TgListedChart *) chart, marks[bin], sighting);
      else if (bin < n_bins)
        tg_listed_chart_attach_row ((TgListedChart *) chart, marks[bin], sighting->row);
    }
}

/* The group, all the others together as its sentence has them, and some of those by themselves. */
static TgChart *
add_strips (const TgSketch *self, TgStripChart *chart, Bins bins)
{
  const guint n_bins = tg_strip_chart_count_bins (chart);
  g_autofree guint *counts = g_new0 (guint, n_bins + 1);

  add_group (self, chart, bins, self->group);
  count_others (self, bins, n_bins, counts);
  tg_strip_chart_add_strip (chart, _ ("All others"), TG_INK_DIM, TG_INDEX_NONE, counts, NULL);
  for (guint i = 0; i < MIN (self->peers->len, MOST_PEERS); i++)
    add_group (self, chart, bins, g_array_index (self->peers, guint, i));
  return (TgChart *) chart;
}

/* Takes @name, and says of the outer bins that they are open. */
static char *
name_bin (char *name, guint bin, guint n_bins)
{
  g_autofree char *bare = name;

  return g_strconcat (bin == 0 ? "≤ " : bin + 1 == n_bins ? "≥ " : "", bare, NULL);
}

static double
get_value (const TgSighting *sighting)
{
  return sighting->value;
}

TgChart *
tg_sketch_strips (const TgSketch *self)
{
  const TgItemValues *item = self->column->item;
  const double step = pow (10, -item->decimals);
  g_autoptr (GArray) own = tg_item_values_dup_group (item, self->cohort, self->group);
  const double low = fmin (item->low, g_array_index (own, double, own->len / 10));
  const double high = fmax (item->high, g_array_index (own, double, own->len - 1 - own->len / 10));
  const double tail = fmax (TAIL * (high - low), 4 * step);
  const TgAxis fine = tg_axis_fit ((low >= 0 ? fmax (0, low - tail) : low - tail) / step,
                                   (high + tail) / step, MOST_VALUE_BINS, TG_NUMBER_COUNT);
  const guint n_bins = (guint) round ((fine.most - fine.least) / fine.step) + 1;
  const double tick_step = fine.step * (n_bins > 40 ? 10 : 5);
  g_autofree char *quantity = tg_item_values_dup_title (item);
  TgStripChart *chart = new_chart (self, quantity);

  for (guint bin = 0; bin < n_bins; bin++)
    {
      const double steps = fine.least + bin * fine.step;
      g_autofree char *from = g_strdup_printf ("%.*f", item->decimals, steps * step + 0.0);
      const gboolean is_single = fine.step == 1 || bin + 1 == n_bins;
      g_autofree char *to =
          g_strdup_printf ("%.*f", item->decimals, (steps + fine.step - 1) * step);

      tg_strip_chart_add_bin (chart,
                              name_bin (is_single  ? g_strdup (from)
                                        : bin == 0 ? g_strdup (to)
                                                   : g_strjoin ("–", from, to, NULL),
                                        bin, n_bins),
                              fmod (steps, tick_step) == 0 ? from : NULL);
    }

  /* Edges lie between two steps, where no value does. */
  return add_strips (self, chart, (Bins){ (fine.least - 0.5) * step, fine.step * step, get_value });
}

static double
get_digit (const TgSighting *sighting)
{
  const int digit = tg_item_values_get_digit (sighting->item, (float) sighting->value);

  return digit >= 0 ? (double) digit : NAN;
}

TgChart *
tg_sketch_digits (const TgSketch *self)
{
  TgStripChart *chart = new_chart (self, _ ("Last digit"));

  for (guint digit = 0; digit < 10; digit++)
    {
      char *name = g_strdup_printf ("%u", digit);

      tg_strip_chart_add_bin (chart, name, name);
    }
  return add_strips (self, chart, (Bins){ 0, 1, get_digit });
}

static double
get_decades (const TgSighting *sighting)
{
  return log10 (sighting->value);
}

/* From a tenth of a second to half an hour, with each tenfold in six bins. */
TgChart *
tg_sketch_paces (const TgSketch *self)
{
  const Bins bins = { -1, 1 / 6.0, get_decades };
  const guint n_bins = 26;
  TgStripChart *chart = new_chart (self, self->kind == TG_SKETCH_TYPING
                                             ? _ ("Seconds for each field")
                                             : _ ("Seconds for each signature or verification"));

  for (guint bin = 0; bin < n_bins; bin++)
    {
      const double seconds = pow (10, bins.first + bin * bins.width);
      g_autofree char *from = tg_number_format (seconds, TG_NUMBER_DECIMAL);
      g_autofree char *to = tg_number_format (seconds * pow (10, bins.width), TG_NUMBER_DECIMAL);
      g_autofree char *tick =
          g_strdup_printf ("%g", bin % 6 == 0 ? seconds : 3 * seconds / sqrt (10));

      tg_strip_chart_add_bin (chart, g_strdup_printf (_ ("%s–%s s"), bin > 0 ? from : "0", to),
                              bin % 3 == 0 ? tick : NULL);
    }
  return add_strips (self, chart, bins);
}

static double
get_days_off (const TgSighting *sighting)
{
  return sighting->value - sighting->reference;
}

TgChart *
tg_sketch_days (const TgSketch *self)
{
  const guint n_bins = 2 * MOST_DAYS_OFF + 1;
  TgStripChart *chart = new_chart (self, _ ("Days from the planned day"));

  for (guint bin = 0; bin < n_bins; bin++)
    {
      const int days = (int) bin - MOST_DAYS_OFF;
      char *name = name_bin (g_strdup_printf (days != 0 ? "%+d" : "%d", days), bin, n_bins);

      tg_strip_chart_add_bin (chart, name, name);
    }
  return add_strips (self, chart, (Bins){ -MOST_DAYS_OFF, 1, get_days_off });
}

static double
get_weekday (const TgSighting *sighting)
{
  return tg_day_get_weekday ((TgDay) sighting->value);
}

TgChart *
tg_sketch_weekdays (const TgSketch *self)
{
  TgStripChart *chart = new_chart (self, _ ("Weekday"));

  for (int day = 0; day < 7; day++)
    tg_strip_chart_add_bin (chart, g_strdup (tg_sketch_name_weekday (day)),
                            tg_sketch_name_weekday (day));
  return add_strips (self, chart, (Bins){ 0, 1, get_weekday });
}
