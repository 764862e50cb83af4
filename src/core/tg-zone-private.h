/* What the names of zones are worked out from. Zones are shared and never freed. */
#pragma once

#include "core/tg-time.h"

/* By its exact name in the time zone database; NULL if there is none. */
const TgZone *tg_zone_load (const char *id);
const TgZone *tg_zone_for_offset (GTimeSpan offset);

/* NULL for a fixed offset. */
const char *tg_zone_get_id (const TgZone *zone);
const char *tg_zone_get_abbreviation (const TgZone *zone, TgTime time);
