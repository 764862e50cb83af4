/* What differs between two plans, key by key, and what that does to the findings. */
#pragma once

#include "analysis/checks/tg-check.h"

typedef struct
{
  char *section;
  char *key;
  char *old_value; /* NULL for a key that was added. */
  char *new_value; /* NULL for one that was removed. */
} TgPlanChange;

/* TgPlanChange in the order of @new_text, removals last. Either text may be NULL. */
GPtrArray *tg_plan_diff (const char *old_text, const char *new_text);

/* "added", "changed" or "removed". */
const char *tg_plan_change_get_kind (const TgPlanChange *self);

typedef struct
{
  const TgCheckResult *before;
  const TgCheckResult *after;
  GPtrArray *gained; /* TgFinding of the later results. */
  GPtrArray *lost;   /* TgFinding of the earlier ones. */
} TgCheckImpact;

typedef struct
{
  GArray *checks; /* TgCheckImpact, for each check whose findings or status differ. */
  guint n_gained;
  guint n_lost;
  TgResults *before;
  TgResults *after;
} TgPlanImpact;

TgPlanImpact *tg_plan_impact_new (TgResults *before, TgResults *after);
void tg_plan_impact_free (TgPlanImpact *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgPlanImpact, tg_plan_impact_free)
