#include "analysis/patterns/simulated-trial.h"

#include "analysis/patterns/tg-panel-reading.h"
#include "import/import-support.h"

#include <math.h>

#define N_VISITS 8
#define DAYS_APART 28
#define FIRST_DAY 19000

const char *const alteration_names[N_ALTERATIONS] = {
  "Unaltered",
  "Rounded to fives",
  "25% of visits carried forward",
  "25% of subjects copied, with noise",
  "SD halved",
  "SD cut to a third",
  "Each value invented, with a realistic mean and SD",
  "Invented with a realistic level for each subject",
  "Half of the adverse events dropped",
};

/* @pressure is how much of a sign moves with the subject's blood pressure. */
static const struct
{
  const char *code;
  double mean, between, within, pressure;
  int decimals;
} signs[] = {
  { "SYSBP", 132, 12, 10, 0.85, 0 }, { "DIABP", 79, 7, 7, 0.8, 0 },
  { "PULSE", 73, 8, 7, 0.2, 0 },     { "WEIGHT", 78, 15, 1.2, 0.1, 1 },
  { "TEMP", 36.6, 0.2, 0.3, 0, 1 },
};

typedef struct
{
  guint number;
  double levels[G_N_ELEMENTS (signs)], noises[G_N_ELEMENTS (signs)];
  double rounding, event_rate;
} Site;

typedef struct
{
  GRand *random;
  GString *dm, *vs, *ae;
} Trial;

double
draw_normal (GRand *random)
{
  const double radius = sqrt (-2 * log (1 - g_rand_double (random)));

  return radius * cos (2 * G_PI * g_rand_double (random));
}

static double
draw_sign (GRand *random, gsize sign, double pressure)
{
  const double share = signs[sign].pressure;

  return share * pressure + sqrt (1 - share * share) * draw_normal (random);
}

static void
append_day (GString *out, TgDay day)
{
  g_autofree char *time = tg_time_to_string (day * G_TIME_SPAN_DAY);

  g_string_append_printf (out, ",%.10s", time);
}

static void
add_visit (const Trial *trial, const Site *site, const char *subject, const double *levels,
           int visit)
{
  const double pressure = draw_normal (trial->random);

  for (gsize i = 0; i < G_N_ELEMENTS (signs); i++)
    {
      double value =
          levels[i] + site->noises[i] * signs[i].within * draw_sign (trial->random, i, pressure);

      if (signs[i].decimals == 0 && g_rand_double (trial->random) < site->rounding)
        value = 5 * rint (value / 5);
      g_string_append_printf (trial->vs, "VS,%s,%s,%.*f,%d,VISIT %d", subject, signs[i].code,
                              signs[i].decimals, value, visit, visit);
      append_day (trial->vs, FIRST_DAY + visit * DAYS_APART);
      g_string_append_c (trial->vs, '\n');
    }
}

static void
add_subject (const Trial *trial, const Site *site, guint number)
{
  GRand *random = trial->random;
  g_autofree char *subject = g_strdup_printf ("%u-%03u", site->number, number);
  const int n_visits =
      g_rand_double (random) < 0.25 ? g_rand_int_range (random, 2, N_VISITS) : N_VISITS;
  const double pressure = draw_normal (random);
  const double events = site->event_rate * n_visits * exp (0.5 * draw_normal (random));
  double levels[G_N_ELEMENTS (signs)];
  double waited = -log (1 - g_rand_double (random));

  for (gsize i = 0; i < G_N_ELEMENTS (signs); i++)
    levels[i] = site->levels[i] + signs[i].between * draw_sign (random, i, pressure);
  g_string_append_printf (trial->dm, "DM,%s,%u,%.0f", subject, site->number,
                          60 + 10 * draw_normal (random));
  append_day (trial->dm, FIRST_DAY + DAYS_APART);
  append_day (trial->dm, FIRST_DAY + n_visits * DAYS_APART);
  g_string_append_c (trial->dm, '\n');
  for (int visit = 1; visit <= n_visits; visit++)
    add_visit (trial, site, subject, levels, visit);
  for (guint sequence = 1; waited < events; sequence++)
    {
      g_string_append_printf (trial->ae, "AE,%s,%u,HEADACHE,N\n", subject, sequence);
      waited -= log (1 - g_rand_double (random));
    }
}

static void
add_site (const Trial *trial, guint number)
{
  GRand *random = trial->random;
  const guint n_subjects = 5 + (guint) exp (2.3 + 0.6 * draw_normal (random));
  Site site = { .number = number };

  site.rounding = 0.5 * pow (g_rand_double (random), 2);
  site.event_rate = 0.6 * exp (0.15 * draw_normal (random));
  for (gsize i = 0; i < G_N_ELEMENTS (signs); i++)
    {
      site.levels[i] = signs[i].mean + 0.25 * signs[i].between * draw_normal (random);
      site.noises[i] = exp (0.15 * draw_normal (random));
    }
  for (guint subject = 1; subject <= n_subjects; subject++)
    add_subject (trial, &site, subject);
}

TgStudy *
simulate_trial (guint32 seed, guint n_sites)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (GString) dm = g_string_new ("DOMAIN,USUBJID,SITEID,AGE,RFSTDTC,RFENDTC\n");
  g_autoptr (GString) vs = g_string_new ("DOMAIN,USUBJID,VSTESTCD,VSORRES,VISITNUM,VISIT,VSDTC\n");
  g_autoptr (GString) ae = g_string_new ("DOMAIN,USUBJID,AESEQ,AETERM,AESER\n");
  g_autoptr (TgTrail) with_dm = NULL, with_vs = NULL, with_ae = NULL;
  g_autoptr (TgPlan) plan = tg_plan_parse (NULL, NULL, NULL);

  for (guint site = 0; site < n_sites; site++)
    add_site (&(Trial){ random, dm, vs, ae }, 101 + site);
  with_dm = import_read_text ("dm.csv", dm->str);
  with_vs = import_add_text (with_dm, "vs.csv", vs->str);
  with_ae = import_add_text (with_vs, "ae.csv", ae->str);
  return tg_study_new (with_ae, plan);
}
