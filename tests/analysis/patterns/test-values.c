#include "analysis/patterns/simulated-trial.h"
#include "analysis/patterns/tg-panel-reading.h"
#include "import/import-support.h"

#include <math.h>

static TgPatterns *
judge_trail (const TgTrail *trail, const char *plan_text, TgColumn by)
{
  g_autoptr (TgPlan) plan = tg_plan_parse (plan_text, "plan.ini", NULL);
  g_autoptr (TgStudy) study = tg_study_new (trail, plan);

  return tg_patterns_new (study, by);
}

/* NULL where they are absent. */
static TgPatterns *
judge_samples (const char *const *names)
{
  g_autoptr (TgTrail) trail = NULL;

  for (; *names != NULL; names++)
    {
      g_autoptr (GBytes) bytes = import_load_sample (*names);
      g_autoptr (TgTrail) base = g_steal_pointer (&trail);

      if (bytes == NULL)
        return NULL;
      trail = import_try_read (*names, base, bytes, NULL, NULL);
    }
  return judge_trail (trail, NULL, TG_COLUMN_SITE);
}

/* "KEY FLAG TEST: SENTENCE" for the group at that rank. */
static char *
describe_rank (const TgPatterns *patterns, guint rank)
{
  g_autoptr (GArray) ranking = tg_patterns_dup_ranking (patterns, TG_FAMILY_VALUES);
  const guint group = g_array_index (ranking, guint, rank);
  const TgSignal *signal = tg_patterns_get_signal (patterns, TG_FAMILY_VALUES, group);
  g_autoptr (TgMessage) sentence = tg_patterns_describe_signal (patterns, signal);

  return g_strdup_printf (
      "%s %s %s: %s", tg_cohort_get_group (tg_patterns_get_cohort (patterns), group)->key,
      tg_flag_get_name (signal->flag), signal->column->test->id, tg_message_get_text (sentence));
}

static void
assert_rank (const TgPatterns *patterns, guint rank, const char *part)
{
  g_autofree char *text = describe_rank (patterns, rank);

  tg_assert_contains (text, part);
}

static void
test_pilot (void)
{
  g_autoptr (TgPatterns) patterns = judge_samples ((const char *const[]){
      "pilot/dm.csv", "pilot/sv.csv", "pilot/vs.csv", "pilot/ae.csv", NULL });

  if (patterns != NULL)
    assert_rank (patterns, 0, "710 red repeats: Temperature is 98.4 or 98.6 in 322 of 324 values");
}

static void
test_psi (void)
{
  g_autoptr (TgPatterns) patterns = judge_samples ((const char *const[]){ "psi-advs.csv", NULL });

  if (patterns == NULL)
    return;
  assert_rank (patterns, 0, "SITE03 red");
  assert_rank (patterns, 1, " green ");
}

static guint
find_largest (const TgCohort *cohort)
{
  guint largest = 0;

  for (guint group = 0; group < cohort->groups->len; group++)
    if (tg_cohort_get_group (cohort, group)->units->len
        > tg_cohort_get_group (cohort, largest)->units->len)
      largest = group;
  return largest;
}

static void
test_each_alteration (void)
{
  static const char *const finders[N_ALTERATIONS] = {
    NULL,
    "rounding",
    "repeats",
    "twins",
    "spread-between",
    "spread-between",
    "spread-within",
    "correlation",
    "adverse-events",
  };
  g_autoptr (TgStudy) study = simulate_trial (1, 20);
  g_autoptr (TgCohort) cohort = tg_cohort_new (study, TG_COLUMN_SITE);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  const guint site = find_largest (cohort);

  for (Alteration alteration = ALTER_ROUND; alteration < N_ALTERATIONS; alteration++)
    {
      g_autoptr (TgPatterns) patterns = judge_altered (cohort, site, alteration, NULL, random);
      const TgSignal *signal =
          tg_patterns_get_test_signal (patterns, find_pattern_test (finders[alteration]), site);

      g_test_message ("%s", alteration_names[alteration]);
      g_assert_cmpfloat (signal->score, >, alteration == ALTER_HALVE_EVENTS ? -log10 (0.05) : 3);
    }
}

static void
test_honest_sites (void)
{
  guint n_judged = 0, n_red = 0;

  for (guint32 seed = 100; seed < 110; seed++)
    {
      g_autoptr (TgStudy) study = simulate_trial (seed, 30);
      g_autoptr (TgPatterns) patterns = tg_patterns_new (study, TG_COLUMN_SITE);

      for (guint site = 0; site < 30; site++)
        {
          n_judged += tg_patterns_get_signal (patterns, TG_FAMILY_VALUES, site)->column != NULL;
          n_red += tg_patterns_get_signal (patterns, TG_FAMILY_VALUES, site)->flag == TG_FLAG_RED;
        }
    }
  g_assert_cmpuint (n_judged, ==, 300);
  g_assert_cmpuint (n_red, <=, 3);
}

/* Site S3 rounds its pulses. S5 weighs in pounds, and S1 has kit numbers of its own. */
static TgTrail *
make_trail (guint n_sites)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (GString) text =
      g_string_new ("timestamp,site,subject,visit,form,item,type,new_value,unit,user\n");

  for (guint subject = 0; subject < n_sites * 8; subject++)
    for (guint visit = 0; visit < 5; visit++)
      {
        const guint site = subject / 8;
        const double weight = 75 + 8 * draw_normal (random), pulse = 75 + 9 * draw_normal (random);
        g_autofree char *place =
            g_strdup_printf ("2024-0%u-01T09:00:00Z,S%u,P%u,%s%u,VS", visit + 1, site, subject,
                             visit < 4 ? "V" : "UNSCHED", visit);

        g_string_append_printf (text, "%s,PULSE,ITEM_VALUE_ENTERED,%.0f,,u%u\n", place,
                                site == 3 ? 5 * rint (pulse / 5) : pulse, site);
        g_string_append_printf (text, "%s,WEIGHT,ITEM_VALUE_ENTERED,\"%.0f,%u\",%s,u%u\n", place,
                                weight * (site == 5 ? 2.2 : 1), g_rand_int (random) % 10,
                                site == 5 ? "lb" : "kg", site);
        g_string_append_printf (text, "%s,KIT_NO,ITEM_VALUE_ENTERED,%u,,u%u\n", place,
                                subject * 10 + visit + (site == 1) * 9000, site);
      }
  return import_read_text ("trail.csv", text->str);
}

static char *
list_items (const TgPatterns *patterns)
{
  const TgPanel *panel = tg_patterns_get_panel (patterns);
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < panel->items->len; i++)
    g_string_append_printf (text, "%s %u;", tg_panel_get_item (panel, i)->key,
                            tg_panel_get_item (panel, i)->readings->len);
  return g_string_free (text, FALSE);
}

static void
test_values_of_a_trail (void)
{
  g_autoptr (TgTrail) trail = make_trail (10);
  g_autoptr (TgPatterns) sites = judge_trail (trail, NULL, TG_COLUMN_SITE);
  g_autoptr (TgPatterns) users = judge_trail (trail, NULL, TG_COLUMN_USER);

  assert_listing (list_items (sites), "PULSE 320;WEIGHT 288;");
  assert_rank (sites, 0, "S3 red rounding: PULSE ends in 0 or 5 in 32 of 32 values");
  assert_rank (sites, 1, " green ");
  assert_rank (users, 0, "u3 red rounding");
  g_assert_cmpuint (tg_patterns_get_columns (sites, find_pattern_test ("twins"))->len, ==, 0);
}

static void
test_blinded_items (void)
{
  g_autoptr (TgTrail) trail = make_trail (10);
  g_autoptr (TgPatterns) patterns =
      judge_trail (trail, "[items]\nblinded = VS.PULSE\n", TG_COLUMN_SITE);
  g_autoptr (TgStudy) simulated = simulate_trial (1, 6);
  g_autoptr (TgPatterns) of_datasets = judge_trail (
      simulated->trail, "[items]\nblinded = VS.*BP;PULSE\nderived = TEMP\n", TG_COLUMN_SITE);
  g_autofree char *items = list_items (of_datasets);

  assert_listing (list_items (patterns), "WEIGHT 288;");
  g_assert_true (g_regex_match_simple ("^AGE \\d+;WEIGHT \\d+;$", items, 0, 0));
}

static void
test_too_few_sites (void)
{
  g_autoptr (TgTrail) trail = make_trail (4);
  g_autoptr (TgPatterns) patterns = judge_trail (trail, NULL, TG_COLUMN_SITE);

  tg_assert_contains (tg_patterns_get_lack (patterns, TG_FAMILY_VALUES), "five sites");
  g_assert_cmpint (tg_patterns_get_signal (patterns, TG_FAMILY_VALUES, 3)->flag, ==,
                   TG_FLAG_INSUFFICIENT);
}

static void
test_measurements (void)
{
  static const char *const others[] = { "", "20240131", "1,234", "<5", "0x10", "inf", NULL };

  g_assert_cmpfloat (tg_measurement_read (" 36,5 "), ==, 36.5);
  g_assert_cmpfloat (tg_measurement_read ("0,125"), ==, 0.125);
  g_assert_cmpfloat (tg_measurement_read ("097.5"), ==, 97.5);
  g_assert_cmpfloat (tg_measurement_read ("-2"), ==, -2);
  for (gsize i = 0; i < G_N_ELEMENTS (others); i++)
    g_assert_true (isnan (tg_measurement_read (others[i])));
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/patterns/pilot", test_pilot);
  g_test_add_func ("/patterns/psi", test_psi);
  g_test_add_func ("/patterns/each-alteration", test_each_alteration);
  g_test_add_func ("/patterns/honest-sites", test_honest_sites);
  g_test_add_func ("/patterns/values-of-a-trail", test_values_of_a_trail);
  g_test_add_func ("/patterns/blinded-items", test_blinded_items);
  g_test_add_func ("/patterns/too-few-sites", test_too_few_sites);
  g_test_add_func ("/patterns/measurements", test_measurements);
  return g_test_run ();
}
