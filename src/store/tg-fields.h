/* The trail's second ordering: by field, then by time. With it a history is a slice and most
 * checks are one pass.
 *
 * A "field" here is any distinct study, subject, visit, form, group and item with their repeats,
 * whole or partial: the events of a form itself (locks, signatures) are a field with no item.
 * Fields of one subject, visit, form or group are adjacent, and a partial one comes before those
 * inside it. Where the trail names at most one study, the study is not part of the key. */
#pragma once

#include "store/tg-trail.h"

typedef enum
{
  TG_LEVEL_STUDY,
  TG_LEVEL_SUBJECT,
  TG_LEVEL_VISIT,
  TG_LEVEL_FORM,
  TG_LEVEL_GROUP,
  TG_LEVEL_ITEM,
  TG_N_LEVELS
} TgLevel;

typedef struct
{
  guint n_fields;
  TgRow *rows;     /* Every row, field by field. */
  guint32 *starts; /* Field f is rows[starts[f]] up to rows[starts[f + 1]]. */
  guint8 *breaks;  /* The outermost TgLevel at which field f differs from field f - 1. */
} TgFields;

/* Borrowed rows, oldest first. */
typedef struct
{
  const TgRow *begin;
  const TgRow *end;
} TgRows;

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are declared, not evaluated. */
#define TG_FOR_EACH_ROW(row, rows)                                                                 \
  for (TgRows row##_left = (rows); row##_left.begin != NULL; row##_left.begin = NULL)              \
    for (TgRow row; row##_left.begin < row##_left.end && ((row) = *row##_left.begin++, TRUE);)
/* NOLINTEND(bugprone-macro-parentheses) */

static inline guint
tg_rows_count (TgRows rows)
{
  return (guint) (rows.end - rows.begin);
}

static inline TgRows
tg_fields_get_history (const TgFields *self, guint field)
{
  return (TgRows){ self->rows + self->starts[field], self->rows + self->starts[field + 1] };
}

/* A query that is reopened has a span for each time. */
typedef struct
{
  guint32 field;
  TgRow opened, answered, closed;
} TgQuerySpan;

/* Deleting a record logs each thing inside it, a moment apart. */
#define TG_SAME_ACTION G_TIME_SPAN_MINUTE

static inline gboolean
tg_events_are_one_action (const TgEvents *events, TgRow a, TgRow b)
{
  const TgTime first = events->times[MIN (a, b)], last = events->times[MAX (a, b)];

  return last != TG_TIME_NONE && last - first <= TG_SAME_ACTION;
}

/* Sorted on first use, in time linear in the trail; then free. */
const TgFields *tg_trail_get_fields (const TgTrail *self);

/* The field that holds @row. */
guint tg_trail_find_field (const TgTrail *self, TgRow row);

/* The field of a group's own events, in the form of @row. FALSE if it has none. */
gboolean tg_trail_find_group (const TgTrail *self, TgRow row, TgCode group, TgCode repeat,
                              guint *field);

/* The field of a visit's own events, for the subject of @row. FALSE if it has none. */
gboolean tg_trail_find_visit (const TgTrail *self, TgRow row, TgCode visit, guint *field);

/* The innermost level that the event names. */
TgLevel tg_events_get_level (const TgEvents *events, TgRow row);
