/* SAS's own dataset files, through ReadStat. */
#pragma once

#include "import/tg-reader.h"

extern const TgReader tg_sas7bdat_reader;
