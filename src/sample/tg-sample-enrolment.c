/* Which site each subject of the sample study belongs to, and when it was screened. */
#include "sample/tg-sample-private.h"

#define FIRST_DAY ((TgDate){ 2024, 1, 15 })
#define DAYS_OF_ENROLMENT 200

const TgSampleSite *
tg_sample_get_site (guint subject, guint *ordinal)
{
  guint left = subject % TG_SAMPLE_N_SUBJECTS;

  for (guint round = 0;; round++)
    for (const TgSampleSite *site = tg_sample_sites; site < tg_sample_sites + TG_SAMPLE_N_SITES;
         site++)
      if (round < site->size && left-- == 0)
        {
          if (ordinal != NULL)
            *ordinal = subject / TG_SAMPLE_N_SUBJECTS * site->size + round + 1;
          return site;
        }
}

char *
tg_sample_subject_key (guint subject)
{
  guint ordinal;
  const TgSampleSite *site = tg_sample_get_site (subject, &ordinal);

  return g_strdup_printf ("%s-%03u", site->key, ordinal);
}

TgDay
tg_sample_next_working_day (TgDay day)
{
  const int weekday = tg_day_get_weekday (day);

  return weekday < 5 ? day : day + 7 - weekday;
}

/* A site numbers its subjects as they come, so each has its own part of the time of enrolment. */
TgDay
tg_sample_get_first_day (guint subject)
{
  guint ordinal;
  const TgSampleSite *site = tg_sample_get_site (subject, &ordinal);
  const guint intake = site->habit == TG_SAMPLE_FILLS_IN_DIARIES ? TG_SAMPLE_INTAKE : 1;
  const guint first = (ordinal - 1) / intake * intake;
  const guint32 seeds[] = { (guint32) (site - tg_sample_sites), first };
  g_autoptr (GRand) random = g_rand_new_with_seed_array (seeds, G_N_ELEMENTS (seeds));
  const double part = (first % site->size + intake * g_rand_double (random)) / site->size;

  return tg_sample_next_working_day (tg_day_from_date (FIRST_DAY) + (int) (part * DAYS_OF_ENROLMENT)
                                     + (int) (ordinal - 1 - first));
}
