/* The calendar day on which an event happened. */
#pragma once

#include "store/tg-trail.h"

/* Of a source: the zone that the user gave for its times that name none. */
#define TG_PROPERTY_GIVEN_ZONE "given-zone"

/* The day at the site of a dated event. Where its source gives only a date, or a time whose zone is
 * not known, it is the day that the source wrote. */
TgDay tg_trail_get_event_day (const TgTrail *self, TgRow row);
