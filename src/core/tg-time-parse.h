/* Reads dates and times as systems and people write them, and never guesses day from month. */
#pragma once

#include "core/tg-text.h"
#include "core/tg-time.h"

typedef enum
{
  TG_DATE_ORDER_UNKNOWN,
  TG_DATE_ORDER_DMY,
  TG_DATE_ORDER_MDY,
  TG_DATE_ORDER_YMD, /* Of 24/03/15. A year of four digits needs no order. */
} TgDateOrder;

typedef enum
{
  TG_TIME_READ,
  TG_TIME_UNREADABLE,
  TG_TIME_AMBIGUOUS, /* 01/02/2024 or 24/03/15 with no date order. */
} TgTimeStatus;

typedef struct
{
  TgTime time;       /* UTC if @has_zone, else the wall-clock time as written. */
  gboolean has_zone; /* The text gave an offset, or is an epoch count. */
  gboolean has_clock;
  TgWallTime wall_time;  /* In a zone that the text names. */
  guint orders;          /* A bit for each TgDateOrder that a numeric date allows; else 0. */
  TgDateOrder proves;    /* The order that the text itself shows, as 31/01/2024 does. */
  char unknown_zone[64]; /* What was not understood after the clock of an unreadable text. */
} TgParsedTime;

/* Takes ISO 8601 and its common slips, SAS (01JAN2024:10:00:00), numeric dates in any order, dates
 * as the world's languages and programs spell them, zones as tg_zone_find() does, epoch seconds or
 * milliseconds, and spreadsheet serials. A text that contradicts @order is unreadable. */
TgTimeStatus tg_time_parse (TgText text, TgDateOrder order, TgParsedTime *parsed);

/* The same where @given, which may be NULL, says which PST or IST is meant. It is not applied to a
 * time that names no zone. */
TgTimeStatus tg_time_parse_near (TgText text, TgDateOrder order, const TgZone *given,
                                 TgParsedTime *parsed);

/* The one order among the bits of @orders, unless that is year first, which nothing proves: a slip
 * in a day would. */
TgDateOrder tg_date_orders_prove (guint orders);

/* Reads a --from or --to value: UTC unless it carries an offset. With @is_end, a bare date stands
 * for the last moment of that day. */
gboolean tg_time_parse_bound (const char *text, gboolean is_end, TgTime *time, GError **error);
