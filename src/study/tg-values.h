/* Reads data values as systems write them: dates, answers, numbers and names. */
#pragma once

#include "core/tg-time-parse.h"

#define TG_DAY_NONE G_MAXINT32

/* The days that a date may stand for, both included: "MAR 2024" is that whole month. Both are
 * TG_DAY_NONE if it is blank or unreadable. */
typedef struct
{
  TgDay first;
  TgDay last;
} TgPeriod;

#define TG_PERIOD_NONE ((TgPeriod){ TG_DAY_NONE, TG_DAY_NONE })

/* The day, or TG_DAY_NONE if the date is partial. */
static inline TgDay
tg_period_get_day (TgPeriod period)
{
  return period.first == period.last ? period.first : TG_DAY_NONE;
}

/* Whole dates, with or without a time, and partial ones such as "2024-03" or "UN MAR 2024".
 * Wherever a value is taken, it may be NULL. */
TgPeriod tg_value_read_date (const char *value, TgDateOrder order);

/* The order that the value proves, as "31/01/2024" does. */
TgDateOrder tg_value_prove_order (const char *value);

/* "Yes", "Y", "1", "True" and the like. */
gboolean tg_value_is_yes (const char *value);

gboolean tg_value_read_number (const char *value, double *number);

/* Whether two systems mean the same, but for spaces, case and how numbers and dates are written. */
gboolean tg_values_agree (const char *a, const char *b, TgDateOrder order);

/* Its words in lower case without accents, each between spaces, so that strstr() finds whole
 * words: " st john s wort ". */
char *tg_value_fold_words (const char *value);

/* Whether FORM.ITEM or ITEM matches one of @patterns, in which * and ? are wildcards. */
gboolean tg_item_matches (const char *form, const char *item, char *const *patterns);
