/* Makes a study from text, and lists a sheet as text that a test can compare. */
#pragma once

#include "analysis/compare/tg-sheet.h"
#include "import/import-support.h"

/* @files is pairs of name and contents, ended by NULL. Each is a delivery: d1, d2 and so on. */
TgStudy *compare_read (const char *plan, const char *const *files);

TgMoment compare_moment (const TgStudy *study, const char *text, gboolean is_end);

/* A line for each of the sheet's, of the comma-separated @columns joined by "|". */
char *compare_list (const TgSheet *sheet, const char *columns);

/* From "site=101 user=crc", where the name "search" sets the search. */
TgFilter *compare_filter (const char *terms);
