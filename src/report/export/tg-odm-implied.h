/* What an event does to fields that ODM would not know of: it has no restoring of a record, and
 * version 1.3 has no groups within groups. */
#pragma once

#include "store/tg-field-state.h"

typedef struct
{
  TgRow cause;
  TgValue value;       /* Its event gives the field's keys. */
  gboolean is_removed; /* Otherwise it is written again. */
} TgOdmImplied;

/* A GArray of TgOdmImplied for each of @rows that has any, by row. Only values that @rows hold. */
GHashTable *tg_odm_find_implied (const TgTrail *trail, const GArray *rows);
