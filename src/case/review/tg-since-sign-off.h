/* What the sign-offs so far do not cover, of some events and findings. */
#pragma once

#include "case/snapshot/tg-snapshot.h"

typedef struct
{
  const TgSignOff *sign_off; /* The last. If there is none, both lists are empty. */

  /* TgRow: delivered after a sign-off, or outside its period, and covered by no other. */
  GArray *rows;

  /* const TgQueueItem: those that no sign-off listed as open or saw decided, and those whose events
   * have changed since. */
  GPtrArray *findings;
} TgSinceSignOff;

/* @rows holds TgRow and @findings const TgQueueItem, both of @snapshot. */
TgSinceSignOff tg_snapshot_find_since_sign_off (const TgSnapshot *snapshot, const GArray *rows,
                                                const GPtrArray *findings);
void tg_since_sign_off_clear (TgSinceSignOff *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgSinceSignOff, tg_since_sign_off_clear)
