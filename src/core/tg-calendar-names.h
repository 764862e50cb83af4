/* Names of months and weekdays, whole or cut to three letters or more, in any case. */
#pragma once

#include "core/tg-text.h"

/* The bytes of the word that @text starts with. */
gsize tg_calendar_measure_word (TgText text);

/* From 1, in English, German, French, Spanish, Italian, Dutch or Portuguese. 0 for any other word,
 * and for one that begins the names of two months. */
int tg_calendar_find_month (TgText word);

/* In English. */
gboolean tg_calendar_is_weekday (TgText word);
