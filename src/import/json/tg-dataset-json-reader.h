/* CDISC Dataset-JSON 1.0 and 1.1, and the NDJSON form of 1.1. */
#pragma once

#include "import/tg-reader.h"

extern const TgReader tg_dataset_json_reader;
