#include "store/tg-event-day.h"

#include "store/tg-store-private.h"

gboolean
tg_trail_has_given_zones (const TgTrail *self)
{
  for (guint i = 0; i < tg_trail_get_n_sources (self); i++)
    if (self->given_zones[i] != NULL)
      return TRUE;
  return FALSE;
}

TgDay
tg_trail_get_event_day (const TgTrail *self, TgRow row)
{
  const TgEventFlags bare_date = TG_FLAG_DATE_ONLY | TG_FLAG_ZONE_GIVEN;
  const TgEvents *events = &self->contents->events;
  const TgEventFlags flags = tg_events_get_flags (events, row);
  const TgZone *given;
  TgTime local;

  if ((flags & TG_FLAG_ZONE_ASSUMED) != 0)
    return tg_time_get_day (events->times[row]);
  local = tg_trail_get_local_time (self, row);
  if ((flags & bare_date) != bare_date || local % G_TIME_SPAN_DAY == 0)
    return tg_time_get_day (local);

  /* A bare date is kept as its midnight in the given zone, which further west is the day before. */
  given = self->given_zones[tg_vector_get (&events->sources, row)];
  return tg_time_get_day (given != NULL ? tg_zone_to_local (given, events->times[row]) : local);
}
