/* One saved state of a record, and how it differs from the state before. */
#pragma once

#include "core/tg-event.h"
#include "store/tg-dataset.h"

typedef struct
{
  const TgDataset *table; /* NULL where there is no such version. */
  guint row;
} TgRecordVersion;

/* Null where the version, or the column, is absent. */
TgText tg_record_version_get (TgRecordVersion self, const char *column);

/* Whether @column differs from that of @earlier, which may be in another table. If so, gives @event
 * its type and both values. */
gboolean tg_record_version_compare (TgRecordVersion self, TgRecordVersion earlier, guint column,
                                    TgEvent *event);
