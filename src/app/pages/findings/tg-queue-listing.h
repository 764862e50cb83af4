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
  TgGrouping grouping;

  /* Filled by tg_queue_listing_run(). */
  guint counts[TG_N_SHOWS]; /* Of the findings in scope. */
  GPtrArray *groups;        /* TgFindingGroup. The first has a NULL key, and every finding. */
} TgQueueListing;

TgQueueListing *tg_queue_listing_new (TgSnapshot *snapshot, const TgFilter *filter, TgShow show,
                                      TgGrouping grouping);
void tg_queue_listing_free (gpointer listing);

/* The run function of a TgWork. */
gboolean tg_queue_listing_run (gpointer listing, const TgProgress *progress, GError **error);

/* For when it lists nothing. Returns why, and sets @title. */
const char *tg_queue_listing_explain_empty (const TgQueueListing *self, const char **title);
