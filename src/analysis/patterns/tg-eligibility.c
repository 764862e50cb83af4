#include "analysis/patterns/tg-eligibility.h"

#include "analysis/patterns/tg-pattern-test.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "store/tg-design-version.h"

#include <math.h>

#define KEY "eligible"

enum
{
  PART_ITEM = 1,
  PART_SIGN,
  PART_NUMBER,
  N_PARTS = 5 /* With what comes before and after them. */
};

/* NULL unless @limit is one. */
static GStrv
split_limit (const char *limit)
{
  g_auto (GStrv) parts = g_regex_split_simple (
      "^([^<>=≤≥]*[^<>=≤≥\\s])\\s*(<=?|>=?|≤|≥)\\s*([+-]?[0-9]{1,12}(?:\\.[0-9]+)?)$", limit, 0, 0);

  return g_strv_length (parts) == N_PARTS ? g_steal_pointer (&parts) : NULL;
}

static gboolean
validate (const char *value, GError **error)
{
  g_auto (GStrv) limits = tg_plan_split_list (value);

  for (GStrv limit = limits; *limit != NULL; limit++)
    {
      g_auto (GStrv) parts = split_limit (*limit);

      if (parts == NULL)
        return tg_fail (error, TG_ERROR_INVALID,
                        _ ("“%s” is not an item with a limit, as in LB.HBA1C >= 7.5."), *limit);
    }
  return TRUE;
}

const TgPlanKey tg_eligibility_settings[] = {
  { .key = KEY,
    .label = N_ ("Limits of eligibility, as in AGE >= 18; LB.HBA1C < 10.5"),
    .type = TG_PLAN_TEXT,
    .validate = validate },
  { 0 },
};

static void
narrow (TgEligibility *self, GStrv parts)
{
  const char *sign = parts[PART_SIGN];
  const float number = (float) g_ascii_strtod (parts[PART_NUMBER], NULL);
  const gboolean is_strict = strlen (sign) == 1;

  if (*sign == '<' || g_str_equal (sign, "≤"))
    self->most = MIN (self->most, is_strict ? nextafterf (number, -INFINITY) : number);
  else
    self->least = MAX (self->least, is_strict ? nextafterf (number, INFINITY) : number);
}

static void
apply_range_check (const TgStudy *study, const TgDesignEntry *check, const TgEligibility *planned,
                   TgEligibility *items)
{
  g_autofree char *limit = g_strconcat ("item ", check->key, NULL);
  g_auto (GStrv) parts = split_limit (limit);
  const TgCode code = tg_study_find_key (study, TG_COLUMN_ITEM, check->parent);

  for (guint i = 0; parts != NULL && i < study->items->len; i++)
    {
      const TgItem *item = &g_array_index (study->items, TgItem, i);

      if (item->item == code && item->traits & TG_TRAIT_ELIGIBILITY
          && !tg_eligibility_is_limited (planned[i]))
        narrow (&items[i], parts);
    }
}

/* Most range checks only catch slips, so they count just on the plan's eligibility items. */
static void
add_range_checks (const TgStudy *study, TgEligibility *items)
{
  const TgDesign *design = tg_trail_get_design (study->trail);
  g_autofree TgEligibility *planned = g_memdup2 (items, study->items->len * sizeof *items);
  guint latest = tg_design_get_n_entries (design);
  TgDesignVersion version;

  while (latest > 0 && tg_design_get_entry (design, latest - 1)->kind != TG_DESIGN_VERSION)
    latest--;
  if (latest == 0)
    return;
  tg_design_version_init (&version, design, tg_design_get_entry (design, latest - 1));
  for (guint i = 0; i < version.entries->len; i++)
    if (((const TgDesignEntry *) version.entries->pdata[i])->kind == TG_DESIGN_LIMIT)
      apply_range_check (study, version.entries->pdata[i], planned, items);
  tg_design_version_clear (&version);
}

TgEligibility *
tg_eligibility_new (const TgStudy *study, gboolean *all_match)
{
  g_auto (GStrv) limits = tg_plan_split_list (
      tg_plan_get (study->plan, TG_PATTERN_CHECK_PREFIX "one-way-changes", KEY));
  g_autofree TgEligibility *items = g_new (TgEligibility, study->items->len + 1);
  guint n_matching = 0;

  for (guint i = 0; i < study->items->len; i++)
    items[i] = (TgEligibility){ -INFINITY, INFINITY };
  for (GStrv limit = limits; *limit != NULL; limit++)
    {
      g_auto (GStrv) parts = split_limit (*limit);
      gboolean matches = FALSE;

      for (guint i = 0; i < study->items->len; i++)
        if (tg_study_item_matches (study, &g_array_index (study->items, TgItem, i),
                                   (char *const[]){ parts[PART_ITEM], NULL }))
          {
            narrow (&items[i], parts);
            matches = TRUE;
          }
      n_matching += matches;
    }
  if (all_match != NULL)
    *all_match = n_matching == g_strv_length (limits);
  if (study->traits & TG_TRAIT_ELIGIBILITY)
    add_range_checks (study, items);
  for (guint i = 0; i < study->items->len; i++)
    if (tg_eligibility_is_limited (items[i]))
      return g_steal_pointer (&items);
  return NULL;
}

gboolean
tg_eligibility_is_limited (TgEligibility self)
{
  return isfinite (self.least) || isfinite (self.most);
}
