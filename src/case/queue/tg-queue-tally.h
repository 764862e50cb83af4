/* How far the review of some findings has come, and which checks hold it up. */
#pragma once

#include "case/queue/tg-queue.h"

typedef struct
{
  guint position;         /* For tg_queue_get_check(). */
  const TgFinding *first; /* The waiting one of highest risk. */
  guint n_waiting;
} TgWaitingCheck;

typedef struct
{
  guint n_standing; /* Not lapsed. */
  guint n_waiting;
  guint n_episodes;         /* Those of the standing findings. */
  guint n_waiting_episodes; /* Those of the waiting ones. */
  GArray *checks;           /* TgWaitingCheck, in the order of their first findings. */

  /* Of the whole queue: the checks that could not run, and the position of the first. */
  guint n_not_assessable;
  guint first_not_assessable;
} TgQueueTally;

/* @list holds items of @queue in order of risk. */
TgQueueTally *tg_queue_tally_new (const TgQueue *queue, const GPtrArray *list);
void tg_queue_tally_free (TgQueueTally *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgQueueTally, tg_queue_tally_free)
