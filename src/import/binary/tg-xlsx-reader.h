/* Excel workbooks: xlsx and xlsm, transitional or strict, and binary xls. Macros are never run. */
#pragma once

#include "import/tg-reader.h"

extern const TgReader tg_xlsx_reader;
extern const TgReader tg_xls_reader;

/* For a spreadsheet of a kind that is not read, sentences that say so and what to do. Else NULL. */
const char *tg_spreadsheet_get_advice (const TgInput *input);
