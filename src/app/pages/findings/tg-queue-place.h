/* Where the reviewer is in the queue: among its episodes, or among the findings of one that is
 * open. A new listing leaves them there, or moves on from what has just been decided. */
#pragma once

#include "case/snapshot/tg-snapshot.h"

#include <gtk/gtk.h>

/* Zeroed, it has no rows. */
typedef struct
{
  TgSnapshot *snapshot;
  GPtrArray *episodes;     /* const TgEpisode */
  GPtrArray *in_scope;     /* const TgQueueItem */
  GPtrArray *listed;       /* Those of them that have the chosen status. */
  const TgEpisode *opened; /* Or NULL. */
  GPtrArray *findings;     /* The listed ones of the opened episode. */
} TgQueuePlace;

void tg_queue_place_clear (TgQueuePlace *self);

/* The findings or the episodes; NULL before the first listing. */
GPtrArray *tg_queue_place_get_rows (const TgQueuePlace *self);

/* Fills in the rest of @self, which has its snapshot and lists, from where the reviewer was.
 * Returns the row to select. */
guint tg_queue_place_follow (TgQueuePlace *self, const TgQueuePlace *before,
                             const GtkBitset *selected);

/* Each returns the row to select: that of @item, which may be NULL; or of the closed episode. */
guint tg_queue_place_open (TgQueuePlace *self, const TgEpisode *episode, const TgQueueItem *item);
guint tg_queue_place_close (TgQueuePlace *self);

/* The const TgQueueItem of the @selected rows. With @to_sign, an episode gives only its waiting
 * findings, if it has any. */
GPtrArray *tg_queue_place_list_items (const TgQueuePlace *self, const GtkBitset *selected,
                                      gboolean to_sign);

/* How many of the findings that a signature on @episode covers are not in scope. */
guint tg_queue_place_count_outside (const TgQueuePlace *self, const TgEpisode *episode);
