/* The unit of a value that names none: the only one that its version of the design allows. */
#pragma once

#include "store/tg-trail.h"

typedef struct _TgDefaultUnits TgDefaultUnits;

/* NULL if the design gives no item a unit. Codes are those of @units, which it adds to. */
TgDefaultUnits *tg_default_units_new (const TgTrail *trail, TgDictionary *units);
void tg_default_units_free (TgDefaultUnits *self);

/* TG_CODE_NULL if the event's item has no unit or several. @self may be NULL. */
TgCode tg_default_units_find (TgDefaultUnits *self, TgRow row);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgDefaultUnits, tg_default_units_free)
