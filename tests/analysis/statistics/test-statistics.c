/* Scores and flags against published values, gsm's results and plain enumeration. */
#include "analysis/indicators/tg-scorecard.h"
#include "support/tg-test.h"

#include <math.h>

#define AGREEMENT 1e-9

/* A GStrv for each line after the heading; NULL if the file is absent. Commas inside quotes, which
 * part only thresholds, become semicolons. */
static GPtrArray *
read_table (const char *name)
{
  g_autofree char *relative = g_build_filename ("kri", name, NULL);
  g_autofree char *path = tg_test_shared_path (relative);
  g_autofree char *text = NULL;
  g_autoptr (GString) plain = g_string_new (NULL);
  gboolean is_quoted = FALSE;
  GPtrArray *rows;

  if (path == NULL)
    return NULL;
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  for (const char *at = text; *at != '\0'; at++)
    if (*at == '"')
      is_quoted = !is_quoted;
    else if (*at != '\r')
      g_string_append_c (plain, is_quoted && *at == ',' ? ';' : *at);

  g_auto (GStrv) lines = g_strsplit (g_strchomp (plain->str), "\n", -1);
  rows = g_ptr_array_new_with_free_func ((GDestroyNotify) g_strfreev);
  for (GStrv line = lines + 1; *line != NULL; line++)
    g_ptr_array_add (rows, g_strsplit (*line, ",", -1));
  return rows;
}

static const char *
get_cell (const GPtrArray *table, guint row, guint column)
{
  return ((GStrv) table->pdata[row])[column];
}

static double
get_number (const GPtrArray *table, guint row, guint column)
{
  const char *cell = get_cell (table, row, column);

  return g_str_equal (cell, "NA") ? NAN : g_ascii_strtod (cell, NULL);
}

static TgNorm
judge (TgScore *scores, guint n_scores, TgIndicatorId id, const char *plan_text)
{
  g_autoptr (TgPlan) plan = tg_plan_parse (plan_text, "plan.ini", NULL);

  return tg_scores_judge (scores, n_scores, id, plan);
}

/* One of gsm's tables: columns 2 and 3 are its input, 5 and 6 its score and flag. Returns how many
 * rows were scored. gsm's own rules on too little data vary by metric, and decide which those are.
 */
static guint
check_table (const GPtrArray *table, gboolean is_share, const char *thresholds)
{
  g_autofree TgScore *scores = g_new0 (TgScore, table->len);
  const gboolean is_two_sided = g_str_equal (thresholds, "-3;-2;2;3");
  const TgIndicatorId id = is_share                                ? TG_INDICATOR_CHANGE_RATE
                           : g_str_equal (thresholds, "-2;-1;2;3") ? TG_INDICATOR_AE_RATE
                                                                   : TG_INDICATOR_QUERY_RATE;
  guint n_scored = 0;

  for (guint row = 0; row < table->len; row++)
    scores[row].sum.ratio = (TgRatio){ get_number (table, row, 2), get_number (table, row, 3) };
  judge (scores, table->len, id, "[scorecard]\nmethod=funnel\nleast_denominator=1\n");
  for (guint row = 0; row < table->len; row++)
    if (!isnan (get_number (table, row, 5)))
      {
        const TgFlag flag =
            is_two_sided ? tg_cuts_judge (&(TgCuts){ -3, -2, 2, 3 }, scores[row].funnel_score)
                         : scores[row].flags[TG_GAUGE_RELATIVE];

        g_assert_cmpfloat_with_epsilon (scores[row].funnel_score, get_number (table, row, 5),
                                        AGREEMENT);
        g_assert_cmpint (flag - TG_FLAG_GREEN, ==, (int) fabs (get_number (table, row, 6)));
        n_scored++;
      }
  return n_scored;
}

static void
check_results (const char *results_name, const char *metrics_name, guint *n_tables, guint *n_scored)
{
  g_autoptr (GPtrArray) results = read_table (results_name);
  g_autoptr (GPtrArray) metrics = read_table (metrics_name);
  g_autoptr (GHashTable) dates = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint row = 0; results != NULL && row < results->len; row++)
    g_hash_table_add (dates, (gpointer) get_cell (results, row, 8));

  g_autoptr (GList) date_list = g_hash_table_get_keys (dates);
  for (const GList *date = date_list; date != NULL; date = date->next)
    for (guint metric = 0; metric < metrics->len; metric++)
      {
        g_autoptr (GPtrArray) table = g_ptr_array_new ();

        if (!g_str_equal (get_cell (metrics, metric, 7), "Normal Approximation"))
          continue;
        for (guint row = 0; row < results->len; row++)
          if (g_str_has_suffix (get_cell (results, row, 7), get_cell (metrics, metric, 1))
              && g_str_equal (get_cell (results, row, 8), date->data))
            g_ptr_array_add (table, results->pdata[row]);
        *n_tables += table->len > 0;
        *n_scored += check_table (table, g_str_equal (get_cell (metrics, metric, 8), "binary"),
                                  get_cell (metrics, metric, 10));
      }
}

static void
test_gsm_results (void)
{
  guint n_tables = 0;
  guint n_scored = 0;

  check_results ("reportingResults.csv", "reportingMetrics.csv", &n_tables, &n_scored);
  check_results ("reportingResults_country.csv", "reportingMetrics_country.csv", &n_tables,
                 &n_scored);
  if (g_test_failed ())
    return;
  g_assert_cmpuint (n_tables, ==, 72);
  g_assert_cmpuint (n_scored, ==, 2592);
}

static void
test_gsm_summary (void)
{
  g_autoptr (GPtrArray) table = read_table ("analyticsSummary.csv");

  if (table == NULL)
    return;
  g_assert_cmpuint (check_table (table, FALSE, "-2;-1;2;3"), ==, 125);

  /* Here gsm's rule on too little data is our default. */
  g_autofree TgScore *scores = g_new0 (TgScore, table->len);
  for (guint row = 0; row < table->len; row++)
    scores[row].sum.ratio = (TgRatio){ get_number (table, row, 2), get_number (table, row, 3) };
  g_assert_cmpint (judge (scores, table->len, TG_INDICATOR_AE_RATE, NULL).method, ==,
                   TG_METHOD_FUNNEL);
  for (guint row = 0; row < table->len; row++)
    g_assert_cmpint (scores[row].flags[TG_GAUGE_RELATIVE] == TG_FLAG_INSUFFICIENT, ==,
                     !!isnan (get_number (table, row, 5)));
}

static void
test_fisher_reference (void)
{
  g_autoptr (GPtrArray) table = read_table ("derived_reference.csv");

  for (guint row = 0; table != NULL && row < table->len; row++)
    {
      const TgRatio own = { get_number (table, row, 2), get_number (table, row, 3) };
      TgRatio others = { 0, 0 };

      for (guint other = 0; other < table->len; other++)
        if (other != row && g_str_equal (get_cell (table, other, 0), get_cell (table, row, 0)))
          others = (TgRatio){ others.y + get_number (table, other, 2),
                              others.n + get_number (table, other, 3) };
      g_assert_cmpfloat_with_epsilon (tg_test_fisher (own, others),
                                      log (get_number (table, row, 11)), AGREEMENT);
    }
}

static double
choose (int n, int k)
{
  return k < 0 || k > n ? 0 : k == 0 ? 1 : choose (n - 1, k - 1) * n / k;
}

static double
get_mass (gboolean is_binomial, int x, int drawn, int own, int other)
{
  const double share = (double) own / (own + other);

  return is_binomial ? choose (drawn, x) * pow (share, x) * pow (1 - share, drawn - x)
                     : choose (own, x) * choose (other, drawn - x) / choose (own + other, drawn);
}

static void
test_exact_by_enumeration (void)
{
  for (int code = 0; code < 2 * 7 * 7 * 8 * 8; code++)
    {
      const gboolean is_binomial = code % 2;
      const int own = code / 2 % 7 + 1, other = code / 14 % 7 + 1;
      const int x = code / 98 % 8, drawn = x + code / 784;
      const double seen = get_mass (is_binomial, x, drawn, own, other);
      double p = 0;

      for (int i = 0; i <= drawn; i++)
        if (get_mass (is_binomial, i, drawn, own, other) <= seen * (1 + 1e-7))
          p += get_mass (is_binomial, i, drawn, own, other);
      if (seen > 0)
        g_assert_cmpfloat_with_epsilon ((is_binomial ? tg_test_poisson : tg_test_fisher) (
                                            (TgRatio){ x, own }, (TgRatio){ drawn - x, other }),
                                        log (p), AGREEMENT);
    }

  /* Far too small for a double: 1 / C(2000, 1000), on both sides. */
  g_assert_cmpfloat_with_epsilon (tg_test_fisher ((TgRatio){ 1000, 1000 }, (TgRatio){ 0, 1000 }),
                                  log (2) + 2 * lgamma (1001) - lgamma (2001), 1e-6);
}

static void
test_welch (void)
{
  /* Student's sleep data, for which R's t.test() gives p = 0.07939. */
  static const double sleep[2][10] = { { 0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2 },
                                       { 1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4 } };
  TgMoments drugs[2] = { 0 };

  for (guint i = 0; i < 20; i++)
    tg_moments_add (&drugs[i / 10], sleep[i / 10][i % 10]);
  g_assert_cmpfloat_with_epsilon (exp (tg_test_welch (drugs[0], drugs[1])), 0.07939, 1e-5);

  /* Two pairs of equal spread have two degrees of freedom, and a closed form. */
  for (int step = -8; step < 12; step++)
    {
      const double t = pow (2, step / 2.0);

      g_assert_cmpfloat_with_epsilon (
          tg_test_welch ((TgMoments){ 2, t, 1 }, (TgMoments){ 2, 0, 1 }),
          log (1 - t / sqrt (2 + t * t)), AGREEMENT);
    }
  g_assert_true (isnan (tg_test_welch ((TgMoments){ 3, 1, 0 }, (TgMoments){ 3, 2, 0 })));
}

static void
test_lag_against_limits_and_peers (void)
{
  /* The gap of 6.2 days is t = 6.965 on two degrees of freedom, where p is 0.02. */
  TgScore scores[] = { { .sum = { { 113, 10 }, { 3, 11.3, 6 * pow (6.2 / 6.9646, 2) } } },
                       { .sum = { { 510, 100 }, { 40, 5.1, 0 } } },
                       { .sum = { { 0, 0 }, { 0, 0, 0 } } } };
  const TgNorm norm = judge (scores, G_N_ELEMENTS (scores), TG_INDICATOR_ENTRY_LAG, NULL);
  const TgCuts *limits = &norm.cuts[TG_GAUGE_ABSOLUTE];

  g_assert_cmpint (scores[0].flags[TG_GAUGE_ABSOLUTE], ==, TG_FLAG_GREEN);
  g_assert_cmpfloat_with_epsilon (pow (10, -scores[0].test_score), 0.02, 1e-5);
  g_assert_cmpint (scores[0].flags[TG_GAUGE_RELATIVE], ==, TG_FLAG_AMBER);

  /* Being quicker than the others is no worry. */
  g_assert_cmpint (scores[1].flags[TG_GAUGE_RELATIVE], ==, TG_FLAG_GREEN);
  g_assert_cmpint (scores[2].flags[TG_GAUGE_RELATIVE], ==, TG_FLAG_INSUFFICIENT);
  g_assert_cmpint (tg_cuts_judge (limits, 14.99), ==, TG_FLAG_GREEN);
  g_assert_cmpint (tg_cuts_judge (limits, 15), ==, TG_FLAG_AMBER);
  g_assert_cmpint (tg_cuts_judge (limits, 25), ==, TG_FLAG_RED);
  g_assert_cmpint (tg_cuts_judge (&norm.cuts[TG_GAUGE_SD], -1), ==, TG_FLAG_GREEN);
  g_assert_cmpint (tg_cuts_judge (&norm.cuts[TG_GAUGE_SD], 2), ==, TG_FLAG_AMBER);
  g_assert_cmpint (tg_cuts_judge (&norm.cuts[TG_GAUGE_SD], -2.01), ==, TG_FLAG_RED);
}

static void
test_few_groups (void)
{
  TgScore scores[] = { { .sum.ratio = { 10, 100 } },
                       { .sum.ratio = { 90, 100 } },
                       { .sum.ratio = { 90, 100 } },
                       { .sum.ratio = { 23, 29 } } };
  TgNorm norm = judge (scores, 4, TG_INDICATOR_SDV_RATE, "[limits]\nsdv-rate=10;90\n");
  g_autofree char *why = tg_norm_explain (&norm);

  g_assert_cmpint (norm.method, ==, TG_METHOD_FISHER);
  tg_assert_contains (why, "With only 4 to compare, an exact test");
  g_assert_cmpint (scores[0].flags[TG_GAUGE_RELATIVE], ==, TG_FLAG_RED);
  g_assert_cmpint (scores[0].flags[TG_GAUGE_ABSOLUTE], ==, TG_FLAG_RED);
  g_assert_cmpint (scores[1].flags[TG_GAUGE_RELATIVE], ==, TG_FLAG_GREEN);
  g_assert_cmpint (scores[1].flags[TG_GAUGE_ABSOLUTE], ==, TG_FLAG_AMBER);
  g_assert_cmpint (scores[3].flags[TG_GAUGE_RELATIVE], ==, TG_FLAG_INSUFFICIENT);
  g_assert_cmpfloat_with_epsilon (norm.funnel.mu, 213.0 / 329, AGREEMENT);

  judge (scores, 4, TG_INDICATOR_SDV_RATE, "[scorecard]\nmethod=funnel\n");
  g_assert_cmpint (scores[0].flags[TG_GAUGE_RELATIVE], ==, TG_FLAG_GREEN);
  g_assert_cmpint (scores[0].flags[TG_GAUGE_ABSOLUTE], ==, TG_FLAG_UNSET);
}

static void
test_risk (void)
{
  TgScore scores[TG_N_INDICATORS] = { 0 };

  scores[TG_INDICATOR_QUERY_AGE].verdict.flag = TG_FLAG_INSUFFICIENT;
  scores[TG_INDICATOR_ENTRY_LAG].verdict.flag = TG_FLAG_RED;
  scores[TG_INDICATOR_AE_RATE].verdict.flag = TG_FLAG_AMBER;
  g_assert_true (isnan (tg_scores_get_risk (scores)));
  scores[TG_INDICATOR_CHANGE_RATE].verdict.flag = TG_FLAG_GREEN;
  scores[TG_INDICATOR_CHANGE_RATE].flags[TG_GAUGE_SD] = TG_FLAG_RED;
  g_assert_cmpfloat (tg_scores_get_risk (scores), ==, 100.0 * (2 + 2 + 0) / (2 + 4 + 2));
}

static void
test_selected_median (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);

  for (guint trial = 0; trial < 600; trial++)
    {
      const guint count = 1 + trial % 40;
      double sorted[40];
      float selected[40];

      for (guint i = 0; i < count; i++)
        sorted[i] = selected[i] = (float) g_rand_int_range (random, 0, trial % 3 == 0 ? 3 : 1000);
      g_assert_cmpfloat (tg_select_median (selected, count), ==,
                         tg_sort_for_median (sorted, count));
    }
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/statistics/funnel/gsm-results", test_gsm_results);
  g_test_add_func ("/statistics/funnel/gsm-summary", test_gsm_summary);
  g_test_add_func ("/statistics/exact/fisher-reference", test_fisher_reference);
  g_test_add_func ("/statistics/exact/enumeration", test_exact_by_enumeration);
  g_test_add_func ("/statistics/welch", test_welch);
  g_test_add_func ("/statistics/flags/lag", test_lag_against_limits_and_peers);
  g_test_add_func ("/statistics/flags/few-groups", test_few_groups);
  g_test_add_func ("/statistics/selected-median", test_selected_median);
  g_test_add_func ("/statistics/risk", test_risk);
  return g_test_run ();
}
