/* Where each event falls in its site's week. */
#pragma once

#include "store/tg-trail.h"

/* Hours count from Monday's midnight. This one stands for an event whose site time is not known:
 * it is undated, has only a date, was read with no zone, or its site has no zone. */
#define TG_HOURS_PER_WEEK (7 * 24)

/* By row, one byte each. Worked out on first use; then free. */
const TgVector *tg_trail_get_week_hours (const TgTrail *self);

/* The text of TG_COLUMN_WEEKDAY, "Monday", and of TG_COLUMN_HOUR, "09"; NULL where not known. */
const char *tg_week_hour_get_weekday (guint hour);
const char *tg_week_hour_get_hour (guint hour);
