/* The words of dates and times in the world's languages, whatever their case and accents. */
#pragma once

#include "core/tg-text.h"
#include "core/tg-time.h"

typedef enum
{
  TG_WORD_IN_DATE = 1 << 0,  /* Says nothing more of a date: a weekday, "de", "at". */
  TG_WORD_IN_CLOCK = 1 << 1, /* Says nothing more of a time of day: "Uhr". */
  TG_WORD_AM = 1 << 2,
  TG_WORD_PM = 1 << 3,
  TG_WORD_MORNING = 1 << 4,
  TG_WORD_AFTERNOON = 1 << 5,
  TG_WORD_EVENING = 1 << 6,
  TG_WORD_NIGHT = 1 << 7,
} TgWordRoles;

#define TG_WORD_DAY_PERIODS                                                                        \
  (TG_WORD_AM | TG_WORD_PM | TG_WORD_MORNING | TG_WORD_AFTERNOON | TG_WORD_EVENING | TG_WORD_NIGHT)

typedef struct
{
  TgWordRoles roles;
  TgWordRoles western_roles; /* Those that it has in the languages of western Europe. */
  gboolean is_month;
  int month; /* From 1; 0 also where languages disagree, as on "listopad". */
} TgCalendarWord;

/* @folded is as tg_cldr_fold() gives it. The first call reads CLDR. Where languages disagree on a
 * month, that of @zone's country decides; @zone may be NULL. */
gboolean tg_calendar_find_word (const char *folded, const TgZone *zone, TgCalendarWord *word);

/* These need no CLDR. A name is whole, or cut to three letters or more. A month is from 1, or 0. */
int tg_calendar_find_english_month (TgText word);
gboolean tg_calendar_is_english_weekday (TgText word);
