/* How two values compare for a reader. A number, a date or a coded value changes as a whole, and
 * the first two by an amount. Anything else is a text, to be compared by its words. */
#pragma once

#include "store/tg-trail.h"

/* Any member may be NULL. */
typedef struct
{
  const char *text;
  const char *label; /* What the design decodes it to. */
  const char *unit;
} TgComparedValue;

typedef struct
{
  gboolean is_whole;
  char amount[96]; /* "+20 mmHg", "−3 days"; empty where none can be stated for certain. */
} TgValueDiff;

/* @data_type is the item's, as its source names it; it may be NULL. */
TgValueDiff tg_value_diff (TgComparedValue before, TgComparedValue after, const char *data_type);

/* NULL if the design gives the item of @row no type. */
const char *tg_trail_get_data_type (const TgTrail *trail, TgRow row);

/* From the event's old value to its new one. */
TgValueDiff tg_value_diff_of_event (const TgTrail *trail, TgRow row);
