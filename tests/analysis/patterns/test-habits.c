#include "analysis/patterns/simulated-trail.h"
#include "analysis/patterns/simulated-trial.h"
#include "support/tg-test.h"

static void
test_each_habit (void)
{
  for (Habit habit = HABIT_NONE + 1; habit < N_HABITS; habit++)
    {
      g_autoptr (TgStudy) study = simulate_trail (3, 30, habit);
      g_autoptr (TgPatterns) patterns = tg_patterns_new (study, TG_COLUMN_SITE);
      const TgSignal *signal = tg_patterns_get_signal (
          patterns, TG_FAMILY_TRAIL, find_habit_site (tg_patterns_get_cohort (patterns)));
      g_autoptr (TgMessage) sentence = tg_patterns_describe_signal (patterns, signal);

      g_test_message ("%s: %s", habit_names[habit].name, tg_message_get_text (sentence));
      g_assert_cmpstr (signal->column->test->id, ==, habit_names[habit].test);
      g_assert_cmpstr (tg_flag_get_name (signal->flag), ==, "red");
    }
}

static void
test_honest_trail (void)
{
  g_autoptr (TgStudy) study = simulate_trail (2, 60, HABIT_NONE);
  g_autoptr (TgPatterns) patterns = tg_patterns_new (study, TG_COLUMN_SITE);

  for (guint test = 0; test < tg_pattern_tests_get_count (); test++)
    if (tg_pattern_tests_get (test)->family == TG_FAMILY_TRAIL)
      g_assert_cmpuint (tg_patterns_get_columns (patterns, test)->len, >, 0);
  for (guint site = 0; site < 60; site++)
    g_assert_cmpint (tg_patterns_get_signal (patterns, TG_FAMILY_TRAIL, site)->flag, !=,
                     TG_FLAG_RED);
}

static void
test_quirks (void)
{
  for (Quirk quirk = QUIRK_NONE + 1; quirk < N_QUIRKS; quirk++)
    {
      g_autoptr (TgStudy) study = simulate_quirky_trail (1, 24, HABIT_NONE, quirk);
      const TgPatterns *patterns = tg_study_get_patterns (study, TG_COLUMN_SITE);

      g_test_message ("%s", quirk_names[quirk]);
      for (TgPatternFamily family = 0; family < TG_N_FAMILIES; family++)
        {
          g_assert_null (tg_patterns_get_lack (patterns, family));
          for (guint site = 0; site < 24; site++)
            g_assert_cmpint (tg_patterns_get_signal (patterns, family, site)->flag, !=,
                             TG_FLAG_RED);
        }
    }
}

static void
test_users (void)
{
  g_autoptr (TgStudy) study = simulate_trail (3, 20, HABIT_FAST_ENTRY);
  g_autoptr (TgPatterns) patterns = tg_patterns_new (study, TG_COLUMN_USER);
  g_autoptr (GArray) ranking = tg_patterns_dup_ranking (patterns, TG_FAMILY_TRAIL);
  const guint first = g_array_index (ranking, guint, 0);

  g_assert_cmpstr (tg_cohort_get_group (tg_patterns_get_cohort (patterns), first)->key, ==, "u0");
  g_assert_cmpuint (
      tg_patterns_get_columns (patterns, find_pattern_test ("diaries-back-to-back"))->len, ==, 0);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/patterns/each-habit", test_each_habit);
  g_test_add_func ("/patterns/honest-trail", test_honest_trail);
  g_test_add_func ("/patterns/quirks", test_quirks);
  g_test_add_func ("/patterns/users", test_users);
  return g_test_run ();
}
