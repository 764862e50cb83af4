/* Entries that a program made under a person's account, as in an import or a migration. No one who
 * types reaches a third subject without ever pausing for more than a second. */
#pragma once

#include "study/tg-study.h"

typedef struct _TgLoads TgLoads;

/* Found once, and kept with the study. */
const TgLoads *tg_study_get_loads (const TgStudy *study);
gboolean tg_loads_contain (const TgLoads *self, const TgStudy *study, TgRow row);

/* The same without a search, for one user's rows in rising order. @n_passed is 0 at first. */
gboolean tg_loads_contain_next (const TgLoads *self, TgCode user, TgRow row, guint *n_passed);
