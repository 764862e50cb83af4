/* Office Open XML workbooks: xlsx and xlsm, transitional or strict. Macros are never run. */
#pragma once

#include "import/tg-reader.h"

extern const TgReader tg_xlsx_reader;

/* For a spreadsheet of a kind that is not read, sentences that say so and what to do. Else NULL. */
const char *tg_spreadsheet_get_advice (const TgInput *input);
