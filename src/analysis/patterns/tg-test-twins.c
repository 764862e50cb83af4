/* Two subjects whose values rise and fall together, as they do when one is a copy of the other. */
#include "analysis/patterns/tg-pattern-run.h"

#include "core/tg-parallel.h"

#include <math.h>

#define FEWEST_SHARED 20
#define MOST_CORRELATION 0.999

/* Pairs from different groups, which show how alike two subjects are by chance. */
#define FEWEST_STRANGERS 200
#define MOST_STRANGERS 1000
#define TAIL_FREEDOM 30

/* A pair this many SDs more alike than strangers counts towards the extent of a signal. */
#define TELLING_PAIR 6

/* A subject is compared with this many after it, so that a huge group costs linear time. */
#define MOST_PARTNERS 100

#define UNITS_PER_SHARE 2000

typedef struct
{
  guint32 slot; /* One for each item and visit. */
  float value;  /* Less the subject's mean of the item, in the item's SDs. */
} Swing;

/* One form's swings, unit by unit. */
typedef struct
{
  guint32 *starts; /* By unit, and one more. */
  Swing *swings;
  float *spread_out; /* By slot: the swings of one unit, else NAN. */
  guint n_slots;
} Profiles;

typedef struct
{
  double r;
  guint n_shared;
} Likeness;

static void
clear_profiles (Profiles *self)
{
  g_free (self->starts);
  g_free (self->swings);
  g_free (self->spread_out);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Profiles, clear_profiles)

static double
get_swing_sd (const TgItemValues *item)
{
  double squares = 0;

  for (TgReadings own = { 0 }; tg_item_values_next (item, &own);)
    {
      const double mean = tg_readings_get_mean_z (own);

      for (const TgReading *reading = own.begin; reading < own.end; reading++)
        squares += (reading->z - mean) * (reading->z - mean);
    }
  return sqrt (squares / item->readings->len);
}

/* A value that a subject has only once does not swing. */
static void
add_item (Profiles *self, const TgItemValues *item, guint32 *next)
{
  const double sd = MAX (get_swing_sd (item), FLT_EPSILON);

  for (TgReadings own = { 0 }; tg_item_values_next (item, &own);)
    {
      const double mean = tg_readings_get_mean_z (own);

      for (const TgReading *at = own.begin; at < own.end && tg_readings_count (own) > 1; at++)
        self->swings[next[at->unit]++] =
            (Swing){ self->n_slots + at->visit, (float) ((at->z - mean) / sd) };
    }
  self->n_slots += item->n_visits;
}

static Profiles
make_profiles (const TgPanel *panel, guint first_item, guint end_item)
{
  const guint n_units = panel->cohort->units->len;
  Profiles self = { .starts = g_new0 (guint32, n_units + 1) };
  g_autofree guint32 *next = NULL;

  for (guint i = first_item; i < end_item; i++)
    for (TgReadings own = { 0 }; tg_item_values_next (tg_panel_get_item (panel, i), &own);)
      self.starts[own.begin->unit + 1] += tg_readings_count (own) > 1 ? tg_readings_count (own) : 0;
  for (guint32 unit = 0; unit < n_units; unit++)
    self.starts[unit + 1] += self.starts[unit];
  next = g_memdup2 (self.starts, (n_units + 1) * sizeof *next);
  self.swings = g_new (Swing, self.starts[n_units] + 1);
  for (guint i = first_item; i < end_item; i++)
    add_item (&self, tg_panel_get_item (panel, i), next);
  self.spread_out = g_new (float, self.n_slots + 1);
  for (guint slot = 0; slot < self.n_slots; slot++)
    self.spread_out[slot] = NAN;
  return self;
}

static void
spread_out (Profiles *self, guint32 unit, gboolean is_shown)
{
  for (guint32 i = self->starts[unit]; i < self->starts[unit + 1]; i++)
    self->spread_out[self->swings[i].slot] = is_shown ? self->swings[i].value : NAN;
}

/* To the unit that is spread out. */
static Likeness
measure_likeness (const Profiles *self, guint32 unit)
{
  float aa = 0, bb = 0, ab = 0;
  guint n_shared = 0;

  for (guint32 i = self->starts[unit]; i < self->starts[unit + 1]; i++)
    {
      const float a = self->spread_out[self->swings[i].slot];
      const float b = self->swings[i].value;

      if (isnan (a))
        continue;
      aa += a * a;
      bb += b * b;
      ab += a * b;
      n_shared++;
    }
  return (Likeness){ n_shared >= FEWEST_SHARED ? ab / sqrtf (aa * bb) : NAN, n_shared };
}

static double
get_evidence (Likeness likeness)
{
  return atanh (CLAMP (likeness.r, -MOST_CORRELATION, MOST_CORRELATION))
         * sqrt (likeness.n_shared - 3.0);
}

/* Whether its evidence surely is, without the logarithm: atanh (r) <= r / sqrt (1 - r * r). */
static inline gboolean
is_below (Likeness likeness, double evidence)
{
  const double square = likeness.r * likeness.r;

  return evidence > 0 && square * (likeness.n_shared - 3.0) < evidence * evidence * (1 - square);
}

static int
compare_groups (gconstpointer a, gconstpointer b, gpointer cohort)
{
  const guint32 first = tg_cohort_get_unit (cohort, *(const guint32 *) a)->group;
  const guint32 second = tg_cohort_get_unit (cohort, *(const guint32 *) b)->group;

  return (first > second) - (first < second);
}

/* The units that have enough swings, group by group. */
static GArray *
list_units (const Profiles *profiles, const TgCohort *cohort)
{
  GArray *units = g_array_new (FALSE, FALSE, sizeof (guint32));

  for (guint32 unit = 0; unit < cohort->units->len; unit++)
    if (profiles->starts[unit + 1] - profiles->starts[unit] >= FEWEST_SHARED)
      g_array_append_val (units, unit);
  g_array_sort_with_data (units, compare_groups, (gpointer) cohort);
  return units;
}

/* The draw is seeded, so the same values always give the same result. */
static TgMoments
measure_strangers (Profiles *profiles, const GArray *units, const TgCohort *cohort)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  TgMoments strangers = { 0 };

  for (guint i = 0; units->len > 1 && i < 4 * MOST_STRANGERS && strangers.count < MOST_STRANGERS;
       i++)
    {
      const guint32 a = g_array_index (units, guint32, g_rand_int (random) % units->len);
      const guint32 b = g_array_index (units, guint32, g_rand_int (random) % units->len);
      Likeness likeness;

      if (compare_groups (&a, &b, (gpointer) cohort) == 0)
        continue;
      spread_out (profiles, a, TRUE);
      likeness = measure_likeness (profiles, b);
      spread_out (profiles, a, FALSE);
      if (!isnan (likeness.r))
        tg_moments_add (&strangers, get_evidence (likeness));
    }
  return strangers;
}

static void
judge_group (TgPatternCell *cell, Profiles *profiles, const guint32 *units, guint n_units,
             TgMoments strangers)
{
  const double sd = tg_moments_get_sd (strangers);
  const double telling = strangers.mean + TELLING_PAIR * sd;
  double most = -INFINITY, t;
  guint n_pairs = 0;

  for (guint i = 0; i < n_units; i++)
    {
      spread_out (profiles, units[i], TRUE);
      for (guint k = i + 1; k < n_units && k <= i + MOST_PARTNERS; k++)
        {
          const Likeness likeness = measure_likeness (profiles, units[k]);
          double evidence;

          n_pairs += !isnan (likeness.r);
          if ((!(likeness.r > 0) && most > 0) || is_below (likeness, MIN (most, telling)))
            continue;
          evidence = get_evidence (likeness);
          if (evidence > telling)
            cell->evidence.extent += likeness.n_shared;
          if (!(evidence > most))
            continue;
          most = evidence;
          cell->shown = (TgMoments){ likeness.n_shared, likeness.r, 0 };
          cell->pair[0] = units[i];
          cell->pair[1] = units[k];
        }
      spread_out (profiles, units[i], FALSE);
    }
  if (n_pairs == 0)
    return;
  t = (most - strangers.mean) / sd;
  cell->subjects = (TgMoments){ n_units, most, 0 };
  cell->comparison = (TgPeerComparison){
    strangers.mean, sd, t,
    MIN (0, log (n_pairs) + tg_worry_face (TG_WORRY_HIGH, tg_test_student (t, TAIL_FREEDOM), t < 0))
  };
}

static void
cite_pair (const TgPatternRun *run, TgPatternCell *cell, guint first_item, guint end_item)
{
  const guint extent = MAX (cell->evidence.extent, (guint) cell->shown.count);

  for (guint i = first_item; i < end_item; i++)
    for (gsize k = 0; k < G_N_ELEMENTS (cell->pair); k++)
      tg_pattern_evidence_add_values (&cell->evidence, run->panel, &run->column,
                                      tg_panel_get_item (run->panel, i), cell->pair[k]);
  cell->evidence.extent = extent;
}

typedef struct
{
  const TgPatternRun *run;
  const Profiles *profiles;
  const guint32 *units;
  const guint *cuts; /* Where each group begins among the units, and then the end. */
  TgMoments strangers;
} Judging;

static void
judge_groups (guint begin, guint end, guint worker, gpointer data)
{
  const Judging *self = data;
  g_autofree float *own =
      g_memdup2 (self->profiles->spread_out, (self->profiles->n_slots + 1) * sizeof (float));
  Profiles profiles = *self->profiles;

  profiles.spread_out = own;
  for (const guint *cut = self->cuts + begin; cut < self->cuts + end; cut++)
    if (cut[1] - cut[0] >= TG_FEWEST_SUBJECTS)
      judge_group (tg_pattern_get_cell (self->run, self->units[*cut]), &profiles,
                   self->units + *cut, cut[1] - cut[0], self->strangers);
}

static void
compare_form (TgPatternRun *run, guint first_item, guint end_item)
{
  const TgItemValues *item = tg_panel_get_item (run->panel, first_item);
  g_auto (Profiles) profiles = make_profiles (run->panel, first_item, end_item);
  g_autoptr (GArray) list = list_units (&profiles, run->cohort);
  const guint32 *units = (gconstpointer) list->data;
  const TgMoments strangers = measure_strangers (&profiles, list, run->cohort);
  g_autoptr (GArray) cuts = g_array_new (FALSE, FALSE, sizeof (guint));

  if (strangers.count < FEWEST_STRANGERS || strangers.squares == 0)
    return;
  tg_pattern_open_column (
      run,
      (TgPatternColumn){ .form = item->form, .label = item->form_label, .worry = TG_WORRY_HIGH });
  for (guint i = 0; i <= list->len; i++)
    if (i == 0 || i == list->len
        || compare_groups (&units[i - 1], &units[i], (gpointer) run->cohort) != 0)
      g_array_append_val (cuts, i);
  tg_parallel_for (cuts->len - 1, cuts->len / (list->len / UNITS_PER_SHARE + 1) + 1, judge_groups,
                   &(Judging){ run, &profiles, units, (gconstpointer) cuts->data, strangers });
  for (guint group = 0; group < run->cohort->groups->len; group++)
    if (run->column.cells[group].comparison.log_p <= log (TG_FAINTEST_P))
      cite_pair (run, &run->column.cells[group], first_item, end_item);
  tg_pattern_keep_column (run);
}

static void
run_twins (TgPatternRun *run)
{
  for (guint first = 0, end; first < run->panel->items->len; first = end)
    {
      end = tg_panel_find_form_end (run->panel, first);
      compare_form (run, first, end);
    }
}

static TgMessage *
describe_twins (const TgCohort *cohort, const TgPatternColumn *column, guint group)
{
  const TgPatternCell *cell = &column->cells[group];

  return tg_message_new (N_ ("The most alike subjects on %s are %s and %s, with a correlation of "
                             "%.2f over %s values."),
                         column->label, tg_cohort_get_unit (cohort, cell->pair[0])->label,
                         tg_cohort_get_unit (cohort, cell->pair[1])->label, cell->shown.mean,
                         TG_COUNT ((guint64) cell->shown.count));
}

const TgPatternTest tg_twins_test = {
  "twins",
  TG_FAMILY_VALUES,
  N_ ("Twin subjects"),
  N_ ("Two subjects whose values rise and fall together."),
  N_ ("One subject who was entered twice, values entered under the wrong subject, or two who are "
      "always measured together on a drifting device."),
  N_ ("No form has twenty repeated measurements for each of five subjects in several groups."),
  run_twins,
  describe_twins,
  { TG_SKETCH_TWINS },
};
