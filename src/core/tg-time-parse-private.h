/* What the parts of tg_time_parse() share. */
#pragma once

#include "core/tg-scanner.h"
#include "core/tg-time-parse.h"

static inline gboolean
tg_date_exists (TgDate date)
{
  return date.year > 0 && date.month >= 1 && date.month <= 12 && date.day >= 1
         && (date.day <= 28
             || date.day <= g_date_get_days_in_month (date.month, (GDateYear) date.year));
}

/* Passes over a weekday before it. The caller checks that the date exists. */
TgTimeStatus tg_time_take_date (TgScanner *scanner, TgDateOrder order, TgDate *date,
                                TgParsedTime *parsed);

/* FALSE unless all of @text is a count from 1970 or a spreadsheet's serial. */
gboolean tg_time_read_count (TgText text, TgParsedTime *parsed);
