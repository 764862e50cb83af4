/* Instants, calendar days and time zones. */
#pragma once

#include <glib.h>

/* Microseconds since 1970-01-01T00:00:00Z. */
typedef gint64 TgTime;

/* Undated. It sorts after every real time. */
#define TG_TIME_NONE G_MAXINT64

/* Days since 1970-01-01. */
typedef gint32 TgDay;

typedef struct
{
  int year, month, day;
} TgDate;

TgDay tg_day_from_date (TgDate date);
TgDate tg_day_to_date (TgDay day);

/* 0 is Monday. */
int tg_day_get_weekday (TgDay day);

/* Of a UTC time, or of a wall-clock time from tg_zone_to_local(). */
TgDay tg_time_get_day (TgTime time);

/* "2023-02-19" */
void tg_day_append (GString *out, TgDay day);

/* "2023-02-19T23:26:26Z", with a fraction only where there is one; nothing if undated. */
void tg_time_append (GString *out, TgTime time);
char *tg_time_to_string (TgTime time);

/* An IANA zone, "UTC" or a fixed offset. Zones are shared, never freed and safe on any thread.
 * Wherever a zone is taken, NULL means UTC. */
typedef struct _TgZone TgZone;

const TgZone *tg_zone_lookup (const char *name, GError **error);

/* What the zone's clocks showed at @time, counted as if it were UTC. */
TgTime tg_zone_to_local (const TgZone *zone, TgTime time);

typedef enum
{
  TG_WALL_TIME_UNIQUE,
  TG_WALL_TIME_REPEATED, /* Clocks went back: the first occurrence is taken. */
  TG_WALL_TIME_SKIPPED,  /* Clocks went forward: read with the offset before the change. */
} TgWallTime;

/* The instant at which the zone's clocks showed @local. @kind may be NULL. */
TgTime tg_zone_to_utc (const TgZone *zone, TgTime local, TgWallTime *kind);

/* "2023-02-20T00:26:26+01:00" */
void tg_time_append_local (GString *out, TgTime time, const TgZone *zone);

/* For people: "2023-02-20 00:26:26" on the zone's clocks. */
void tg_time_append_display (GString *out, TgTime time, const TgZone *zone);
