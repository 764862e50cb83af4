/* Replays a trail, field by field, to the state of its data at a moment. It takes time linear in
 * the events replayed, and almost no memory. */
#pragma once

#include "analysis/compare/tg-moment.h"

typedef enum
{
  TG_STATUS_VERIFIED,
  TG_STATUS_SIGNED,
  TG_STATUS_FROZEN,
  TG_STATUS_LOCKED,
  TG_STATUS_QUERIED,
  TG_N_STATUSES
} TgStatus;

/* "verified", and the same translated. */
const char *tg_status_get_name (TgStatus status);
const char *tg_status_get_label (TgStatus status);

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

typedef struct
{
  /* The last value that was not blank, even if it has since been deleted. Where a field's history
   * begins with a change, its stated old value stands until then. */
  TgValue value;
  TgRow cause; /* The value event, record deletion or restoration that left the field so. */
  gboolean is_deleted;
  guint8 statuses; /* A bit for each TgStatus, set on the field or on a record around it. */
  guint8 outdated; /* Those of them that were set before @cause. */
} TgFieldState;

static inline TgValue
tg_field_state_get_live_value (const TgFieldState *self)
{
  return self->is_deleted ? TG_VALUE_NONE : self->value;
}

typedef struct _TgReplay TgReplay;

TgReplay *tg_replay_new (const TgTrail *trail, TgMoment moment);
void tg_replay_free (TgReplay *self);

/* Fields must be asked for in ascending order; it is quickest to skip whole subjects. */
TgFieldState tg_replay_get_state (TgReplay *self, guint field);

/* The replay's moment, as it fell for the field last asked for. */
const TgMoment *tg_replay_get_moment (const TgReplay *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgReplay, tg_replay_free)
