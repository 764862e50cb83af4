/* Gives the plan the keys that the analysis defines: those of the checks and of the indicators. */
#include "analysis/checks/tg-check.h"
#include "core/tg-i18n.h"
#include "plan/tg-plan-keys.h"

static const TgPlanKey limit_keys[] = {
#define TG_INDICATOR(name, id, title, topic, kind, worry, scale, units, short_unit, limits, ...)   \
  { .key = (id), .label = (title), .type = TG_PLAN_RANGE, .fallback = (limits), .unit = (units) },
#include "analysis/indicators/tg-indicators.def"
#undef TG_INDICATOR
  { 0 },
};

static const TgPlanKey scorecard_keys[] = {
  { .key = "method",
    .label = N_ ("Relative flag for shares and rates"),
    .type = TG_PLAN_CHOICE,
    .fallback = "auto",
    .choices = "auto;funnel;exact" },
  { .key = "least_ratio",
    .label = N_ ("Smallest factor from the peers' value that is flagged"),
    .type = TG_PLAN_DECIMAL,
    .fallback = "1.5",
    .minimum = 1,
    .maximum = 1000 },
  { .key = "least_occurrences",
    .label = N_ ("Fewest occurrences that are flagged"),
    .type = TG_PLAN_INTEGER,
    .fallback = "3",
    .minimum = 1,
    .maximum = 1000000 },
  { .key = "least_denominator",
    .label = N_ ("Smallest denominator that is compared"),
    .type = TG_PLAN_INTEGER,
    .fallback = "30",
    .minimum = 1,
    .maximum = 1000000 },
  { .key = "least_subjects",
    .label = N_ ("Fewest subjects whose mean is compared"),
    .type = TG_PLAN_INTEGER,
    .fallback = "3",
    .minimum = 2,
    .maximum = 1000000 },
  { 0 },
};

static const TgPlanSection sections[] = {
  { "limits", N_ ("Limits of indicators"),
    N_ ("The lower and the upper limit. If a high value is the risk, amber begins at the first and "
        "red at the second. If a low value is, red ends at the first and amber at the second."),
    limit_keys },
  { "scorecard", N_ ("Scorecards"),
    N_ ("How groups are compared. Under ten groups, “auto” takes the exact tests."),
    scorecard_keys },
};

static const char *
get_check (guint index, const TgPlanKey **settings)
{
  if (index >= tg_checks_get_count ())
    return NULL;
  *settings = tg_checks_get (index)->settings;
  return tg_checks_get (index)->id;
}

/* The library is linked whole, so this runs in every program, as its resources register. */
__attribute__ ((constructor)) static void
extend_plan (void)
{
  static const TgPlanExtension extension = { sections, G_N_ELEMENTS (sections), get_check };

  tg_plan_keys_extend (&extension);
}
