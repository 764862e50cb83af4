#include "app/pages/findings/tg-queue-listing.h"

#include "core/tg-i18n.h"

TgQueueListing *
tg_queue_listing_new (TgSnapshot *snapshot, const TgFilter *filter, TgShow show,
                      TgGrouping grouping)
{
  TgQueueListing *self = g_new (TgQueueListing, 1);

  *self = (TgQueueListing){ tg_snapshot_ref (snapshot), tg_filter_copy (filter), show,
                            .grouping = grouping };
  return self;
}

void
tg_queue_listing_free (gpointer listing)
{
  TgQueueListing *self = listing;

  g_clear_pointer (&self->groups, g_ptr_array_unref);
  tg_filter_free (self->filter);
  tg_snapshot_unref (self->snapshot);
  g_free (self);
}

gboolean
tg_queue_listing_run (gpointer listing, const TgProgress *progress, GError **error)
{
  TgQueueListing *self = listing;
  g_autoptr (GPtrArray) in_scope = NULL;
  TgFindingGroup *all;

  if (g_cancellable_set_error_if_cancelled (progress->cancellable, error))
    return FALSE;
  in_scope = tg_queue_list_in_scope (tg_snapshot_get_queue (self->snapshot), self->filter);
  all = g_new (TgFindingGroup, 1);
  *all = (TgFindingGroup){ NULL, _ ("All findings"), g_ptr_array_new (), { 0 } };
  for (guint i = 0; i < in_scope->len; i++)
    {
      const TgQueueItem *item = in_scope->pdata[i];

      for (TgShow show = 0; show < TG_N_SHOWS; show++)
        self->counts[show] += tg_show_includes (show, item);
      if (!tg_show_includes (self->show, item))
        continue;
      g_ptr_array_add (all->items, in_scope->pdata[i]);
      all->by_severity[item->finding->severity]++;
    }
  self->groups =
      tg_queue_group (tg_snapshot_get_queue (self->snapshot), all->items, self->grouping);
  g_ptr_array_insert (self->groups, 0, all);
  return TRUE;
}

const char *
tg_queue_listing_explain_empty (const TgQueueListing *self, const char **title)
{
  const gboolean is_scoped = !tg_filter_is_empty (self->filter);
  const gboolean has_gaps = tg_queue_count_gaps (tg_snapshot_get_queue (self->snapshot)) > 0;

  if (self->counts[TG_SHOW_ALL] == 0)
    {
      *title = is_scoped ? _ ("No Findings in Scope") : _ ("No Findings");
      if (is_scoped)
        return _ ("No finding touches the events in scope. Remove a filter or change the search.");
      return has_gaps ? _ ("Not everything could be checked. Coverage says what is missing.")
                      : _ ("Every check ran, and found nothing.");
    }
  if (self->show != TG_SHOW_WAITING)
    {
      *title = _ ("None With This Status");
      return _ ("Choose another status above.");
    }
  *title = _ ("Nothing Left to Review");
  if (is_scoped)
    return _ ("Every finding in scope has a signed decision. Others may lie outside it.");
  return has_gaps ? _ ("Every finding has a signed decision, but not everything could be checked. "
                       "Coverage says what is missing.")
                  : _ ("Every check ran, and every finding has a signed decision.");
}
