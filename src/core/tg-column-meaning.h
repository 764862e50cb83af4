/* What each column of an event holds, for those who meet it outside the program. */
#pragma once

#include "core/tg-column.h"

/* One sentence, for a column below TG_N_COLUMNS. Pass it through _() to show. */
const char *tg_column_get_meaning (TgColumn column);
