/* Time zones from GLib. It searches a zone's whole history for each instant, so the offset of every
 * day without a transition is remembered. */
#include "core/tg-zone-private.h"

#include "core/tg-system.h"

#include <stdio.h>
#include <string.h>

#define SECONDS_PER_DAY 86400
#define REMEMBERED_DAYS (130 * 366)

/* Added to a remembered offset, so that zero means not yet known. */
#define OFFSET_BIAS (2 * SECONDS_PER_DAY)

struct _TgZone
{
  char *id;
  GTimeZone *rules;
  int *offset_by_day; /* Atomic. */
};

/* GLib also takes file paths and POSIX rules, in which "CET+1" means an hour behind. */
static gboolean
is_database_name (const char *id)
{
  static const char *const rules[] = { "EST5EDT", "CST6CDT", "MST7MDT", "PST8PDT", NULL };
  const char *at = id;

  while (g_ascii_isalpha (*at) || *at == '_' || *at == '-')
    at++;
  if (*at == '/')
    while (g_ascii_isalnum (*at) || (*at != '\0' && strchr ("/_+-", *at) != NULL))
      at++;
  return (g_ascii_isupper (*id) && *at == '\0') || g_strv_contains (rules, id);
}

/* Each older name, such as US/Eastern or CET, to its zone's present one. */
static GHashTable *
read_older_names (void)
{
  GHashTable *names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_autofree char *path = tg_system_dup_zone_file ("tzdata.zi");
  g_autofree char *text = NULL;

  g_file_get_contents (path, &text, NULL, NULL);
  for (const char *line = text; line != NULL && (line = strstr (line, "\nL ")) != NULL; line++)
    {
      char present[64], older[64];

      if (sscanf (line, " L %63s %63s", present, older) == 2)
        g_hash_table_insert (names, g_strdup (older), g_strdup (present));
    }
  return names;
}

/* Debian 13 has no files for the older names, which exports and stored cases still use. Not safe on
 * several threads at once. */
static GTimeZone *
load_rules (const char *id)
{
  static GHashTable *older_names;
  GTimeZone *rules = g_time_zone_new_identifier (id);
  const char *present;

  if (rules != NULL)
    return rules;
  if (older_names == NULL)
    older_names = read_older_names ();
  present = g_hash_table_lookup (older_names, id);
  return present != NULL ? g_time_zone_new_identifier (present) : NULL;
}

/* Either @id or @seconds counts. */
static const TgZone *
get_shared (const char *id, int seconds)
{
  static GMutex mutex;
  static GHashTable *by_id, *by_offset;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);
  GTimeZone *rules;
  TgZone *zone;

  if (by_id == NULL)
    {
      by_id = g_hash_table_new (g_str_hash, g_str_equal);
      by_offset = g_hash_table_new (NULL, NULL);
    }
  zone = id != NULL ? g_hash_table_lookup (by_id, id)
                    : g_hash_table_lookup (by_offset, GINT_TO_POINTER (seconds));
  if (zone != NULL)
    return zone;

  rules = id != NULL ? load_rules (id) : g_time_zone_new_offset (seconds);
  if (rules == NULL)
    return NULL;
  zone = g_new (TgZone, 1);
  *zone = (TgZone){ g_strdup (id), rules, g_new0 (int, REMEMBERED_DAYS) };
  if (id != NULL)
    g_hash_table_insert (by_id, zone->id, zone);
  else
    g_hash_table_insert (by_offset, GINT_TO_POINTER (seconds), zone);
  return zone;
}

const TgZone *
tg_zone_load (const char *id)
{
  return is_database_name (id) ? get_shared (id, 0) : NULL;
}

const TgZone *
tg_zone_for_offset (GTimeSpan offset)
{
  return get_shared (NULL, (int) (offset / G_TIME_SPAN_SECOND));
}

const char *
tg_zone_get_id (const TgZone *zone)
{
  return zone->id;
}

const char *
tg_zone_get_abbreviation (const TgZone *zone, TgTime time)
{
  return g_time_zone_get_abbreviation (
      zone->rules,
      g_time_zone_find_interval (zone->rules, G_TIME_TYPE_UNIVERSAL, time / G_TIME_SPAN_SECOND));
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
