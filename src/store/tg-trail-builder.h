/* Makes a trail from an earlier one and new sources. The earlier one is untouched, so dropping a
 * builder undoes an import. */
#pragma once

#include "store/tg-batch.h"

typedef struct _TgTrailBuilder TgTrailBuilder;

/* @base may be NULL. */
TgTrailBuilder *tg_trail_builder_new (const TgTrail *base);
void tg_trail_builder_free (TgTrailBuilder *self);

/* What is added from now on comes from @source, which the builder references. */
void tg_trail_builder_begin_source (TgTrailBuilder *self, TgSource *source);

/* An event that an earlier source brought is counted as a duplicate, and not added. */
void tg_trail_builder_add_event (TgTrailBuilder *self, const TgEvent *event,
                                 const TgLocation *location);

/* The same for all its events, which another thread has gathered. Leaves it empty. */
void tg_trail_builder_add_batch (TgTrailBuilder *self, TgBatch *batch);

typedef struct
{
  guint64 undated, first_undated_line, zone_assumed, hour_unclear;
} TgTimeDoubts;

/* Another thread takes the events in, so the source's counts of them and of duplicates may be read
 * only after this, or once the next source begins. Tells of its new events. */
TgTimeDoubts tg_trail_builder_end_source (TgTrailBuilder *self);

/* References @dataset, which may be filled until the builder finishes. */
void tg_trail_builder_add_dataset (TgTrailBuilder *self, TgDataset *dataset);

TgDesign *tg_trail_builder_get_design (TgTrailBuilder *self);

/* May lag behind by a few thousand. */
guint tg_trail_builder_get_n_rows (const TgTrailBuilder *self);

/* Orders the events and replays each field. The builder can then only be freed. */
TgTrail *tg_trail_builder_finish (TgTrailBuilder *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgTrailBuilder, tg_trail_builder_free)
