/* Finds the dialect that a layout of data/layouts/vendors names. Dialects build on tables, so
 * they are handed in from above. */
#pragma once

#include "import/table/tg-event-rows.h"

/* Called once, as the program starts. @all ends in NULL. */
void tg_dialects_register (const TgDialect *const *all);

/* NULL for a NULL @id. */
const TgDialect *tg_dialect_find (const char *id);
