/* Finds the subjects that many changes of design affect, in one scan of the events. */
#pragma once

#include "analysis/compare/tg-sheet.h"

/* Sets the count and subjects of each line that has a filter. A filter here has at most one term
 * on a key, and after it at most one on a single new value. */
void tg_sheet_find_affected (TgSheet *self, const GArray *rows);
