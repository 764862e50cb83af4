/* A plan's settings in words, with the names of the visits, forms, items, sites and users that it
 * gives by their keys. */
#pragma once

#include "plan/tg-plan.h"
#include "store/tg-trail.h"
#include "table/tg-table.h"

TgTable *tg_plan_settings_table_new (const TgPlan *plan, const TgTrail *trail);

/* The @value of a key that is a list, by names. Items have a line each. */
char *tg_plan_describe_list (const TgTrail *trail, const TgPlanKey *known, const char *value);
