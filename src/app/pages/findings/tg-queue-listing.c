#include "app/pages/findings/tg-queue-listing.h"

#include "core/tg-i18n.h"

/* In characters, so that the menu fits a narrow window. */
#define LONGEST_NAME 44

TgQueueListing *
tg_queue_listing_new (TgSnapshot *snapshot, const TgFilter *filter, TgShow show,
                      TgGrouping grouping)
{
  TgQueueListing *self = g_new (TgQueueListing, 1);

  *self = (TgQueueListing){ tg_snapshot_ref (snapshot), tg_filter_copy (filter), show,
                            .grouping = grouping };
  return self;
}

TgQueueListing *
tg_queue_listing_steal (TgQueueListing *other)
{
  TgQueueListing *self = g_memdup2 (other, sizeof *other);

  *other = (TgQueueListing){ 0 };
  return self;
}

void
tg_queue_listing_free (gpointer listing)
{
  TgQueueListing *self = listing;

  g_clear_pointer (&self->group_names, g_ptr_array_unref);
  g_clear_pointer (&self->groups, g_ptr_array_unref);
  g_clear_pointer (&self->in_scope, g_ptr_array_unref);
  g_clear_pointer (&self->filter, tg_filter_free);
  g_clear_pointer (&self->snapshot, tg_snapshot_unref);
  g_free (self);
}

static void
count_episodes (TgQueueListing *self, const TgQueue *queue)
{
  g_autofree guint *counted = g_new0 (guint, tg_queue_get_episodes (queue)->len + 1);

  for (guint i = 0; i < self->in_scope->len; i++)
    {
      const TgQueueItem *item = self->in_scope->pdata[i];
      guint *bits = &counted[item->episode->position];

      self->n_standing += *bits == 0 && !item->episode->has_lapsed;
      for (TgShow show = 0; show < TG_N_SHOWS; show++)
        if ((*bits & 1U << show) == 0 && tg_show_includes (show, item))
          {
            *bits |= 1U << show;
            self->counts[show]++;
          }
    }
}

static char *
name_group (const TgFindingGroup *group)
{
  g_autoptr (GPtrArray) episodes = tg_queue_list_episodes (group->items);
  g_autofree char *count = tg_text_format_count (episodes->len);
  GString *name = g_string_new (NULL);

  tg_text_append_printable (name, group->label);
  if (g_utf8_strlen (name->str, -1) > LONGEST_NAME)
    g_string_append (
        g_string_truncate (name, g_utf8_offset_to_pointer (name->str, LONGEST_NAME) - name->str),
        "…");
  g_string_append_printf (name, " (%s)", count);
  return g_string_free (name, FALSE);
}

gboolean
tg_queue_listing_run (gpointer listing, const TgProgress *progress, GError **error)
{
  TgQueueListing *self = listing;
  const TgQueue *queue;
  TgFindingGroup *all;

  if (g_cancellable_set_error_if_cancelled (progress->cancellable, error))
    return FALSE;
  queue = tg_snapshot_get_queue (self->snapshot);
  self->in_scope = tg_queue_list_in_scope (queue, self->filter);
  count_episodes (self, queue);
  all = g_new (TgFindingGroup, 1);
  *all = (TgFindingGroup){ NULL, _ ("All"), g_ptr_array_new (), { 0 } };
  for (guint i = 0; i < self->in_scope->len; i++)
    if (tg_show_includes (self->show, self->in_scope->pdata[i]))
      g_ptr_array_add (all->items, self->in_scope->pdata[i]);
  self->groups = self->grouping != TG_N_GROUPINGS
                     ? tg_queue_group (queue, all->items, self->grouping)
                     : g_ptr_array_new_with_free_func ((GDestroyNotify) tg_finding_group_free);
  g_ptr_array_insert (self->groups, 0, all);
  self->group_names = g_ptr_array_new_with_free_func (g_free);
  for (guint i = 0; i < self->groups->len; i++)
    g_ptr_array_add (self->group_names, name_group (self->groups->pdata[i]));
  g_ptr_array_add (self->group_names, NULL);
  return TRUE;
}

gboolean
tg_queue_listing_is_finished (const TgQueueListing *self)
{
  return self->show == TG_SHOW_WAITING
         && tg_queue_get_n_waiting (tg_snapshot_get_queue (self->snapshot)) == 0;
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
