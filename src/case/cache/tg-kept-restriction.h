/* A restricted reader's trail, kept as an index of its own beside cache.db, so that it is mapped
 * and need not be masked again. */
#pragma once

#include "case/blinding/tg-restriction.h"
#include "case/cache/tg-cache.h"

/* In both, the key has only its scope and plan, and @whole is the case's trail. */

/* NULL if none is kept. It lacks what only tg_restriction_make_results() needs. */
TgRestriction *tg_cache_recall_restriction (TgCache *self, TgCacheKey key, const TgTrail *whole,
                                            const TgViewer *viewer);

/* Writes it now or never: not while another change holds the case, nor on a disk short of room. */
void tg_cache_keep_restriction (TgCache *self, TgCacheKey key, const TgTrail *whole,
                                const TgRestriction *restriction);
