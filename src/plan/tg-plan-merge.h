/* Combines two edits of one plan, key by key, and within a list entry by entry. */
#pragma once

#include <glib.h>

/* A key that both edits changed, to different values. A value is NULL where the key was removed. */
typedef void (*TgPlanClashFunc) (const char *section, const char *key, const char *earlier,
                                 const char *later, gpointer user_data);

/* The text of @later, with what @earlier changed in @base. At a clash, @later's value stays. @base
 * and @on_clash may be NULL. */
char *tg_plan_merge (const char *base, const char *earlier, const char *later,
                     TgPlanClashFunc on_clash, gpointer user_data);
