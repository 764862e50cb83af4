/* Reads dates and times as systems and people write them, and never guesses day from month. */
#pragma once

#include "core/tg-text.h"
#include "core/tg-time.h"

typedef enum
{
  TG_DATE_ORDER_UNKNOWN,
  TG_DATE_ORDER_DMY,
  TG_DATE_ORDER_MDY,
} TgDateOrder;

typedef enum
{
  TG_TIME_READ,
  TG_TIME_UNREADABLE,
  TG_TIME_AMBIGUOUS, /* 01/02/2024 with no date order. */
} TgTimeStatus;

typedef struct
{
  TgTime time;       /* UTC if @has_zone, else the wall-clock time as written. */
  gboolean has_zone; /* The text gave an offset, or is an epoch count. */
  gboolean has_clock;
  TgDateOrder proves; /* The order that the text itself shows, as 31/01/2024 does. */
} TgParsedTime;

/* Takes ISO 8601 and its common slips, SAS (01JAN2024:10:00:00), numeric dates in either order,
 * month names, AM and PM, offsets, epoch seconds or milliseconds, and spreadsheet serials.
 * A text that contradicts @order is unreadable. */
TgTimeStatus tg_time_parse (TgText text, TgDateOrder order, TgParsedTime *parsed);

/* Reads a --from or --to value: UTC unless it carries an offset. With @is_end, a bare date stands
 * for the last moment of that day. */
gboolean tg_time_parse_bound (const char *text, gboolean is_end, TgTime *time, GError **error);
