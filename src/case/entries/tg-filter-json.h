/* A filter as it is stored, in saved checks and saved views. */
#pragma once

#include "core/tg-json.h"
#include "store/tg-filter.h"

/* Leaves out the terms that are switched off. */
JsonObject *tg_filter_to_json (const TgFilter *filter);

/* NULL unless all of @object is understood. */
TgFilter *tg_filter_from_json (JsonObject *object);
