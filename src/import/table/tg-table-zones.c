/* A header outranks a column, since beside "Time (UTC)" a zone is the site's and not the time's. */
#include "import/table/tg-table-zones.h"

#include "core/tg-zone-names.h"
#include "import/mapping/tg-header-zone.h"
#include "import/tg-event-time.h"

#include <math.h>

#define MOST_HOURS 14

static TgText
find_in_header (const TgLayout *layout, int column)
{
  return column >= 0 ? tg_header_find_zone (layout->headers[column]) : tg_text (NULL);
}

void
tg_table_zones_init (TgTableZones *self, const TgTableBody *body, int column, int clock_column)
{
  const TgLayout *layout = body->layout;
  const char *mapped = tg_layout_get_setting (layout, TG_RULE_TIMEZONE);

  *self = (TgTableZones){ .sink = body->sink,
                          .mapped = mapped != NULL ? tg_zone_lookup (mapped, NULL) : NULL,
                          .is_utc = tg_layout_states_utc (layout, column)
                                    || tg_layout_states_utc (layout, clock_column),
                          .header = find_in_header (layout, clock_column),
                          .column = tg_layout_find (layout, "timezone") };
  self->given = self->mapped != NULL ? self->mapped : tg_event_time_get_given_zone (body->input);
  self->has_hours =
      self->column >= 0
      && g_regex_match_simple ("offset", layout->headers[self->column], G_REGEX_CASELESS, 0);
  if (self->header.length == 0)
    self->header = find_in_header (layout, column);
}

/* "2", "-3.5" */
static const TgZone *
find_hours (TgText name)
{
  g_autofree char *copy = g_strndup (name.data, name.length);
  char *end = NULL;
  const double quarters = 4 * g_ascii_strtod (copy, &end);
  char offset[sizeof "+00:00"];

  if (*end != '\0' || quarters != round (quarters) || fabs (quarters) > 4 * MOST_HOURS)
    return NULL;
  g_snprintf (offset, sizeof offset, "%c%02d:%02d", quarters < 0 ? '-' : '+',
              (int) fabs (quarters) / 4, (int) fabs (quarters) % 4 * 15);
  return tg_zone_lookup (offset, NULL);
}

/* One header serves all year, so its PST stands for the zone and not for its winter. */
static const TgZone *
find_header_zone (const TgTableZones *self, TgTime local)
{
  g_autofree char *name = g_strndup (self->header.data, self->header.length);

  return tg_zone_is_called (self->given, name, local)
             ? self->given
             : tg_zone_find (self->header, self->given, local);
}

gboolean
tg_table_zones_apply (const TgTableZones *self, TgText name, TgParsedTime *parsed)
{
  const gboolean is_in_header = self->is_utc || self->header.length > 0;
  const TgZone *zone = NULL;
  const TgTime local = parsed->time;
  GTimeSpan offset = 0;

  if (parsed->has_zone || (is_in_header ? self->mapped != NULL : name.length == 0))
    return TRUE;
  if (self->is_utc)
    {
      parsed->has_zone = parsed->has_clock;
      return TRUE;
    }

  zone = is_in_header ? find_header_zone (self, local) : tg_zone_find (name, self->given, local);
  if (zone == NULL && !is_in_header && self->has_hours)
    zone = find_hours (name);
  if (zone == NULL)
    {
      tg_event_time_note_zone (self->sink, is_in_header ? self->header : name,
                               self->mapped != NULL);
      return self->mapped != NULL;
    }

  parsed->time = tg_zone_to_utc (zone, local, &parsed->wall_time);
  parsed->has_zone = TRUE;

  /* CET is a zone too, but in the hour that is repeated it tells which time is meant. */
  if (parsed->wall_time == TG_WALL_TIME_REPEATED && !is_in_header
      && tg_zone_scan_offset (name, &offset) == name.length)
    {
      parsed->time = local - offset;
      parsed->wall_time = TG_WALL_TIME_UNIQUE;
    }
  return TRUE;
}
