/* How findings and their episodes lie in the cache. */
#pragma once

#include "analysis/episodes/tg-outline.h"
#include "case/cache/tg-cache.h"

/* In all three, the key's kind, context and name are filled in for each check. */

/* Adds each check that is kept to @results, which has none yet, and leaves the others zeroed.
 * Returns how many it added. */
guint tg_cache_recall_checks (TgCache *self, TgCacheKey key, TgResults *results);

/* Keeps each check for which @reads, by check, has what it read of the plan. */
void tg_cache_keep_checks (TgCache *self, TgCacheKey key, const TgResults *results,
                           const GStrv *reads);

/* The ids of those of the same checks for which it would recall something else. */
GStrv tg_cache_list_differing_checks (TgCache *self, TgCacheKey key, const TgResults *results,
                                      const GStrv *reads);

/* A TgOutlines, whose context is a TgQueued. */
extern const TgCacheKind tg_outlines_kind;

/* A digest of all about the findings that their episodes depend on. */
char *tg_queued_dup_digest (const TgQueued *queued);
