/* A restricted reader's trail, kept beside cache.db so that it need not be masked again. Its index
 * holds only the columns that differ from the case's. */
#pragma once

#include "case/blinding/tg-restriction.h"
#include "case/cache/tg-cache.h"

/* In both, the key has only its scope and plan, and @whole is the case's trail. */

/* NULL if none is kept. It lacks what only tg_restriction_make_results() needs. */
TgRestriction *tg_cache_recall_restriction (TgCache *self, TgCacheKey key, const TgTrail *whole,
                                            const TgViewer *viewer);

/* Not on a disk short of room. FALSE while another change holds the case. */
gboolean tg_cache_keep_restriction (TgCache *self, TgCacheKey key, const TgTrail *whole,
                                    const TgRestriction *restriction);
