/* Events of one source on their way into a trail. A batch codes their texts in dictionaries of its
 * own, which fit the processor's cache, so any number of threads can each fill one. */
#pragma once

#include "store/tg-short-texts.h"
#include "store/tg-trail.h"

#define TG_BATCH_EVENTS 8192

/* Keeps the columns from sharing a set of the processor's cache. */
#define TG_BATCH_ROOM (TG_BATCH_EVENTS + 16)

typedef struct
{
  guint length;
  guint n_ids;         /* The events after these have only their identities so far. */
  GString *identities; /* End to end. */
  gsize identity_ends[TG_BATCH_ROOM];
  TgEventId ids[TG_BATCH_ROOM];
  TgTime times[TG_BATCH_ROOM];
  guint32 types[TG_BATCH_ROOM];
  guint32 flags[TG_BATCH_ROOM];
  guint64 origins[TG_N_ORIGIN_PARTS][TG_BATCH_ROOM];

  TgColumnSet filled; /* The others are null throughout. */
  guint32 codes[TG_N_TEXT_COLUMNS][TG_BATCH_ROOM];
  TgDictionary *dictionaries[TG_N_TEXT_COLUMNS]; /* Shared between columns as a trail's are. */
  TgShortTexts recent[TG_N_TEXT_COLUMNS];
} TgBatch;

TgBatch *tg_batch_new (void);
void tg_batch_free (TgBatch *self);
void tg_batch_empty (TgBatch *self);

void tg_batch_add_event (TgBatch *self, const TgEvent *event, const TgLocation *location);
gboolean tg_batch_is_full (const TgBatch *self);

/* The costly part of taking a batch, which any thread may do beforehand, and bit by bit. */
void tg_batch_make_ids (TgBatch *self);

/* The id of a record that its source holds for the @count-th time. */
TgEventId tg_event_id_make_repeat (const TgEventId *first, guint64 count);

/* Gives the events the codes of a trail's @dictionaries, which gain the texts that they lack. */
void tg_batch_recode (TgBatch *self, TgDictionary *const *dictionaries);

void tg_batch_move_event (TgBatch *self, guint from, guint to);
