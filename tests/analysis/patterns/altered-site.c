/* Tampers with one site's values as a person might, keeping the precision that they had. */
#include "analysis/patterns/simulated-trial.h"
#include "analysis/patterns/tg-panel-reading.h"

#include <math.h>

#define SHARE 0.25
#define COPY_NOISE 0.25 /* In SDs within a subject. */

typedef struct
{
  const TgCohort *cohort;
  guint group;
  Alteration alteration;
  GRand *random;
  guint32 salt;
} Tampering;

typedef struct
{
  TgMoments all, own;
  double within;
} Facts;

static gboolean
is_own (const Tampering *self, guint32 unit)
{
  return tg_cohort_get_unit (self->cohort, unit)->group == self->group;
}

static Facts
find_facts (const Tampering *self, const TgItemValues *item)
{
  Facts facts = { 0 };
  TgRatio within = { 0, 0 };

  for (TgReadings each = { 0 }; tg_item_values_next (item, &each);)
    {
      TgMoments subject = { 0 };

      for (const TgReading *reading = each.begin; reading < each.end; reading++)
        tg_moments_add (&subject, reading->value);
      tg_moments_merge (&facts.all, subject);
      if (is_own (self, each.begin->unit))
        tg_moments_merge (&facts.own, subject);
      within.y += subject.squares;
      within.n += subject.count - 1;
    }
  facts.within = within.n > 0 ? sqrt (within.y / within.n) : 0;
  return facts;
}

/* The same for every item of a visit. */
static gboolean
is_carried (const Tampering *self, const TgReading *reading)
{
  guint32 mixed = (reading->unit * 1009 + reading->visit + self->salt) * 2654435761U;

  mixed = (mixed ^ mixed >> 15) * 2246822519U;
  return (mixed ^ mixed >> 13) < SHARE * G_MAXUINT32;
}

/* Every fourth subject is a copy of the one before. */
static double
copy_value (const Tampering *self, const TgItemValues *item, const TgReading *reading, double noise)
{
  const GArray *units = tg_cohort_get_group (self->cohort, self->group)->units;

  for (guint i = 1; i < units->len; i += (guint) (1 / SHARE))
    if (g_array_index (units, guint32, i) == reading->unit)
      for (TgReadings from = tg_item_values_find (item, g_array_index (units, guint32, i - 1));
           from.begin < from.end; from.begin++)
        if (from.begin->visit == reading->visit)
          return from.begin->value + noise * draw_normal (self->random);
  return reading->value;
}

static void
alter_subject (const Tampering *self, const TgItemValues *item, TgReadings own, Facts facts)
{
  const double step = pow (10, -item->decimals);
  const double sd = tg_moments_get_sd (facts.all);
  const double level =
      sqrt (MAX (0, sd * sd - facts.within * facts.within)) * draw_normal (self->random);

  for (TgReading *reading = (TgReading *) own.begin; reading < own.end; reading++)
    {
      double value = reading->value;

      if (self->alteration == ALTER_ROUND)
        value = 5 * step * rint (value / step / 5);
      else if (self->alteration == ALTER_CARRY_FORWARD && reading > own.begin)
        value = is_carried (self, reading) ? reading[-1].value : value;
      else if (self->alteration == ALTER_COPY_SUBJECTS)
        value = copy_value (self, item, reading, COPY_NOISE * facts.within);
      else if (self->alteration == ALTER_HALVE_SD || self->alteration == ALTER_THIRD_OF_SD)
        value = facts.own.mean
                + (value - facts.own.mean) / (self->alteration == ALTER_HALVE_SD ? 2 : 3);
      else if (self->alteration == ALTER_INVENT_VALUES)
        value = facts.all.mean + sd * draw_normal (self->random);
      else if (self->alteration == ALTER_INVENT_SUBJECTS)
        value = facts.all.mean + level + facts.within * draw_normal (self->random);
      if (value != reading->value)
        reading->value = (float) (step * rint (value / step));
    }
}

static TgPanel *
alter_values (const Tampering *self, const char *omitted)
{
  g_autoptr (TgPanel) original = tg_panel_new (self->cohort);
  TgPanel *panel = tg_panel_new (self->cohort);

  tg_panel_read (original);
  tg_panel_score (original);
  g_array_append_vals (panel->records, original->records->data, original->records->len);
  for (guint i = 0; i < original->items->len; i++)
    {
      const TgItemValues *item = tg_panel_get_item (original, i);
      const Facts facts = find_facts (self, item);

      if (omitted != NULL && g_str_has_prefix (item->key, omitted))
        continue;
      for (TgReadings own = { 0 }; tg_item_values_next (item, &own);)
        if (is_own (self, own.begin->unit) && !g_str_equal (item->form, "DM"))
          alter_subject (self, item, own, facts);
      memcpy (tg_list_extend (tg_panel_add_item (panel, item)->readings, TgReading,
                              item->readings->len),
              item->readings->data, item->readings->len * sizeof (TgReading));
    }
  return panel;
}

TgPatterns *
judge_altered (const TgCohort *cohort, guint group, Alteration alteration, const char *omitted,
               GRand *random)
{
  const Tampering self = { cohort, group, alteration, random, g_rand_int (random) };
  GArray *events = cohort->study->adverse_events;
  g_autoptr (GArray) reported = g_array_copy (events);
  TgPatterns *patterns;

  for (guint i = events->len; alteration == ALTER_HALVE_EVENTS && i-- > 0;)
    {
      const guint32 unit = tg_cohort_find_unit (
          cohort, g_array_index (events, TgOccurrence, i).subject, TG_ROW_NONE);

      if (unit != TG_INDEX_NONE && is_own (&self, unit) && g_rand_boolean (random))
        g_array_remove_index_fast (events, i);
    }
  patterns = tg_patterns_new_for_panel (alter_values (&self, omitted));
  g_array_append_vals (g_array_set_size (events, 0), reported->data, reported->len);
  return patterns;
}

guint
find_pattern_test (const char *id)
{
  guint test = 0;

  while (!g_str_equal (tg_pattern_tests_get (test)->id, id))
    test++;
  return test;
}
