/* Finds the zone that a text states, and never guesses between two that share a name. */
#pragma once

#include "core/tg-text.h"
#include "core/tg-time.h"

/* The bytes of the offset that @text starts with, or 0: "+0200", "Z", "GMT +2", "(UTC-05:00)", or
 * one of the usual abbreviations that name one offset the world over. */
gsize tg_zone_scan_offset (TgText text, GTimeSpan *offset);

/* Takes offsets, IANA and Windows names, CLDR's names in any language, abbreviations, and entries
 * of menus such as "(GMT-05:00) Bogota". A name of winter or summer time gives the fixed offset
 * that it meant about @local. One that several zones share is understood only as @given's, which
 * may be NULL. Returns NULL for what is not understood. */
const TgZone *tg_zone_find (TgText name, const TgZone *given, TgTime local);

/* Whether @zone goes by @name, in winter or summer, about @local. */
gboolean tg_zone_is_called (const TgZone *zone, const char *name, TgTime local);
