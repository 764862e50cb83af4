/* The status of every field on every day: entered, queried, verified, signed, frozen or locked.
 *
 * The rules are those of tg-field-cursor.h. Days are whole days in UTC, and an undated event comes
 * after them all.
 *
 * Fields that went through the same steps on the same days share a "course", so a question about
 * any day is answered for each course and not for each field. */
#pragma once

#include "store/tg-trail.h"

/* A field has the last of these that holds. */
typedef enum
{
  TG_STATUS_NONE,
  TG_STATUS_ENTERED,
  TG_STATUS_VERIFIED,
  TG_STATUS_SIGNED,
  TG_STATUS_FROZEN,
  TG_STATUS_LOCKED,
  TG_STATUS_QUERIED,
  TG_N_STATUSES
} TgStatus;

/* "verified", NULL for none; and its translation for people. */
const char *tg_status_get_name (TgStatus status);
const char *tg_status_get_label (TgStatus status);
gboolean tg_status_parse (const char *name, TgStatus *status);

/* Bit (1 << status) for each status that holds. */
typedef guint8 TgStatusSet;

static inline TgStatus
tg_status_set_get_last (TgStatusSet set)
{
  return set != 0 ? (TgStatus) g_bit_storage (set) - 1 : TG_STATUS_NONE;
}

typedef struct
{
  TgDay day;
  TgStatusSet set; /* At the end of that day. */
} TgStatusStep;

typedef struct
{
  TgVector courses; /* By row: that of the event's field. Course 0 has no steps. */
  guint n_courses;
  guint32 *starts; /* Course c is steps[starts[c]] up to steps[starts[c + 1]]. */
  TgStatusStep *steps;
} TgStatuses;

/* Worked out on first use, in time linear in the trail; then free. */
const TgStatuses *tg_trail_get_statuses (const TgTrail *self);

/* For each course, what held at the end of the day of @time; of the last day for TG_TIME_NONE. */
TgStatusSet *tg_statuses_dup_sets (const TgStatuses *self, TgTime time);
