/* New events in the order that they were read. It gives each its id, and turns away those that an
 * earlier source brought. Only one thread at a time may call it. */
#pragma once

#include "store/tg-batch.h"
#include "store/tg-store-private.h"

typedef struct _TgIntake TgIntake;

/* Borrows @base, which may be NULL, and the @dictionaries that are to code the events. */
TgIntake *tg_intake_new (const TgContents *base, TgDictionary *const *dictionaries);
void tg_intake_free (TgIntake *self);

/* Its counts of events and duplicates are kept from now on. */
void tg_intake_begin_source (TgIntake *self, TgSource *source, guint index);

/* Leaves @batch empty. Returns the number of rows, the base's among them. @n_expected is a guess
 * at what that number will come to, or 0. */
guint tg_intake_take (TgIntake *self, TgBatch *batch, guint n_expected);

/* Of the present source's new events. */
TgTimeDoubts tg_intake_get_doubts (const TgIntake *self);

/* Of all the present source's events. */
TgColumnSet tg_intake_get_filled_columns (const TgIntake *self);

/* The new events, whose origins continue the base's. The intake can then only be freed. */
void tg_intake_finish (TgIntake *self, TgEvents *added);
