/* How scores, patterns and a few plain values lie in the cache. None has a context. */
#pragma once

#include "case/cache/tg-cache.h"

/* A TgScorecard, and an array of TgScoredDelivery, whose sentences are not yet translated. */
extern const TgCacheKind tg_scorecard_kind, tg_scored_deliveries_kind;

/* A TgTotals. */
extern const TgCacheKind tg_totals_kind;

/* An array of TgPatternSummary. */
extern const TgCacheKind tg_pattern_summaries_kind;

/* A GStrv, and a TgMessages. */
extern const TgCacheKind tg_strings_kind, tg_messages_kind;
