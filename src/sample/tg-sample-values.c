/* The sample study's values. A real one is its site's level, its subject's and the day's own noise,
 * and moves with the item before it. An invented one has none of that. */
#include "sample/tg-sample-subject.h"

#include <math.h>

/* In SDs of the item. */
#define MOST_SITE_OFFSET 0.3
#define INVENTED_SPREAD 0.22
#define MOST_DEVIATION 2.9

#define HIGHEST_SCORE 6

/* Near enough to normal, and by plain arithmetic, which gives the same bytes on every machine. */
static double
draw_normal (GRand *random)
{
  double sum = 0;

  for (int i = 0; i < 3; i++)
    sum += g_rand_double_range (random, -1, 1);
  return sum;
}

/* Gives each item a standard deviate that follows the one before it by the item's link. */
static void
draw_linked (GRand *random, const TgSampleForm *form, double deviates[TG_SAMPLE_MOST_ITEMS])
{
  double previous = 0;

  for (guint i = 0; form->items[i].key != NULL; i++)
    {
      const double link = form->items[i].link;

      deviates[i] = previous = link * previous + sqrt (1 - link * link) * draw_normal (random);
    }
}

void
tg_sample_draw_levels (TgSampleSubject *self)
{
  for (guint i = 0; i < TG_SAMPLE_N_FORMS; i++)
    draw_linked (self->random, &tg_sample_forms[i], self->levels[i]);
}

/* Evenly spaced, so that no honest site stands out however large the study, and in another order
 * for each form. */
static double
get_site_offset (const TgSampleSite *site, const TgSampleForm *form)
{
  const gssize place = (3 * (site - tg_sample_sites) + form - tg_sample_forms) % TG_SAMPLE_N_SITES;

  return MOST_SITE_OFFSET * (2.0 * (double) place / (TG_SAMPLE_N_SITES - 1) - 1);
}

static int
measure (TgSampleSubject *self, const TgSampleForm *form, guint index, double noise)
{
  const TgSampleItem *item = &form->items[index];
  const gboolean is_invented =
      self->site->habit == TG_SAMPLE_INVENTS_VALUES && g_str_equal (form->system, "EDC");
  const double deviation =
      is_invented ? INVENTED_SPREAD * draw_normal (self->random)
                  : get_site_offset (self->site, form)
                        + sqrt (item->stability) * self->levels[form - tg_sample_forms][index]
                        + sqrt (1 - item->stability) * noise;
  const int value =
      (int) rint (item->mean + item->sd * CLAMP (deviation, -MOST_DEVIATION, MOST_DEVIATION));

  if (item->kind == TG_SAMPLE_SCORE)
    return CLAMP (value, 0, HIGHEST_SCORE);
  if (g_str_has_suffix (item->key, "BP") && g_rand_double (self->random) < self->site->round_rate)
    return (value + 2) / 5 * 5;
  return value;
}

void
tg_sample_draw_values (TgSampleSubject *self, const TgSampleForm *form)
{
  static const char *const terms[] = { "Headache", "Cough", "Nasopharyngitis", "Nausea",
                                       "Back pain" };
  const TgDate date = tg_day_to_date (self->visit_day);
  double noise[TG_SAMPLE_MOST_ITEMS] = { 0 };

  draw_linked (self->random, form, noise);
  for (guint i = 0; form->items[i].key != NULL; i++)
    {
      char *value = self->values[form - tg_sample_forms][i];

      switch (form->items[i].kind)
        {
        case TG_SAMPLE_NUMBER:
        case TG_SAMPLE_SCORE:
          g_snprintf (value, TG_SAMPLE_VALUE_BYTES, "%d", measure (self, form, i, noise[i]));
          break;
        case TG_SAMPLE_DATE:
          g_snprintf (value, TG_SAMPLE_VALUE_BYTES, "%d-%02d-%02d", date.year, date.month,
                      date.day);
          break;
        case TG_SAMPLE_SERIAL:
          g_snprintf (value, TG_SAMPLE_VALUE_BYTES, "%06u%02u", self->number, ++self->serials);
          break;
        case TG_SAMPLE_TERM:
          g_strlcpy (value, terms[g_rand_int_range (self->random, 0, G_N_ELEMENTS (terms))],
                     TG_SAMPLE_VALUE_BYTES);
          break;
        case TG_SAMPLE_YES_NO:
          g_strlcpy (value, form->items[i].mean == 1 ? "Y" : "N", TG_SAMPLE_VALUE_BYTES);
          break;
        }
    }
}
