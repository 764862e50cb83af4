/* Round lengths of time, from a millisecond to a millennium, that bars and ticks are cut into.
 * Weeks start on Monday, and months and years follow the calendar. */
#pragma once

#include "core/tg-time.h"

/* From @from up to, but not including, @to. */
typedef struct
{
  TgTime from, to;
} TgTimeRange;

typedef struct
{
  TgTime length; /* Typical, for one of months. */
  int months;    /* 0 for one of fixed length. */
  const char *label;
} TgTimeStep;

/* The shortest that is at least @length. */
const TgTimeStep *tg_time_step_find (double length);

/* "week", "5 minutes": translated, to follow "per". */
const char *tg_time_step_get_label (const TgTimeStep *self);

/* The TgTime edges of the steps that cover @range: the first is at or before it, the last at or
 * after. */
GArray *tg_time_step_cut (const TgTimeStep *self, TgTimeRange range);

/* "2024-03-04 to 2024-03-10", as exact as the range needs, with its last moment as the end. */
void tg_time_range_append (GString *out, TgTimeRange range);
