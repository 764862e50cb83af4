/* Entries that a program made under a person's account, as in an import or a migration. No one who
 * types reaches a third subject without ever pausing for more than a second. */
#pragma once

#include "study/tg-study.h"

/* Free it with g_array_unref(). */
GArray *tg_loads_find (const TgStudy *study);

gboolean tg_loads_contain (const GArray *loads, const TgStudy *study, TgRow row);
