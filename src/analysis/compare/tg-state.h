/* Replays a trail, field by field, to the state of its data at a moment. It takes time linear in
 * the events replayed, and almost no memory. */
#pragma once

#include "analysis/compare/tg-moment.h"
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

typedef struct
{
  /* The last value that was not blank, even if it has since been deleted. Where a field's history
   * begins with a change, its stated old value stands until then. */
  TgValue value;
  TgRow cause; /* The value event, record deletion or restoration that left the field so. */
  gboolean is_deleted;
  TgStatusSet statuses; /* By the rules of tg-status.h. */
  TgStatusSet outdated; /* Marks from before its last change that no event has lifted. */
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
