#include "store/tg-event-day.h"

#include "store/tg-store-private.h"

/* Offsets span 26 hours. Of two that are a day apart, this takes the one that more people keep. */
#define FURTHEST_EAST (13 * G_TIME_SPAN_HOUR + 45 * G_TIME_SPAN_MINUTE)

TgDay
tg_trail_get_event_day (const TgTrail *self, TgRow row)
{
  const TgEvents *events = &self->contents->events;
  const TgEventFlags flags = tg_events_get_flags (events, row);
  const TgZone *given;
  TgTime local;

  if ((flags & TG_FLAG_ZONE_ASSUMED) != 0)
    return tg_time_get_day (events->times[row]);
  local = tg_trail_get_local_time (self, row);
  if ((flags & TG_FLAG_DATE_ONLY) == 0 || local % G_TIME_SPAN_DAY == 0)
    return tg_time_get_day (local);

  /* A bare date is kept as its midnight in the zone that was given or stated with it, which further
   * west is the day before. */
  given = self->given_zones[tg_vector_get (&events->sources, row)];
  return tg_time_get_day ((flags & TG_FLAG_ZONE_GIVEN) != 0 && given != NULL
                              ? tg_zone_to_local (given, events->times[row])
                              : events->times[row] + FURTHEST_EAST);
}
