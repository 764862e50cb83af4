/* A JSON array, or NDJSON, of flat objects, as the APIs of REDCap and Castor give them. */
#pragma once

#include "import/tg-reader.h"

extern const TgReader tg_json_reader;
