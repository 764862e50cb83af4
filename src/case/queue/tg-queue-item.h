/* A finding as the reviewer meets it: where it came from, and where it stands. */
#pragma once

#include "analysis/checks/tg-check.h"
#include "decisions/tg-decision.h"

/* Study to item, then user and device: the columns that place a finding. */
#define TG_N_FINDING_KEYS 12
extern const TgColumn tg_finding_keys[TG_N_FINDING_KEYS];

typedef struct _TgEpisode TgEpisode;

typedef struct
{
  const TgFinding *finding; /* A lapsed one has no rows. */
  const char *own_id; /* From its key as that is now. The finding has the id that was signed. */
  TgFindingStatus status;
  gboolean is_new;            /* The latest delivery brought it. */
  const TgDecision *decision; /* In force, or NULL. */
  const TgLogEntry *raised;   /* The entry that raised it by hand, or NULL. */
  const TgEpisode *episode;
  guint act; /* The same for the findings of a queue that rest on one act. */
} TgQueueItem;

/* Its key in a text column as people know it, or NULL. */
const char *tg_queue_item_get_label (const TgQueueItem *self, const TgTrail *trail,
                                     TgColumn column);

/* Open, changed since it was decided, or with decisions that conflict. */
gboolean tg_queue_item_is_waiting (const TgQueueItem *self);

/* The keys that it has, by column name. */
char *tg_finding_describe_keys (const TgFinding *finding, const TgTrail *trail);
