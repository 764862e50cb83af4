#include "analysis/patterns/tg-pattern-run.h"

static const TgPatternTest *const tests[] = {
  &tg_mean_test,         &tg_spread_between_test, &tg_spread_within_test, &tg_rounding_test,
  &tg_repeats_test,      &tg_correlation_test,    &tg_twins_test,         &tg_adverse_events_test,
  &tg_entry_speed_test,  &tg_reasons_test,        &tg_one_way_test,       &tg_diaries_test,
  &tg_review_speed_test, &tg_schedule_test,
};

static const char *const family_names[TG_N_FAMILIES][2] = {
  { "values", N_ ("Values") },
  { "trail", N_ ("Audit trail") },
};

const char *
tg_pattern_family_get_name (TgPatternFamily family)
{
  return family_names[family][0];
}

const char *
tg_pattern_family_get_label (TgPatternFamily family)
{
  return _ (family_names[family][1]);
}

guint
tg_pattern_tests_get_count (void)
{
  return G_N_ELEMENTS (tests);
}

const TgPatternTest *
tg_pattern_tests_get (guint index)
{
  return tests[index];
}

guint
tg_pattern_test_get_index (const TgPatternTest *self)
{
  guint index = 0;

  while (tests[index] != self)
    index++;
  return index;
}

gboolean
tg_pattern_test_is_off (const TgPatternTest *self, const TgPlan *plan)
{
  g_autofree char *section = g_strconcat (TG_PATTERN_CHECK_PREFIX, self->id, NULL);

  return tg_plan_get (plan, section, "off") != NULL;
}
