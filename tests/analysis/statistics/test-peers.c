#include "analysis/statistics/tg-many-tests.h"
#include "analysis/statistics/tg-peers.h"
#include "support/tg-test.h"

#include <math.h>

#define N_GROUPS 10

/* Each has a variance of 1 within. */
static void
make_groups (TgMoments *groups, const double *means)
{
  for (guint i = 0; i < N_GROUPS; i++)
    groups[i] = (TgMoments){ 5 + 3 * i, means[i], 4 + 3 * i };
}

static const double honest[N_GROUPS] = { 0.9, -0.4, 0.3, -0.7, 0.1, 0.5, -0.2, 0, 0.6, -0.5 };

/* The manual's formulas, written out with no running sums. */
static double
compute_t (const TgMoments *groups, guint own)
{
  double n = 0, n_squared = 0, grand = 0, squares = 0, weights = 0, mean = 0, between;

  for (guint i = 0; i < N_GROUPS; i++)
    {
      n += i != own ? groups[i].count : 0;
      n_squared += i != own ? groups[i].count * groups[i].count : 0;
      grand += i != own ? groups[i].count * groups[i].mean : 0;
    }
  for (guint i = 0; i < N_GROUPS; i++)
    squares += i != own ? groups[i].count * pow (groups[i].mean - grand / n, 2) : 0;
  between = MAX (0, (squares - (N_GROUPS - 2)) / (n - n_squared / n));
  for (guint i = 0; i < N_GROUPS; i++)
    {
      weights += i != own ? 1 / (between + 1 / groups[i].count) : 0;
      mean += i != own ? groups[i].mean / (between + 1 / groups[i].count) : 0;
    }
  return (groups[own].mean - mean / weights) / sqrt (between + 1 / groups[own].count + 1 / weights);
}

static void
test_formulas (void)
{
  TgMoments groups[N_GROUPS];
  TgPeerComparison either[N_GROUPS], high[N_GROUPS];

  make_groups (groups, honest);
  g_assert_true (tg_peers_compare (groups, N_GROUPS, TG_WORRY_EITHER, either));
  g_assert_true (tg_peers_compare (groups, N_GROUPS, TG_WORRY_HIGH, high));
  for (guint i = 0; i < N_GROUPS; i++)
    {
      const double half = exp (either[i].log_p) / 2;

      g_assert_cmpfloat_with_epsilon (either[i].t, compute_t (groups, i), 1e-9);
      g_assert_cmpfloat_with_epsilon (exp (high[i].log_p), high[i].t > 0 ? half : 1 - half, 1e-9);
    }
}

static void
test_two_do_not_hide_each_other (void)
{
  TgMoments groups[N_GROUPS];
  TgPeerComparison compared[N_GROUPS];

  make_groups (groups, honest);
  groups[8].mean = groups[9].mean = 6;
  tg_peers_compare (groups, N_GROUPS, TG_WORRY_HIGH, compared);
  g_assert_cmpfloat (compute_t (groups, 9), <, 2.5);
  g_assert_cmpfloat (compared[8].t, >, 10);
  g_assert_cmpfloat (compared[9].t, >, 10);
}

static void
test_one_odd_subject (void)
{
  TgMoments groups[200];
  TgPeerComparison compared[G_N_ELEMENTS (groups)];

  for (gsize i = 0; i < G_N_ELEMENTS (groups); i++)
    groups[i] = (TgMoments){ 20, 0, 0.01 };
  groups[0] = (TgMoments){ 4, 0, 0 };
  tg_moments_add (&groups[0], 100);
  tg_peers_compare (groups, G_N_ELEMENTS (groups), TG_WORRY_HIGH, compared);
  g_assert_cmpfloat_with_epsilon (compared[0].t, 2, 0.01);
}

/* Where the peers happen to agree, a very large group is still allowed to differ a little. */
static void
test_unseen_variation (void)
{
  TgMoments groups[N_GROUPS];
  TgPeerComparison compared[N_GROUPS];

  make_groups (groups, (const double[N_GROUPS]){ 0 });
  groups[0] = (TgMoments){ 2000, 0.35, 1999 };
  tg_peers_compare (groups, N_GROUPS, TG_WORRY_HIGH, compared);
  g_assert_cmpfloat (exp (compared[0].log_p), <, 0.01);
  tg_peers_compare_shaped (groups, N_GROUPS, TG_WORRY_HIGH, (TgPeerShape){ .least_errors = 1.5 },
                           compared);
  g_assert_cmpfloat (exp (compared[0].log_p), >, 0.05);
}

static double
compare_first (TgWorry worry, TgPeerShape shape, double mean)
{
  TgMoments groups[N_GROUPS];
  TgPeerComparison compared[N_GROUPS];

  make_groups (groups, (const double[N_GROUPS]){ mean });
  tg_peers_compare_shaped (groups, N_GROUPS, worry, shape, compared);
  return exp (compared[0].log_p);
}

static void
test_shapes (void)
{
  const TgPeerShape plain = { 0 }, skewed = { .skewness = 2 };
  const double p = compare_first (TG_WORRY_HIGH, plain, 2);

  /* Five subjects' error is mostly chance, which is known better than nine peers could tell. */
  g_assert_cmpfloat (p, <, exp (tg_test_student (4.1, N_GROUPS - 2)) / 4);
  g_assert_cmpfloat (compare_first (TG_WORRY_HIGH, skewed, 2), >, 5 * p);
  g_assert_cmpfloat_with_epsilon (compare_first (TG_WORRY_LOW, skewed, -2), p, 1e-12);
  g_assert_cmpfloat (compare_first (TG_WORRY_HIGH, (TgPeerShape){ .least_spread = 1 }, 2), >, 0.03);
}

static void
test_too_little (void)
{
  TgMoments groups[N_GROUPS];
  TgPeerComparison compared[N_GROUPS];

  make_groups (groups, honest);
  g_assert_false (tg_peers_compare (groups, TG_FEWEST_GROUPS - 1, TG_WORRY_HIGH, compared));
  g_assert_true (tg_peers_compare (groups, TG_FEWEST_GROUPS, TG_WORRY_HIGH, compared));
  groups[0].count = TG_FEWEST_SUBJECTS - 1;
  g_assert_true (tg_peers_compare (groups, N_GROUPS, TG_WORRY_HIGH, compared));
  g_assert_true (isnan (compared[0].log_p) && !isnan (compared[1].log_p));
  for (guint i = 0; i < N_GROUPS; i++)
    groups[i].squares = 0;
  g_assert_false (tg_peers_compare (groups, N_GROUPS, TG_WORRY_HIGH, compared));
}

static void
test_distributions (void)
{
  g_assert_cmpfloat_with_epsilon (tg_normal_get_quantile (0.975), 1.959963985, 1e-8);
  g_assert_cmpfloat_with_epsilon (tg_normal_get_quantile (1e-7), -5.199337582, 1e-8);
  g_assert_cmpfloat_with_epsilon (tg_normal_get_quantile (0.5), 0, 1e-8);
  g_assert_cmpfloat_with_epsilon (exp (tg_test_student (2.228138852, 10)), 0.05, 1e-8);
  g_assert_cmpfloat_with_epsilon (exp (tg_test_student (-1, 1)), 0.5, 1e-12);
}

static void
test_many_tests (void)
{
  double log_ps[] = { log (0.04), NAN, log (0.01), log (0.5), log (0.011) };
  double qs[G_N_ELEMENTS (log_ps)];

  tg_control_discoveries (log_ps, G_N_ELEMENTS (log_ps), qs);
  g_assert_cmpfloat_with_epsilon (qs[0], 0.04 * 4 / 3, 1e-12);
  g_assert_true (isnan (qs[1]));
  g_assert_cmpfloat_with_epsilon (qs[2], 0.022, 1e-12);
  g_assert_cmpfloat_with_epsilon (qs[3], 0.5, 1e-12);
  g_assert_cmpfloat_with_epsilon (exp (tg_combine_simes (log_ps, 5)), 0.022, 1e-12);
  g_assert_true (isnan (tg_combine_simes (log_ps, 0)));
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/peers/formulas", test_formulas);
  g_test_add_func ("/peers/two-do-not-hide-each-other", test_two_do_not_hide_each_other);
  g_test_add_func ("/peers/one-odd-subject", test_one_odd_subject);
  g_test_add_func ("/peers/unseen-variation", test_unseen_variation);
  g_test_add_func ("/peers/shapes", test_shapes);
  g_test_add_func ("/peers/too-little", test_too_little);
  g_test_add_func ("/peers/distributions", test_distributions);
  g_test_add_func ("/peers/many-tests", test_many_tests);
  return g_test_run ();
}
