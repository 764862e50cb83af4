/* What the Findings page shows for one scope, status and grouping. Worked out off the main thread.
 */
#pragma once

#include "case/queue/tg-queue-view.h"
#include "case/snapshot/tg-snapshot.h"

typedef struct
{
  TgSnapshot *snapshot;
  TgFilter *filter;
  TgShow show;
  TgGrouping grouping; /* TG_N_GROUPINGS for none. */

  /* Filled by tg_queue_listing_run(). */
  GPtrArray *in_scope;      /* const TgQueueItem */
  guint counts[TG_N_SHOWS]; /* Of the episodes with such a finding in scope. */
  guint n_standing;         /* Of those that have not lapsed. */
  GPtrArray *groups;        /* TgFindingGroup. The first has a NULL key, and every finding. */
  GPtrArray *group_names;   /* For a menu, with their numbers of episodes; ends with NULL. */
} TgQueueListing;

TgQueueListing *tg_queue_listing_new (TgSnapshot *snapshot, const TgFilter *filter, TgShow show,
                                      TgGrouping grouping);

/* Moves all that @other has into a new one. */
TgQueueListing *tg_queue_listing_steal (TgQueueListing *other);
void tg_queue_listing_free (gpointer listing);

/* The run function of a TgWork. */
gboolean tg_queue_listing_run (gpointer listing, const TgProgress *progress, GError **error);

static inline const TgFindingGroup *
tg_queue_listing_get_all (const TgQueueListing *self)
{
  return self->groups->pdata[0];
}

/* Whether it lists nothing because nothing in the whole case waits. */
gboolean tg_queue_listing_is_finished (const TgQueueListing *self);

/* For when it lists nothing. Returns why, and sets @title. */
const char *tg_queue_listing_explain_empty (const TgQueueListing *self, const char **title);
