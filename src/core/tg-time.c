/* Calendar arithmetic and printing. Imports call these for every event, so none allocates. */
#include "core/tg-time.h"

/* The Gregorian calendar repeats every 400 years. Counting years from March puts leap days last. */
#define DAYS_PER_ERA 146097
#define DAYS_FROM_ERA_ZERO_TO_1970 719468

static gint64
floor_divide (gint64 dividend, gint64 divisor)
{
  return dividend / divisor - (dividend % divisor < 0);
}

static int
days_before_year (int year_of_era)
{
  return year_of_era * 365 + year_of_era / 4 - year_of_era / 100 + year_of_era / 400;
}

static int
days_before_month (int months_since_march)
{
  return (153 * months_since_march + 2) / 5;
}

TgDay
tg_day_from_date (TgDate date)
{
  const int year = date.year - (date.month <= 2);
  const int era = (int) floor_divide (year, 400);

  return era * DAYS_PER_ERA + days_before_year (year - era * 400)
         + days_before_month ((date.month + 9) % 12) + date.day - 1 - DAYS_FROM_ERA_ZERO_TO_1970;
}

TgDate
tg_day_to_date (TgDay day)
{
  const int since_era_zero = day + DAYS_FROM_ERA_ZERO_TO_1970;
  const int era = (int) floor_divide (since_era_zero, DAYS_PER_ERA);
  const int day_of_era = since_era_zero - era * DAYS_PER_ERA;
  const int year = day_of_era / 365 - (days_before_year (day_of_era / 365) > day_of_era);
  const int day_of_year = day_of_era - days_before_year (year);
  const int months_since_march = (5 * day_of_year + 2) / 153;
  const int month = (months_since_march + 2) % 12 + 1;

  return (TgDate){ era * 400 + year + (month <= 2), month,
                   day_of_year - days_before_month (months_since_march) + 1 };
}

int
tg_day_get_weekday (TgDay day)
{
  /* 1970 began on a Thursday. */
  return (day % 7 + 7 + 3) % 7;
}

TgDay
tg_time_get_day (TgTime time)
{
  return (TgDay) floor_divide (time, G_TIME_SPAN_DAY);
}

static void
append_pair (GString *out, char separator, gint64 number)
{
  if (separator != '\0')
    g_string_append_c (out, separator);
  g_string_append_c (out, (char) ('0' + number / 10 % 10));
  g_string_append_c (out, (char) ('0' + number % 10));
}

void
tg_day_append (GString *out, TgDay day)
{
  const TgDate date = tg_day_to_date (day);

  append_pair (out, '\0', date.year / 100);
  append_pair (out, '\0', date.year);
  append_pair (out, '-', date.month);
  append_pair (out, '-', date.day);
}

/* Returns the microseconds that it leaves out. */
static int
append_to_the_second (GString *out, TgTime time, char separator)
{
  const TgDay day = tg_time_get_day (time);
  const gint64 since_midnight = time - day * G_TIME_SPAN_DAY;

  tg_day_append (out, day);
  append_pair (out, separator, since_midnight / G_TIME_SPAN_HOUR);
  append_pair (out, ':', since_midnight / G_TIME_SPAN_MINUTE % 60);
  append_pair (out, ':', since_midnight / G_TIME_SPAN_SECOND % 60);
  return (int) (since_midnight % G_TIME_SPAN_SECOND);
}

static void
append_iso (GString *out, TgTime time)
{
  const int microseconds = append_to_the_second (out, time, 'T');

  if (microseconds % 1000 != 0)
    g_string_append_printf (out, ".%06d", microseconds);
  else if (microseconds != 0)
    g_string_append_printf (out, ".%03d", microseconds / 1000);
}

void
tg_time_append (GString *out, TgTime time)
{
  if (time == TG_TIME_NONE)
    return;
  append_iso (out, time);
  g_string_append_c (out, 'Z');
}

char *
tg_time_to_string (TgTime time)
{
  GString *text = g_string_new (NULL);

  tg_time_append (text, time);
  return g_string_free (text, FALSE);
}

void
tg_time_append_local (GString *out, TgTime time, const TgZone *zone)
{
  const TgTime local = tg_zone_to_local (zone, time);
  const gint64 offset_minutes = (local - time) / G_TIME_SPAN_MINUTE;

  if (time == TG_TIME_NONE)
    return;
  append_iso (out, local);
  append_pair (out, offset_minutes < 0 ? '-' : '+', ABS (offset_minutes) / 60);
  append_pair (out, ':', ABS (offset_minutes) % 60);
}

void
tg_time_append_display (GString *out, TgTime time, const TgZone *zone)
{
  if (time != TG_TIME_NONE)
    append_to_the_second (out, tg_zone_to_local (zone, time), ' ');
}
