/* Delimited text: commas, semicolons, tabs or bars. */
#pragma once

#include "import/tg-reader.h"

extern const TgReader tg_csv_reader;
