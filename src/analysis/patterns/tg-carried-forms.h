/* Whole forms that repeat the previous visit's. One item does so by chance, and more often at a
 * site that rounds, but all of them at once hardly ever do. */
#pragma once

#include "analysis/patterns/tg-pattern-run.h"

/* Adds a pooled column for the form whose items are those from @first up to @end. */
void tg_compare_carried_forms (TgPatternRun *run, guint first, guint end, guint aspect);
