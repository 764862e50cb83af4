/* Time zones from GLib. It searches a zone's whole history for each instant, so the offset of every
 * day without a transition is remembered. */
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-time.h"

#define SECONDS_PER_DAY 86400
#define REMEMBERED_DAYS (130 * 366)

/* Added to a remembered offset, so that zero means not yet known. */
#define OFFSET_BIAS (2 * SECONDS_PER_DAY)

struct _TgZone
{
  GTimeZone *rules;
  int *offset_by_day; /* Atomic. */
};

/* GLib also takes file paths and POSIX rules, in which "UTC+2" means two hours behind. */
static GTimeZone *
load_rules (const char *name)
{
  const gboolean names_utc =
      g_ascii_strncasecmp (name, "UTC", 3) == 0 || g_ascii_strncasecmp (name, "GMT", 3) == 0;
  const char *offset = names_utc ? name + 3 : name;

  if (names_utc && *offset == '\0')
    return g_time_zone_new_utc ();
  if (g_regex_match_simple ("^[+-]\\d$", offset, 0, 0))
    return g_time_zone_new_offset ((*offset == '-' ? -3600 : 3600) * (offset[1] - '0'));
  if (g_regex_match_simple ("^[+-]\\d\\d(:?\\d\\d)?$", offset, 0, 0))
    return g_time_zone_new_identifier (offset);
  if (g_regex_match_simple ("^[A-Z][A-Za-z_-]*(/[A-Za-z0-9_+-]+)*$", name, 0, 0))
    return g_time_zone_new_identifier (name);
  return NULL;
}

const TgZone *
tg_zone_lookup (const char *name, GError **error)
{
  static GMutex mutex;
  static GHashTable *zones;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);
  GTimeZone *rules;
  TgZone *zone;

  if (zones == NULL)
    zones = g_hash_table_new (g_str_hash, g_str_equal);
  zone = g_hash_table_lookup (zones, name);
  if (zone != NULL)
    return zone;

  rules = g_utf8_validate (name, -1, NULL) ? load_rules (name) : NULL;
  if (rules == NULL)
    {
      tg_fail (error, TG_ERROR_INVALID,
               _ ("“%s” is not a time zone. Give a name such as Europe/Berlin, or an offset such "
                  "as +01:00."),
               name);
      return NULL;
    }

  zone = g_new (TgZone, 1);
  *zone = (TgZone){ rules, g_new0 (int, REMEMBERED_DAYS) };
  g_hash_table_insert (zones, g_strdup (name), zone);
  return zone;
}

static int
ask_offset_seconds (const TgZone *zone, gint64 second)
{
  return g_time_zone_get_offset (
      zone->rules, g_time_zone_find_interval (zone->rules, G_TIME_TYPE_UNIVERSAL, second));
}

static GTimeSpan
get_offset (const TgZone *zone, TgTime time)
{
  const TgDay day = tg_time_get_day (time);
  const gint64 midnight = (gint64) day * SECONDS_PER_DAY;
  const gboolean is_remembered = day >= 0 && day < REMEMBERED_DAYS;
  const int known = is_remembered ? g_atomic_int_get (&zone->offset_by_day[day]) : 0;
  int seconds;

  if (known != 0)
    return (known - OFFSET_BIAS) * G_TIME_SPAN_SECOND;

  seconds = ask_offset_seconds (zone, midnight);
  if (seconds != ask_offset_seconds (zone, midnight + SECONDS_PER_DAY - 1))
    seconds =
        ask_offset_seconds (zone, midnight + (time - day * G_TIME_SPAN_DAY) / G_TIME_SPAN_SECOND);
  else if (is_remembered)
    g_atomic_int_set (&zone->offset_by_day[day], seconds + OFFSET_BIAS);
  return seconds * G_TIME_SPAN_SECOND;
}

TgTime
tg_zone_to_local (const TgZone *zone, TgTime time)
{
  return zone == NULL || time == TG_TIME_NONE ? time : time + get_offset (zone, time);
}

TgTime
tg_zone_to_utc (const TgZone *zone, TgTime local, TgWallTime *kind)
{
  TgWallTime found = TG_WALL_TIME_UNIQUE;
  TgTime time = local;

  if (zone != NULL && local != TG_TIME_NONE)
    {
      /* No offset reaches a day, so these two lie on either side of any transition that matters. */
      const TgTime by_earlier = local - get_offset (zone, local - G_TIME_SPAN_DAY);
      const TgTime by_later = local - get_offset (zone, local + G_TIME_SPAN_DAY);
      const gboolean earlier_fits = tg_zone_to_local (zone, by_earlier) == local;
      const gboolean later_fits = tg_zone_to_local (zone, by_later) == local;

      time = later_fits && !earlier_fits ? by_later : by_earlier;
      if (by_earlier != by_later && earlier_fits == later_fits)
        found = earlier_fits ? TG_WALL_TIME_REPEATED : TG_WALL_TIME_SKIPPED;
    }

  if (kind != NULL)
    *kind = found;
  return time;
}
