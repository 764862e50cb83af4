/* New events in the order that they were read. It gives each its id, and turns away those that an
 * earlier source brought. Only one thread at a time may call it. */
#pragma once

#include "store/tg-statement.h"

#define TG_BATCH_EVENTS 8192

/* Keeps the columns from sharing a set of the processor's cache. */
#define TG_BATCH_ROOM (TG_BATCH_EVENTS + 16)

/* Events of one source, their texts already coded. */
typedef struct
{
  guint length;
  gboolean has_ids;
  GString *identities; /* End to end. */
  gsize identity_ends[TG_BATCH_ROOM];
  TgEventId ids[TG_BATCH_ROOM];
  TgTime times[TG_BATCH_ROOM];
  guint32 codes[TG_N_TEXT_COLUMNS][TG_BATCH_ROOM];
  guint32 types[TG_BATCH_ROOM];
  guint32 flags[TG_BATCH_ROOM];
  guint64 origins[TG_N_ORIGIN_PARTS][TG_BATCH_ROOM];
} TgBatch;

TgBatch *tg_batch_new (void);
void tg_batch_free (TgBatch *self);

/* Ends the identity of the event being added. */
void tg_batch_set_identity (TgBatch *self, TgText identity);

/* The costly part of taking a batch, which any thread may do beforehand. */
void tg_batch_make_ids (TgBatch *self);

typedef struct _TgIntake TgIntake;

/* Borrows @base, which may be NULL. */
TgIntake *tg_intake_new (const TgContents *base);
void tg_intake_free (TgIntake *self);

/* Its counts of events and duplicates are kept from now on. */
void tg_intake_begin_source (TgIntake *self, TgSource *source, guint index);

/* Leaves @batch empty. Returns the number of rows, the base's among them. */
guint tg_intake_take (TgIntake *self, TgBatch *batch);

/* Of the present source's new events. */
TgTimeDoubts tg_intake_get_doubts (const TgIntake *self);

/* Of all the present source's events. */
TgColumnSet tg_intake_get_filled_columns (const TgIntake *self);

/* The new events, whose origins continue the base's. The intake can then only be freed. */
void tg_intake_finish (TgIntake *self, TgEvents *added);
