/* The review plan: what the reviewers chose, as plan.ini holds it. Immutable. */
#pragma once

#include "plan/tg-plan-value.h"
#include "store/tg-trail.h"

typedef enum
{
  TG_ROLE_UNKNOWN, /* Counts as staff. */
  TG_ROLE_INVESTIGATOR,
  TG_ROLE_COORDINATOR,
  TG_ROLE_MONITOR,
  TG_ROLE_DATA_MANAGER,
  TG_ROLE_SAFETY,
  TG_ROLE_ADMIN,
  TG_ROLE_PATIENT,
  TG_ROLE_SYSTEM,
  TG_ROLE_AI,
  TG_N_ROLE_CLASSES
} TgRoleClass;

/* Its row of [roles], with its key, label and usual names; NULL for TG_ROLE_UNKNOWN. */
const TgPlanKey *tg_role_class_get_key (TgRoleClass class);

typedef struct _TgPlan TgPlan;

/* A NULL @text gives the default plan. @file names it in errors, which give the line. */
TgPlan *tg_plan_parse (const char *text, const char *file, GError **error);

/* The same plan, with each doubtful entry of a list read as the study that @exists speaks for has
 * it. Until then a list holds every reading, which is what masking must go by. */
TgPlan *tg_plan_settle (const TgPlan *self, TgPlanNameFunc exists, gpointer data);

TgPlan *tg_plan_ref (TgPlan *self);
void tg_plan_unref (TgPlan *self);

/* As written, or NULL: the study's name is ("study", "name"). */
const char *tg_plan_get (const TgPlan *self, const char *section, const char *key);

/* The keys that the plan gives in @section, and its sections, in the order written. */
GStrv tg_plan_dup_keys (const TgPlan *self, const char *section);
GStrv tg_plan_dup_sections (const TgPlan *self);

/* As written, else the key's default, else NULL. */
const char *tg_plan_get_or_default (const TgPlan *self, const char *section, const char *key);

/* As written, else the key's default, else NAN. */
double tg_plan_get_number (const TgPlan *self, const char *section, const char *key);

/* The names that a list means. If the key is absent: none, or those of its default. */
GStrv tg_plan_dup_list (const TgPlan *self, const char *section, const char *key);
GStrv tg_plan_dup_list_or_default (const TgPlan *self, const char *section, const char *key);

/* Of a settled plan: the names under @key that bear on blinding and match nothing. May be NULL. */
char *const *tg_plan_get_unmatched (const TgPlan *self, const TgPlanKey *key);

/* A user named in the plan has that class, else the role's; usual role names need no plan. */
TgRoleClass tg_plan_classify_user (const TgPlan *self, const char *user);
TgRoleClass tg_plan_classify_role (const TgPlan *self, const char *role);

/* TG_TIME_NONE if the plan gives none. */
TgTime tg_plan_get_lock_time (const TgPlan *self);

/* A new reference to @trail with the plan's site zones. */
TgTrail *tg_plan_apply_zones (const TgPlan *self, TgTrail *trail);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgPlan, tg_plan_unref)
