/* Delimited text: commas, semicolons, tabs or bars. */
#pragma once

#include "import/tg-reader.h"

extern const TgReader tg_csv_reader;

/* The plain words on the first line of a file beside @input; none if it is not text. */
GStrv tg_csv_dup_sibling_header (const TgInput *input, const char *name);

/* Such a file's sound rows, for looking things up. Its faults are reported when it is imported. */
TgDataset *tg_csv_load_sibling (const TgInput *input, const char *name);
