/* The plan that several copies' latest versions come to, where none had seen the others. */
#pragma once

#include <glib.h>

/* @versions holds the TgPlanVersion of @entries. NULL if the last had seen all the others. Adds to
 * @conflicts a TgConflict for each setting that they changed differently. */
char *tg_plan_versions_combine (const GPtrArray *versions, const GPtrArray *entries,
                                GPtrArray *conflicts);
