/* The log as a reader may see it. */
#pragma once

#include "case/blinding/tg-restriction.h"
#include "case/snapshot/tg-snapshot.h"

/* The entries of @whole with nothing in them that @self, which may be NULL, keeps from @viewer.
 * @shown is the reader's results; without them, all that speaks of findings is withheld. */
GPtrArray *tg_restriction_mask_log (const TgRestriction *self, const TgResults *shown,
                                    const TgSnapshot *whole, const TgViewer *viewer);
