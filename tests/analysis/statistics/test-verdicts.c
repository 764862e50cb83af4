/* The verdict of a cell: its rules, and its error rates on studies of honest sites. */
#include "analysis/indicators/tg-verdicts.h"
#include "analysis/patterns/simulated-trial.h"
#include "analysis/statistics/tg-peers.h"
#include "support/tg-test.h"

#include <math.h>

typedef struct
{
  GArray *groups;
  GArray *parts[TG_N_INDICATORS];
} Card;

static Card
card_new (guint n_groups)
{
  Card self = { .groups = g_array_new (FALSE, TRUE, sizeof (TgScoredGroup)) };

  g_array_set_size (self.groups, n_groups);
  return self;
}

static void
card_clear (Card *self)
{
  g_array_unref (self->groups);
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    g_clear_pointer (&self->parts[id], g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Card, card_clear)

static TgScore *
get_score (const Card *self, guint group, TgIndicatorId id)
{
  return &g_array_index (self->groups, TgScoredGroup, group).scores[id];
}

static void
add_subject (Card *self, guint group, TgIndicatorId id, double y, double n)
{
  TgRatio *sum = &get_score (self, group, id)->sum.ratio;

  if (self->parts[id] == NULL)
    self->parts[id] = g_array_new (FALSE, FALSE, sizeof (TgPart));
  g_array_append_val (self->parts[id], ((TgPart){ group, self->parts[id]->len, { y, n } }));
  *sum = (TgRatio){ sum->y + y, sum->n + n };
}

static void
judge (Card *self, const char *plan_text)
{
  g_autoptr (TgPlan) plan = tg_plan_parse (plan_text, "plan.ini", NULL);

  tg_verdicts_give (self->groups, self->parts, plan);
}

/* The subjects have @y, less one, and more one, in turn. */
static void
add_site (Card *self, guint group, TgIndicatorId id, guint n_subjects, double y, double n)
{
  for (guint i = 0; i < n_subjects; i++)
    add_subject (self, group, id, y > 0 ? y + i % 3 - 1 : 0, n);
}

/* Of the first of the sites, where the others' subjects have 30 of 1,000. */
static TgFlag
judge_first (TgIndicatorId id, guint n_sites, guint n_subjects, double y, const char *plan_text)
{
  g_auto (Card) card = card_new (n_sites);

  for (guint site = 0; site < n_sites; site++)
    add_site (&card, site, id, site == 0 ? n_subjects : 9, site == 0 ? y : 30, 1000);
  judge (&card, plan_text);
  return get_score (&card, 0, id)->verdict.flag;
}

static void
test_rules (void)
{
  const TgIndicatorId changes = TG_INDICATOR_CHANGE_RATE, verified = TG_INDICATOR_SDV_RATE;

  g_assert_cmpint (judge_first (changes, 10, 9, 46, NULL), ==, TG_FLAG_RED);

  /* Certain, but too small to matter. */
  g_assert_cmpint (judge_first (changes, 10, 9, 44, NULL), ==, TG_FLAG_GREEN);
  g_assert_cmpint (judge_first (changes, 10, 9, 44, "[scorecard]\nleast_ratio=1.2\n"), ==,
                   TG_FLAG_RED);

  /* Only towards the worry. */
  g_assert_cmpint (judge_first (changes, 10, 9, 5, NULL), ==, TG_FLAG_GREEN);
  g_assert_cmpint (judge_first (verified, 10, 9, 90, NULL), ==, TG_FLAG_GREEN);
  g_assert_cmpint (judge_first (verified, 10, 9, 19, NULL), ==, TG_FLAG_RED);
  g_assert_cmpint (judge_first (verified, 10, 9, 21, NULL), ==, TG_FLAG_GREEN);

  /* Few sites, few subjects, no peers. */
  g_assert_cmpint (judge_first (changes, 4, 9, 300, NULL), ==, TG_FLAG_AMBER);
  g_assert_cmpint (judge_first (changes, 10, 4, 300, NULL), ==, TG_FLAG_AMBER);
  g_assert_cmpint (judge_first (changes, 1, 9, 300, NULL), ==, TG_FLAG_INSUFFICIENT);
}

static void
test_occurrences (void)
{
  for (guint n_deleted = 1; n_deleted < 9; n_deleted++)
    {
      g_auto (Card) card = card_new (30);

      for (guint site = 0; site < 30; site++)
        for (guint i = 0; i < 9; i++)
          add_subject (&card, site, TG_INDICATOR_DELETION_RATE, site == 0 && i < n_deleted, 100);
      judge (&card, NULL);
      g_assert_cmpint (get_score (&card, 0, TG_INDICATOR_DELETION_RATE)->verdict.flag, ==,
                       n_deleted < 3 ? TG_FLAG_GREEN : TG_FLAG_RED);
    }
}

static void
test_limits (void)
{
  static const TgFlag by_limit[] = { TG_FLAG_RED, TG_FLAG_AMBER, TG_FLAG_GREEN };
  static const TgFlag expected[] = { TG_FLAG_RED, TG_FLAG_AMBER, TG_FLAG_INSUFFICIENT };
  g_auto (Card) card = card_new (3);

  for (guint site = 0; site < 3; site++)
    {
      add_subject (&card, site, TG_INDICATOR_ENTRY_LAG, 30 - 10 * site, 1);
      get_score (&card, site, TG_INDICATOR_ENTRY_LAG)->flags[TG_GAUGE_ABSOLUTE] = by_limit[site];
    }
  judge (&card, NULL);
  for (guint site = 0; site < 3; site++)
    g_assert_cmpint (get_score (&card, site, TG_INDICATOR_ENTRY_LAG)->verdict.flag, ==,
                     expected[site]);
}

static void
test_role_classes (void)
{
  g_auto (Card) card = card_new (32);

  /* Two data managers change much, as they should, and so does one coordinator. */
  for (guint user = 0; user < 32; user++)
    {
      g_array_index (card.groups, TgScoredGroup, user).class =
          user < 2 ? TG_ROLE_DATA_MANAGER : TG_ROLE_COORDINATOR;
      add_site (&card, user, TG_INDICATOR_CHANGE_RATE, 9, user < 3 ? 60 : 3, 100);
    }
  judge (&card, NULL);
  for (guint user = 0; user < 32; user++)
    g_assert_cmpint (get_score (&card, user, TG_INDICATOR_CHANGE_RATE)->verdict.flag, ==,
                     user == 2 ? TG_FLAG_RED : TG_FLAG_GREEN);
  g_assert_cmpfloat (get_score (&card, 2, TG_INDICATOR_CHANGE_RATE)->verdict.peers, ==, 0.03);
}

/* With a mean of 1. */
static double
draw_factor (GRand *random, double spread)
{
  return exp (spread * draw_normal (random) - spread * spread / 2);
}

static double
draw_count (GRand *random, double mean)
{
  double term = exp (-mean), rest = g_rand_double (random), count = 0;

  while ((rest -= term) > 0 && term > 0)
    term *= mean / ++count;
  return count;
}

static void
add_lag (Card *self, guint site, TgIndicatorId id, double mean, double count, GRand *random)
{
  if (count > 0)
    add_subject (self, site, id, round (count * mean * draw_factor (random, 0.8 / sqrt (count))),
                 count);
}

/* Sites have from 2 to about 50 subjects, and are more or less far on. Their lags differ about
 * fivefold. Each rate varies between them by @spread, on the scale of logarithms. */
static void
simulate_site (Card *self, guint site, double spread, gboolean changes_thrice, GRand *random)
{
  const double size =
      fmax (changes_thrice ? TG_FEWEST_SUBJECTS : 2, 15 * draw_factor (random, 0.6));
  const double pace = draw_factor (random, 0.3);
  const double lag = 4 * draw_factor (random, 0.4), wait = 20 * draw_factor (random, 0.4);
  const double changes = 0.03 * (changes_thrice ? 3 : draw_factor (random, spread));
  const double queries = 0.015 * draw_factor (random, spread);
  const double verified = 0.2 * draw_factor (random, spread);
  const double events = 0.01 * draw_factor (random, spread);
  const double late = 0.06 * draw_factor (random, spread);

  for (guint i = 0; i < (guint) size; i++)
    {
      const double visits = 1 + draw_count (random, 5 * pace), fields = 25 * visits;
      const double own = changes * draw_factor (random, 0.3);
      const double n_critical = draw_count (random, 2 * visits * own);
      const double n_deleted = draw_count (random, visits * own);
      const double n_changed = n_critical + n_deleted + draw_count (random, 22 * visits * own);
      const double n_queries = draw_count (random, fields * queries * draw_factor (random, 0.3));

      add_subject (self, site, TG_INDICATOR_CHANGE_RATE, MIN (n_changed, fields), fields);
      add_subject (self, site, TG_INDICATOR_CRITICAL_CHANGE_RATE, MIN (n_critical, 2 * visits),
                   2 * visits);
      add_subject (self, site, TG_INDICATOR_DELETION_RATE, n_deleted, fields);
      add_subject (self, site, TG_INDICATOR_QUERY_RATE, n_queries, fields);
      add_subject (self, site, TG_INDICATOR_SDV_RATE,
                   fmin (fields, round (fields * verified * draw_factor (random, 0.5))), fields);
      add_subject (self, site, TG_INDICATOR_AE_RATE,
                   draw_count (random, 28 * visits * events * draw_factor (random, 0.6)),
                   28 * visits);
      add_subject (self, site, TG_INDICATOR_WINDOW_RATE,
                   fmin (visits, draw_count (random, visits * late)), visits);
      add_lag (self, site, TG_INDICATOR_ENTRY_LAG, lag, visits, random);
      add_lag (self, site, TG_INDICATOR_CHANGE_LAG, wait, n_changed, random);
      add_lag (self, site, TG_INDICATOR_QUERY_AGE, 2 * lag, n_queries, random);
      add_lag (self, site, TG_INDICATOR_SIGNATURE_LAG, 1.5 * wait, 4 * visits, random);
    }
}

static Card
simulate (guint32 seed, guint n_sites, double spread, gboolean first_changes_thrice)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  Card card = card_new (n_sites);

  for (guint site = 0; site < n_sites; site++)
    simulate_site (&card, site, spread, first_changes_thrice && site == 0, random);
  judge (&card, NULL);
  return card;
}

static TgFlag
get_worst (const Card *card, guint site)
{
  TgFlag worst = TG_FLAG_UNSET;

  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    worst = MAX (worst, get_score (card, site, id)->verdict.flag);
  return worst;
}

static void
test_honest_sites (gconstpointer size)
{
  const guint n_sites = GPOINTER_TO_UINT (size), n_judged = 2400;

  for (guint tenths = 2; tenths <= 4; tenths += 2)
    {
      guint by_flag[TG_FLAG_RED + 1] = { 0 };

      for (guint32 seed = 0; seed < n_judged / n_sites; seed++)
        {
          g_auto (Card) card = simulate (1000 * n_sites + seed, n_sites, tenths / 10.0, FALSE);

          for (guint site = 0; site < n_sites; site++)
            by_flag[get_worst (&card, site)]++;
        }
      g_test_message ("%u sites, spread 0.%u: %.2f%% red and %.2f%% amber", n_sites, tenths,
                      100.0 * by_flag[TG_FLAG_RED] / n_judged,
                      100.0 * by_flag[TG_FLAG_AMBER] / n_judged);
      g_assert_cmpuint (by_flag[TG_FLAG_RED], <=, n_judged / 50);
      g_assert_cmpuint (by_flag[TG_FLAG_GREEN], >=, n_judged * 4 / 5);
    }
}

/* The share of studies in which the site is red, where it has ten subjects or more and where not.
 */
static void
measure_power (double spread, guint n_studies, TgRatio *large, TgRatio *small)
{
  *large = *small = (TgRatio){ 0, 0 };
  for (guint32 seed = 0; seed < n_studies; seed++)
    {
      g_auto (Card) card = simulate (seed, 30, spread, TRUE);
      TgRatio *tally =
          g_array_index (card.parts[TG_INDICATOR_CHANGE_RATE], TgPart, 9).group > 0 ? small : large;

      *tally = (TgRatio){ tally->y + (get_worst (&card, 0) == TG_FLAG_RED), tally->n + 1 };
    }
  g_test_message ("Spread %.1f: red in %.0f of %.0f studies; under ten subjects, in %.0f of %.0f",
                  spread, large->y, large->n, small->y, small->n);
}

static void
test_thrice_the_changes (void)
{
  TgRatio large, small;

  measure_power (0.2, 500, &large, &small);
  g_assert_cmpfloat (large.y / large.n, >=, 0.95);
  g_assert_cmpfloat (small.y / small.n, >=, 0.9);
  measure_power (0.3, 200, &large, &small);
  g_assert_cmpfloat (large.y / large.n, >=, 0.85);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/verdicts/rules", test_rules);
  g_test_add_func ("/verdicts/occurrences", test_occurrences);
  g_test_add_func ("/verdicts/limits", test_limits);
  g_test_add_func ("/verdicts/role-classes", test_role_classes);
  g_test_add_data_func ("/verdicts/honest/8", GUINT_TO_POINTER (8), test_honest_sites);
  g_test_add_data_func ("/verdicts/honest/30", GUINT_TO_POINTER (30), test_honest_sites);
  g_test_add_data_func ("/verdicts/honest/200", GUINT_TO_POINTER (200), test_honest_sites);
  g_test_add_func ("/verdicts/thrice-the-changes", test_thrice_the_changes);
  return g_test_run ();
}
