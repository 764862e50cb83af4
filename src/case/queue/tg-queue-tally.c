#include "case/queue/tg-queue-tally.h"

/* A finding raised by hand has no check in the queue. */
static void
add_waiting (TgQueueTally *self, const TgQueue *queue, const TgFinding *finding)
{
  self->n_waiting++;
  TG_FOR_EACH (TgWaitingCheck, known, self->checks)
    if (known->first->check == finding->check)
      {
        known->n_waiting++;
        return;
      }
  for (guint position = 0; position < tg_queue_get_n_checks (queue); position++)
    if (tg_queue_get_check (queue, position)->check == finding->check)
      g_array_append_vals (self->checks, &(TgWaitingCheck){ position, finding, 1 }, 1);
}

TgQueueTally *
tg_queue_tally_new (const TgQueue *queue, const GPtrArray *list)
{
  TgQueueTally *self = g_new0 (TgQueueTally, 1);
  g_autoptr (GHashTable) standing = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) waiting = g_hash_table_new (NULL, NULL);

  self->checks = g_array_new (FALSE, FALSE, sizeof (TgWaitingCheck));
  for (guint i = 0; i < list->len; i++)
    {
      const TgQueueItem *item = list->pdata[i];

      if (item->status == TG_FINDING_LAPSED)
        continue;
      self->n_standing++;
      self->n_episodes += g_hash_table_add (standing, (gpointer) item->episode);
      if (!tg_queue_item_is_waiting (item))
        continue;
      self->n_waiting_episodes += g_hash_table_add (waiting, (gpointer) item->episode);
      add_waiting (self, queue, item->finding);
    }
  for (guint i = tg_queue_get_n_checks (queue); i-- > 0;)
    if (tg_queue_get_check (queue, i)->status == TG_CHECK_NOT_ASSESSABLE)
      {
        self->first_not_assessable = i;
        self->n_not_assessable++;
      }
  return self;
}

void
tg_queue_tally_free (TgQueueTally *self)
{
  g_array_unref (self->checks);
  g_free (self);
}
