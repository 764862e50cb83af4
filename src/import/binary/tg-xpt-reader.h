/* SAS transport files, versions 5 and 8. */
#pragma once

#include "import/tg-reader.h"

extern const TgReader tg_xpt_reader;
