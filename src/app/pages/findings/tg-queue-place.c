#include "app/pages/findings/tg-queue-place.h"

void
tg_queue_place_clear (TgQueuePlace *self)
{
  g_clear_pointer (&self->findings, g_ptr_array_unref);
  g_clear_pointer (&self->listed, g_ptr_array_unref);
  g_clear_pointer (&self->in_scope, g_ptr_array_unref);
  g_clear_pointer (&self->episodes, g_ptr_array_unref);
  g_clear_pointer (&self->snapshot, tg_snapshot_unref);
}

GPtrArray *
tg_queue_place_get_rows (const TgQueuePlace *self)
{
  return self->opened != NULL ? self->findings : self->episodes;
}

static guint
find_row (GPtrArray *rows, gconstpointer row)
{
  guint position = 0;

  return g_ptr_array_find (rows, row, &position) ? position : 0;
}

guint
tg_queue_place_open (TgQueuePlace *self, const TgEpisode *episode, const TgQueueItem *item)
{
  g_clear_pointer (&self->findings, g_ptr_array_unref);
  self->opened = episode;
  self->findings = g_ptr_array_new ();

  /* One that was asked for by name is shown whatever its status. */
  for (guint i = 0; i < self->listed->len; i++)
    if (((const TgQueueItem *) self->listed->pdata[i])->episode == episode)
      g_ptr_array_add (self->findings, self->listed->pdata[i]);
  if (item != NULL && !g_ptr_array_find (self->findings, item, NULL))
    g_ptr_array_insert (self->findings, 0, (gpointer) item);
  return find_row (self->findings, item);
}

guint
tg_queue_place_close (TgQueuePlace *self)
{
  return find_row (self->episodes, g_steal_pointer (&self->opened));
}

/* The finding by which an episode is known again: its id may change as it grows. */
static const TgQueueItem *
get_marker (const TgEpisode *episode)
{
  for (guint i = 0; i < episode->items->len; i++)
    if (tg_queue_item_is_waiting (episode->items->pdata[i]))
      return episode->items->pdata[i];
  return episode->items->pdata[0];
}

static const TgQueueItem *
find_item (const TgQueuePlace *self, const TgQueueItem *before)
{
  return tg_queue_find (tg_snapshot_get_queue (self->snapshot), before->finding->id);
}

static const TgEpisode *
find_episode (const TgQueuePlace *self, const TgEpisode *before)
{
  const TgQueueItem *item = find_item (self, get_marker (before));

  return item != NULL ? item->episode : NULL;
}

static gboolean
was_just_decided (const TgQueuePlace *self, const TgQueueItem *before)
{
  const TgQueueItem *after = find_item (self, before);

  return after != NULL && after->decision != NULL
         && (before->decision == NULL
             || !g_str_equal (before->decision->entry->hash, after->decision->entry->hash));
}

/* After the last row come those that were skipped, from the top. */
static guint
follow_episodes (const TgQueuePlace *self, const GPtrArray *before, guint first, guint next,
                 gboolean is_decided)
{
  return find_row (
      self->episodes,
      find_episode (self, before->pdata[is_decided && next < before->len ? next : first]));
}

guint
tg_queue_place_follow (TgQueuePlace *self, const TgQueuePlace *before, const GtkBitset *selected)
{
  const gboolean has_selection = !gtk_bitset_is_empty (selected);
  const guint first = has_selection ? gtk_bitset_get_minimum (selected) : 0;
  const guint next = has_selection ? gtk_bitset_get_maximum (selected) + 1 : 1;
  const GPtrArray *rows = tg_queue_place_get_rows (before);
  const TgEpisode *opened;
  gboolean is_decided;
  guint position;

  if (rows == NULL || rows->len == 0)
    return 0;
  if (before->opened == NULL)
    return follow_episodes (self, rows, first, next,
                            was_just_decided (self, get_marker (rows->pdata[first])));

  is_decided = was_just_decided (self, rows->pdata[first]);
  opened = find_episode (self, before->opened);
  if (g_ptr_array_find (self->episodes, opened, NULL))
    {
      tg_queue_place_open (self, opened, NULL);
      return find_row (
          self->findings,
          find_item (self, rows->pdata[is_decided && next < rows->len ? next : first]));
    }
  position = find_row (before->episodes, before->opened);
  return follow_episodes (self, before->episodes, position, position + 1, is_decided);
}

static gboolean
is_signed_with (const TgQueueItem *item)
{
  return item->episode->n_waiting == 0 || tg_queue_item_is_waiting (item);
}

GPtrArray *
tg_queue_place_list_items (const TgQueuePlace *self, const GtkBitset *selected, gboolean to_sign)
{
  GPtrArray *items = g_ptr_array_new ();
  GtkBitsetIter iter;
  guint position;

  for (gboolean has_more = gtk_bitset_iter_init_first (&iter, selected, &position); has_more;
       has_more = gtk_bitset_iter_next (&iter, &position))
    {
      const TgEpisode *episode = self->opened == NULL ? self->episodes->pdata[position] : NULL;

      if (episode == NULL)
        g_ptr_array_add (items, self->findings->pdata[position]);
      for (guint i = 0; episode != NULL && i < episode->items->len; i++)
        if (!to_sign || is_signed_with (episode->items->pdata[i]))
          g_ptr_array_add (items, episode->items->pdata[i]);
    }
  return items;
}

guint
tg_queue_place_count_outside (const TgQueuePlace *self, const TgEpisode *episode)
{
  guint count = episode->n_waiting > 0 ? episode->n_waiting : episode->items->len;

  for (guint i = 0; i < self->in_scope->len; i++)
    {
      const TgQueueItem *item = self->in_scope->pdata[i];

      count -= item->episode == episode && is_signed_with (item);
    }
  return count;
}
