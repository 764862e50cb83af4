/* Turns a date and time as some language or program spells it into the plain form that
 * tg_time_parse() scans. It settles no order of day and month, and no zone. */
#pragma once

#include "core/tg-text.h"
#include "core/tg-time.h"

/* Two-digit years are 1969 to 2068, as in POSIX. */
static inline int
tg_time_widen_year (int year)
{
  return year + (year < 69 ? 2000 : 1900);
}

/* "2024/7/13 15:00:00 JST" for "2024年7月13日(土) 午後3時00分00秒 JST". NULL unless every word of
 * the date is understood. @zone settles a month's name that languages share, and may be NULL. */
char *tg_time_respell (TgText text, const TgZone *zone);
