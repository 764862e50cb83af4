/* The tests that look at one item at a time: its mean, spread, last digits and repeats. */
#include "analysis/patterns/tg-carried-forms.h"

#include <math.h>

#define FEWEST_VISITS 3

/* Between percentiles 5 and 95, for the last digit to be a matter of chance. */
#define FEWEST_STEPS 20

/* Visits further apart are not paired, so that a daily diary costs linear time. */
#define MOST_VISITS_APART 32

/* They keep a subject with no spread at all from outweighing the others. */
#define LEAST_DISTANCE 0.1
#define LEAST_STEP 0.05

enum
{
  ASPECT_CARRIED_FORWARD,
  ASPECT_FEW_VALUES,
};

/* A subject's number, or NAN. It adds to @shown what the sentence counts. */
typedef double (*Measure) (const TgItemValues *item, TgReadings own, guint group, TgMoments *shown);

typedef struct
{
  Measure measure;
  TgWorry worry;
  guint fewest_visits;
  gboolean (*suits) (const TgItemValues *item); /* NULL suits all. */
  guint aspect;
  gboolean (*shows) (const TgItemValues *item, TgReadings own, const TgReading *reading);
} Measurement;

static void
measure_item (TgPatternRun *run, const Measurement *how, const TgItemValues *item)
{
  tg_pattern_open_column (run, (TgPatternColumn){ .aspect = how->aspect,
                                                  .form = item->form,
                                                  .label = item->label,
                                                  .item = item,
                                                  .fewest_visits = how->fewest_visits,
                                                  .worry = how->worry,
                                                  .shows = how->shows });
  for (TgReadings own = { 0 }; tg_item_values_next (item, &own);)
    if (tg_readings_count (own) >= how->fewest_visits)
      {
        const guint group = tg_cohort_get_unit (run->cohort, own.begin->unit)->group;

        run->numbers[own.begin->unit] =
            (float) how->measure (item, own, group, &run->column.cells[group].shown);
      }
  if (tg_pattern_close_column (run))
    tg_pattern_pool_column (run);
}

static void
measure_items (TgPatternRun *run, Measurement how)
{
  for (guint i = 0; i < run->panel->items->len;)
    {
      for (const guint end = tg_panel_find_form_end (run->panel, i); i < end; i++)
        if (how.suits == NULL || how.suits (tg_panel_get_item (run->panel, i)))
          measure_item (run, &how, tg_panel_get_item (run->panel, i));
      tg_pattern_close_pool (run);
    }
}

static double
show_share (TgMoments *shown, guint count, guint of)
{
  const double share = (double) count / of;

  tg_moments_merge (shown, (TgMoments){ of, share, count * (1 - share) });
  return share;
}

static void
show_values (TgMoments *shown, TgReadings own)
{
  for (const TgReading *reading = own.begin; reading < own.end; reading++)
    tg_moments_add (shown, reading->value);
}

static double
measure_mean (const TgItemValues *item, TgReadings own, guint group, TgMoments *shown)
{
  show_values (shown, own);
  return tg_readings_get_mean_z (own);
}

static double
measure_distance (const TgItemValues *item, TgReadings own, guint group, TgMoments *shown)
{
  const double n = item->sizes[group];
  double squares = 0;

  show_values (shown, own);
  for (const TgReading *reading = own.begin; reading < own.end; reading++)
    squares += (reading->z - item->centres[group]) * (reading->z - item->centres[group])
               + tg_item_values_get_blur (item, reading);
  return n > 1 ? log (LEAST_DISTANCE + sqrt (squares / tg_readings_count (own) * n / (n - 1)))
               : NAN;
}

static double
measure_steps (const TgItemValues *item, TgReadings own, guint group, TgMoments *shown)
{
  double squares = 0;

  for (const TgReading *reading = own.begin + 1; reading < own.end; reading++)
    {
      squares += (reading->z - reading[-1].z) * (reading->z - reading[-1].z)
                 + tg_item_values_get_blur (item, reading)
                 + tg_item_values_get_blur (item, reading - 1);
      tg_moments_add (shown, fabsf (reading->value - reading[-1].value));
    }
  return log (LEAST_STEP + sqrt (squares / (tg_readings_count (own) - 1)));
}

static gboolean
has_free_digit (const TgItemValues *item)
{
  return rint ((item->high - item->low) * pow (10, item->decimals)) >= FEWEST_STEPS;
}

static gboolean
is_round (const TgItemValues *item, const TgReading *reading)
{
  return tg_item_values_get_digit (item, reading->value) % 5 == 0;
}

static double
measure_rounding (const TgItemValues *item, TgReadings own, guint group, TgMoments *shown)
{
  guint n_round = 0;

  for (const TgReading *reading = own.begin; reading < own.end; reading++)
    n_round += is_round (item, reading);
  return show_share (shown, n_round, tg_readings_count (own));
}

/* How many pairs of visits there are, and how many of them have one value. */
static TgRatio
count_equal_pairs (const TgItemValues *item, TgReadings own, gboolean counts_round)
{
  TgRatio pairs = { 0, 0 };

  for (const TgReading *first = own.begin; first < own.end; first++)
    {
      const guint n_later = MIN ((guint) (own.end - first - 1), MOST_VISITS_APART);
      guint n_equal = 0;

      for (guint i = 1; i <= n_later; i++)
        n_equal += first[i].value == first->value;
      if (n_equal > 0 && (counts_round || !is_round (item, first)))
        pairs.y += n_equal;
      pairs.n += n_later;
    }
  return pairs;
}

/* Round values recur at any site that rounds, which the test of rounding judges. */
static double
measure_few_values (const TgItemValues *item, TgReadings own, guint group, TgMoments *shown)
{
  const TgRatio pairs = count_equal_pairs (item, own, !has_free_digit (item));

  show_values (shown, own);
  return pairs.y / pairs.n;
}

static double
measure_carrying (const TgItemValues *item, TgReadings own, guint group, TgMoments *shown)
{
  const TgRatio pairs = count_equal_pairs (item, own, TRUE);
  guint n_equal = 0;

  for (const TgReading *reading = own.begin + 1; reading < own.end; reading++)
    n_equal += reading->value == reading[-1].value;
  return show_share (shown, n_equal, tg_readings_count (own) - 1) - pairs.y / pairs.n;
}

static gboolean
shows_rounding (const TgItemValues *item, TgReadings own, const TgReading *reading)
{
  return is_round (item, reading);
}

static gboolean
shows_carrying (const TgItemValues *item, TgReadings own, const TgReading *reading)
{
  return reading > own.begin && reading->value == reading[-1].value;
}

static gboolean
shows_few_values (const TgItemValues *item, TgReadings own, const TgReading *reading)
{
  for (const TgReading *other = own.begin; other < own.end; other++)
    if (other != reading && other->value == reading->value)
      return TRUE;
  return FALSE;
}

static void
run_mean (TgPatternRun *run)
{
  measure_items (run, (Measurement){ .measure = measure_mean, .worry = TG_WORRY_EITHER });
}

static void
run_spread_between (TgPatternRun *run)
{
  measure_items (run, (Measurement){ .measure = measure_distance, .worry = TG_WORRY_LOW });
}

static void
run_spread_within (TgPatternRun *run)
{
  measure_items (run, (Measurement){ .measure = measure_steps,
                                     .worry = TG_WORRY_EITHER,
                                     .fewest_visits = FEWEST_VISITS });
}

static void
run_rounding (TgPatternRun *run)
{
  measure_items (run, (Measurement){ .measure = measure_rounding,
                                     .worry = TG_WORRY_HIGH,
                                     .suits = has_free_digit,
                                     .shows = shows_rounding });
}

static void
run_repeats (TgPatternRun *run)
{
  measure_items (run, (Measurement){ .measure = measure_carrying,
                                     .worry = TG_WORRY_HIGH,
                                     .fewest_visits = FEWEST_VISITS,
                                     .aspect = ASPECT_CARRIED_FORWARD,
                                     .shows = shows_carrying });
  for (guint first = 0, end; first < run->panel->items->len; first = end)
    {
      end = tg_panel_find_form_end (run->panel, first);
      tg_compare_carried_forms (run, first, end, ASPECT_CARRIED_FORWARD);
    }
  measure_items (run, (Measurement){ .measure = measure_few_values,
                                     .worry = TG_WORRY_HIGH,
                                     .fewest_visits = FEWEST_VISITS,
                                     .aspect = ASPECT_FEW_VALUES,
                                     .shows = shows_few_values });
}

/* @format takes the item, then the group's figure and the others', each with its decimals. */
#define DESCRIBE_FIGURES(format, column, own, rest)                                                \
  tg_message_new (format, (column)->label, tg_pattern_count_decimals (rest), own,                  \
                  tg_pattern_count_decimals (rest), rest)

static TgMessage *
describe_mean (const TgCohort *cohort, const TgPatternColumn *column, guint group)
{
  return DESCRIBE_FIGURES (N_ ("%s averages %.*f, against %.*f elsewhere."), column,
                           column->cells[group].shown.mean,
                           tg_pattern_column_get_rest (column, group).mean);
}

static TgMessage *
describe_spread_between (const TgCohort *cohort, const TgPatternColumn *column, guint group)
{
  return DESCRIBE_FIGURES (N_ ("%s has a standard deviation of %.*f, against %.*f elsewhere."),
                           column, tg_moments_get_sd (column->cells[group].shown),
                           tg_moments_get_sd (tg_pattern_column_get_rest (column, group)));
}

static TgMessage *
describe_spread_within (const TgCohort *cohort, const TgPatternColumn *column, guint group)
{
  return DESCRIBE_FIGURES (N_ ("%s moves by %.*f from one visit to the next, against %.*f "
                               "elsewhere."),
                           column, column->cells[group].shown.mean,
                           tg_pattern_column_get_rest (column, group).mean);
}

static TgMessage *
describe_rounding (const TgCohort *cohort, const TgPatternColumn *column, guint group)
{
  return tg_message_new (N_ ("%s ends in 0 or 5 in %s of %s values, against %.0f%% elsewhere."),
                         column->label, TG_SHARE_FIGURES (column, group));
}

static TgMessage *
describe_few_values (const TgCohort *cohort, const TgPatternColumn *column, guint group)
{
  const TgItemValues *item = column->item;
  g_autoptr (GArray) values = tg_item_values_dup_group (item, cohort, group);
  const double *sorted = (gconstpointer) values->data;
  const double rest = tg_moments_get_sd (tg_pattern_column_get_rest (column, group));
  double commonest[2] = { NAN, NAN };
  guint counts[2] = { 0, 0 };

  for (guint first = 0, end = 0; first < values->len; first = end)
    {
      const int rarer = counts[1] < counts[0];

      while (end < values->len && sorted[end] == sorted[first])
        end++;
      if (end - first > counts[rarer])
        {
          counts[rarer] = end - first;
          commonest[rarer] = sorted[first];
        }
    }
  if (counts[1] == 0)
    return tg_message_new (N_ ("%s is %.*f in all %s values."), item->label, item->decimals,
                           commonest[0], TG_COUNT (values->len));
  return tg_message_new (
      N_ ("%s is %.*f or %.*f in %s of %s values, with a standard deviation of "
          "%.*f against %.*f elsewhere."),
      item->label, item->decimals, MIN (commonest[0], commonest[1]), item->decimals,
      MAX (commonest[0], commonest[1]), TG_COUNT (counts[0] + counts[1]), TG_COUNT (values->len),
      tg_pattern_count_decimals (rest), tg_moments_get_sd (column->cells[group].shown),
      tg_pattern_count_decimals (rest), rest);
}

static TgMessage *
describe_repeats (const TgCohort *cohort, const TgPatternColumn *column, guint group)
{
  if (column->aspect == ASPECT_FEW_VALUES)
    return describe_few_values (cohort, column, group);
  return tg_message_new (N_ ("%s repeats the previous visit's value at %s of %s visits, against "
                             "%.0f%% elsewhere."),
                         column->label, TG_SHARE_FIGURES (column, group));
}

#define LACKS_VALUES N_ ("No measurement has values for five subjects in each of five groups.")
#define LACKS_VISITS                                                                               \
  N_ ("No measurement has three visits for five subjects in each of five groups.")

const TgPatternTest tg_mean_test = {
  "mean",
  TG_FAMILY_VALUES,
  N_ ("Unusual mean"),
  N_ ("Values that are higher or lower than elsewhere."),
  N_ ("Another unit, device or laboratory, or patients who really differ, as at a specialist "
      "centre."),
  LACKS_VALUES,
  run_mean,
  describe_mean,
  { TG_SKETCH_MEANS },
};

const TgPatternTest tg_spread_between_test = {
  "spread-between",
  TG_FAMILY_VALUES,
  N_ ("Spread between subjects"),
  N_ ("Subjects who are more alike than elsewhere."),
  N_ ("A narrow pool of patients, or a device that reads only a small range."),
  LACKS_VALUES,
  run_spread_between,
  describe_spread_between,
  { TG_SKETCH_STRIPS },
};

const TgPatternTest tg_spread_within_test = {
  "spread-within",
  TG_FAMILY_VALUES,
  N_ ("Spread within subjects"),
  N_ ("Values that move more or less between visits than elsewhere."),
  N_ ("Readings averaged before they are entered, a coarse or a noisy device, or several people "
      "measuring in different ways."),
  LACKS_VISITS,
  run_spread_within,
  describe_spread_within,
  { TG_SKETCH_LINES },
};

const TgPatternTest tg_rounding_test = {
  "rounding",
  TG_FAMILY_VALUES,
  N_ ("Rounding"),
  N_ ("More values ending in 0 or 5 than elsewhere."),
  N_ ("A manual instrument with a coarse scale, or a local habit of rounding."),
  N_ ("No measurement ranges widely enough for its last digit to be a matter of chance, in five "
      "subjects of each of five groups."),
  run_rounding,
  describe_rounding,
  { TG_SKETCH_DIGITS },
};

const TgPatternTest tg_repeats_test = {
  "repeats",
  TG_FAMILY_VALUES,
  N_ ("Repeated values"),
  N_ ("Values carried forward from the previous visit, or the same few used again and again."),
  N_ ("A form that is filled in with the last values, a coarse or faulty device, or a value "
      "that was not measured again."),
  LACKS_VISITS,
  run_repeats,
  describe_repeats,
  { [ASPECT_CARRIED_FORWARD] = TG_SKETCH_GRID, [ASPECT_FEW_VALUES] = TG_SKETCH_STRIPS },
};
