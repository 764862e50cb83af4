/* Alters one site at a time, and prints how often it is found and how often an untouched one is
 * red. Usage: detect-patterns [CASE [OMITTED-ITEM] | --honest]. Without a case, it simulates trials
 * and trails. With --honest it alters nothing, and gives the trails the quirks of real ones. */
#include "analysis/patterns/simulated-trail.h"
#include "analysis/patterns/simulated-trial.h"
#include "case/tg-case.h"

#include <math.h>

#define N_TRIALS 20
#define N_HABIT_TRIALS 50
#define N_SITES 30
#define SITES_PER_TRIAL 5
#define ROUNDS_PER_SITE 4

/* A case with more sites has only that many altered, once each, and none of few subjects. */
#define MOST_TRIES 60
#define FEWEST_IN_LARGE_CASE 20

/* The false alarms at which simaerep reports how much under-reporting it detects. */
#define ALONE_RATE 0.01

typedef struct
{
  TgMoments red, first, false_red;
} Rates;

/* The scores of the test of adverse events alone, as doubles. */
static GArray *halved_scores, *other_scores;

static void
count_flags (const TgPatterns *patterns, TgPatternFamily family, guint site, Rates *rates)
{
  g_autoptr (GArray) ranking = tg_patterns_dup_ranking (patterns, family);

  TG_FOR_EACH (const guint, group, ranking)
    {
      const TgSignal *signal = tg_patterns_get_signal (patterns, family, *group);

      if (signal->column != NULL)
        tg_moments_add (*group == site ? &rates->red : &rates->false_red,
                        signal->flag == TG_FLAG_RED);
    }
  tg_moments_add (&rates->first, g_array_index (ranking, guint, 0) == site);
}

static void
print_rates (const char *name, const Rates *rates)
{
  g_print ("| %s | %.0f | %.0f%% | %.0f%% | %.1f%% |\n", name, rates->red.count,
           100 * rates->red.mean, 100 * rates->first.mean, 100 * rates->false_red.mean);
}

static void
try_site (const TgCohort *cohort, guint site, const char *omitted, GRand *random, Rates *rates)
{
  const guint events = find_pattern_test ("adverse-events");

  for (Alteration alteration = 0; alteration < N_ALTERATIONS; alteration++, rates++)
    {
      g_autoptr (TgPatterns) patterns = judge_altered (cohort, site, alteration, omitted, random);

      count_flags (patterns, TG_FAMILY_VALUES, site, rates);
      for (guint group = 0; group < cohort->groups->len; group++)
        {
          const double alone = tg_patterns_get_test_signal (patterns, events, group)->score;

          if (!isnan (alone) && alteration == ALTER_HALVE_EVENTS)
            g_array_append_val (group == site ? halved_scores : other_scores, alone);
        }
    }
}

static gboolean
try_case (const char *path, const char *omitted, GRand *random, Rates *rates, GError **error)
{
  g_autoptr (TgCase) opened = tg_case_open (path, NULL, error);
  g_autoptr (TgSnapshot) snapshot = opened != NULL ? tg_case_dup_snapshot (opened) : NULL;
  g_autoptr (TgPatterns) unaltered = NULL;
  guint test = find_pattern_test ("spread-within");
  const TgCohort *cohort;
  gboolean is_large;

  if (snapshot == NULL)
    return FALSE;
  unaltered = tg_patterns_new (tg_snapshot_get_study (snapshot), TG_COLUMN_SITE);

  /* A site that is compared on its subjects' ages alone has nothing to alter. */
  if (tg_patterns_get_columns (unaltered, test)->len == 0)
    test = find_pattern_test ("mean");
  cohort = tg_patterns_get_cohort (unaltered);
  is_large = cohort->groups->len > MOST_TRIES;
  for (guint site = 0; site < cohort->groups->len && rates->first.count < MOST_TRIES; site++)
    for (guint round = 0; round < (is_large ? 1 : ROUNDS_PER_SITE); round++)
      if (tg_patterns_get_test_signal (unaltered, test, site)->column != NULL
          && (!is_large || tg_cohort_get_group (cohort, site)->units->len >= FEWEST_IN_LARGE_CASE))
        try_site (cohort, site, omitted, random, rates);
  return TRUE;
}

static void
try_simulations (GRand *random, Rates *rates)
{
  for (guint32 seed = 1; seed <= N_TRIALS; seed++)
    {
      g_autoptr (TgStudy) study = simulate_trial (seed, N_SITES);
      g_autoptr (TgCohort) cohort = tg_cohort_new (study, TG_COLUMN_SITE);

      for (guint site = 0; site < SITES_PER_TRIAL; site++)
        try_site (cohort, site, NULL, random, rates);
    }
}

static void
try_habit (Habit habit)
{
  Rates rates = { 0 };

  for (guint32 seed = 1; seed <= N_HABIT_TRIALS; seed++)
    {
      g_autoptr (TgStudy) study = simulate_trail (seed, N_SITES, habit);
      g_autoptr (TgPatterns) patterns = tg_patterns_new (study, TG_COLUMN_SITE);

      count_flags (patterns, TG_FAMILY_TRAIL, find_habit_site (tg_patterns_get_cohort (patterns)),
                   &rates);
    }
  print_rates (habit_names[habit].name, &rates);
}

static double
get_percent_above (const GArray *scores, double least)
{
  guint count = 0;

  TG_FOR_EACH (const double, score, scores)
    count += *score > least;
  return 100.0 * count / scores->len;
}

/* At the p that is meant to give that rate of false alarms, and at the one that does. */
static void
print_events_alone (void)
{
  double cuts[2] = { -log10 (ALONE_RATE) };

  if (other_scores->len == 0)
    return;
  g_array_sort (other_scores, tg_compare_doubles);
  cuts[1] = g_array_index (other_scores, double, (guint) ((1 - ALONE_RATE) * other_scores->len));
  for (gsize i = 0; i < G_N_ELEMENTS (cuts); i++)
    g_print ("\nThe test of adverse events alone, at p < %.3f: %.0f%% of halved sites, %.1f%% of "
             "others\n",
             pow (10, -cuts[i]), get_percent_above (halved_scores, cuts[i]),
             get_percent_above (other_scores, cuts[i]));
}

static void
try_quirk (Quirk quirk)
{
  TgMoments red = { 0 };

  for (guint32 seed = 1; seed <= N_TRIALS; seed++)
    {
      g_autoptr (TgStudy) study = simulate_quirky_trail (seed, N_SITES, HABIT_NONE, quirk);
      const TgPatterns *patterns = tg_study_get_patterns (study, TG_COLUMN_SITE);

      for (TgPatternFamily family = 0; family < TG_N_FAMILIES; family++)
        for (guint site = 0; site < N_SITES; site++)
          tg_moments_add (&red,
                          tg_patterns_get_signal (patterns, family, site)->flag == TG_FLAG_RED);
    }
  g_print ("| %s | %.0f | %.1f%% |\n", quirk_names[quirk], red.count, 100 * red.mean);
}

int
main (int argc, char **argv)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (GError) error = NULL;
  Rates rates[N_ALTERATIONS] = { 0 };

  if (g_strcmp0 (argv[1], "--honest") == 0)
    {
      g_print ("| Quirk of an honest trail | Judgements | Red |\n|---|--:|--:|\n");
      for (Quirk quirk = 0; quirk < N_QUIRKS; quirk++)
        try_quirk (quirk);
      return 0;
    }
  halved_scores = g_array_new (FALSE, FALSE, sizeof (double));
  other_scores = g_array_new (FALSE, FALSE, sizeof (double));
  if (argc == 1)
    try_simulations (random, rates);
  else if (!try_case (argv[1], argv[2], random, rates, &error))
    {
      g_printerr ("%s\n", error->message);
      return 1;
    }
  g_print ("| At one site | Tries | Red | Ranked first | Others red |\n|---|--:|--:|--:|--:|\n");
  for (Alteration i = 0; i < N_ALTERATIONS; i++)
    print_rates (alteration_names[i], &rates[i]);
  for (Habit habit = 0; argc == 1 && habit < N_HABITS; habit++)
    try_habit (habit);
  print_events_alone ();
  return 0;
}
