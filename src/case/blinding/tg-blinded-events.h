/* Which events hold, or could give away, a blinded value. */
#pragma once

#include "case/blinding/tg-restriction.h"

typedef enum
{
  TG_FATE_SHOWN,
  TG_FATE_RECORD_WITHHELD,    /* Its original record has a blinded column that it does not show. */
  TG_FATE_ANNOTATIONS_MASKED, /* Its reason or details may speak of a blinded value. */
  TG_FATE_MASKED,
} TgFate;

/* A TgFate for each row of the trail. It adds the blinded items' keys and names, in upper case, to
 * @names, and settles whether the restriction masks the treatment. */
guint8 *tg_restriction_find_fates (TgRestriction *self, const TgStudy *study, GHashTable *names);
