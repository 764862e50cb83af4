/* A field's value and statuses, and the moments at which they can be asked for. Both hold row
 * numbers, so they belong to one trail. */
#pragma once

#include "store/tg-status.h"

/* A value, as the event that gives it: what that wrote, or else what it says was there before. */
typedef struct
{
  TgRow row; /* TG_ROW_NONE for no value. */
  gboolean is_old;
} TgValue;

#define TG_VALUE_NONE ((TgValue){ TG_ROW_NONE, FALSE })

static inline TgColumn
tg_value_get_column (TgValue self)
{
  return self.is_old ? TG_COLUMN_OLD_VALUE : TG_COLUMN_NEW_VALUE;
}

static inline TgCode
tg_value_get_code (TgValue self, const TgEvents *events)
{
  return self.row != TG_ROW_NONE ? tg_events_get_code (events, self.row, tg_value_get_column (self))
                                 : TG_CODE_NULL;
}

/* What a value event left in its field; none for a deletion, whatever that quotes. */
static inline TgValue
tg_value_written_by (const TgEvents *events, TgRow row)
{
  return (TgValue){ tg_events_get_type (events, row) != TG_EVENT_ITEM_VALUE_DELETED ? row
                                                                                    : TG_ROW_NONE,
                    FALSE };
}

static inline TgCode
tg_value_get_unit (TgValue self, const TgEvents *events)
{
  return self.row != TG_ROW_NONE ? tg_events_get_code (
             events, self.row, self.is_old ? TG_COLUMN_OLD_UNIT : TG_COLUMN_UNIT)
                                 : TG_CODE_NULL;
}

/* The one test of whether a field changed. Null, empty and none are the same. A unit is part of a
 * value, but one that is not known differs from no other. */
static inline gboolean
tg_value_is_same (TgValue a, TgValue b, const TgEvents *events)
{
  const TgCode first = tg_value_get_code (a, events), second = tg_value_get_code (b, events);

  if (tg_code_is_blank (first) || first != second)
    return tg_code_is_blank (first) && tg_code_is_blank (second);
  return tg_value_get_unit (a, events) == tg_value_get_unit (b, events)
         || tg_value_get_unit (a, events) == TG_CODE_NULL
         || tg_value_get_unit (b, events) == TG_CODE_NULL;
}

typedef struct
{
  /* The last value that was not blank, even if it has since been deleted. Where a field's history
   * begins with a change, its stated old value stands until then. */
  TgValue value;
  TgRow cause; /* The value event, record deletion or restoration that left the field so. */
  gboolean is_deleted;
  TgStatusSet statuses;
  TgStatusSet outdated; /* Marks from before its last change that no event has lifted. */
} TgFieldState;

static inline TgValue
tg_field_state_get_live_value (const TgFieldState *self)
{
  return self->is_deleted ? TG_VALUE_NONE : self->value;
}

typedef enum
{
  TG_MOMENT_FIXED,
  /* Each of these differs from field to field. Where it never comes, it is the end. */
  TG_MOMENT_OWN_ENTRY,
  TG_MOMENT_OWN_SIGNATURE,
  TG_MOMENT_OWN_LOCK,
} TgMomentKind;

/* Which events had happened, or had been delivered. */
typedef struct
{
  TgMomentKind kind;
  TgRow end_row;   /* Events from this row on have yet to happen. */
  guint n_sources; /* Later sources have yet to arrive. */
} TgMoment;

#define TG_MOMENT_START ((TgMoment){ TG_MOMENT_FIXED, 0, G_MAXUINT })
#define TG_MOMENT_END ((TgMoment){ TG_MOMENT_FIXED, TG_ROW_NONE, G_MAXUINT })

static inline TgMoment
tg_moment_after_row (TgRow row)
{
  return (TgMoment){ TG_MOMENT_FIXED, row + 1, G_MAXUINT };
}

static inline gboolean
tg_moment_includes (const TgMoment *self, const TgEvents *events, TgRow row)
{
  return row < self->end_row
         && (self->n_sources == G_MAXUINT
             || tg_vector_get (&events->sources, row) < self->n_sources);
}
