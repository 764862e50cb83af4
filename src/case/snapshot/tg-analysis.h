/* All that follows from a trail and a plan alone, each part worked out when it is first asked for.
 * Snapshots share one for as long as only the log changes. Safe on any thread: a second caller
 * waits for the first. Whatever the cache has is taken from it, without the study. */
#pragma once

#include "analysis/episodes/tg-outline.h"
#include "analysis/indicators/tg-scorecard.h"
#include "analysis/indicators/tg-totals.h"
#include "analysis/patterns/tg-patterns.h"
#include "case/blinding/tg-restriction.h"
#include "case/cache/tg-cache.h"

typedef struct _TgAnalysis TgAnalysis;

/* @trail is in the zones of @plan already. @cache may be NULL. */
TgAnalysis *tg_analysis_new (TgTrail *trail, TgPlan *plan, TgCache *cache);

/* What @viewer, who is restricted, may see of @whole. If @earlier, which may be NULL, is just that,
 * it is returned instead, so that the reader keeps the trail that they have been reading. */
TgAnalysis *tg_analysis_restrict (TgAnalysis *whole, const TgViewer *viewer, TgAnalysis *earlier);

/* Offers the cache its reader's trail, if it has had to make that, and only once. */
void tg_analysis_keep_restriction (TgAnalysis *self);

TgAnalysis *tg_analysis_ref (TgAnalysis *self);
void tg_analysis_unref (TgAnalysis *self);

TgTrail *tg_analysis_get_trail (const TgAnalysis *self);
TgPlan *tg_analysis_get_plan (const TgAnalysis *self);
TgCache *tg_analysis_get_cache (const TgAnalysis *self);
GStrv tg_analysis_get_warnings (TgAnalysis *self);

/* NULL if it is whole. */
const TgRestriction *tg_analysis_get_restriction (const TgAnalysis *self);

/* NULL until the next has been called. */
const TgStudy *tg_analysis_peek_study (TgAnalysis *self);

TgStudy *tg_analysis_get_study (TgAnalysis *self);
TgMeasures *tg_analysis_get_measures (TgAnalysis *self);
TgPatterns *tg_analysis_get_patterns (TgAnalysis *self, TgColumn by);

/* Those among all sites, whose figures a limited reader must not be shown. */
TgPatterns *tg_analysis_get_all_patterns (TgAnalysis *self, TgColumn by);

/* The index among those of the reader's own group @index. TG_INDEX_NONE for a user who also worked
 * at sites that the reader does not see. */
guint32 tg_analysis_match_group (TgAnalysis *self, TgColumn by, guint32 index);

/* TgPatternSummary, of tg_analysis_get_patterns(). */
const GArray *tg_analysis_get_pattern_summaries (TgAnalysis *self, TgColumn by);

guint tg_analysis_count_sites (TgAnalysis *self);

/* What verdicts rest on in the scope @wide, which chooses no rows. For a reader who is limited to
 * some sites it is the analysis of every site, as blinded as theirs, of which nothing else may be
 * shown. But a scope of more than a period could single out another site's subject, and gets @self,
 * as all other readers do. */
TgAnalysis *tg_analysis_get_peers (TgAnalysis *self, const TgFilter *wide);

TgScorecard *tg_analysis_score (TgAnalysis *self, const TgFilter *wide, TgSplit by);

/* As tg_snapshot_dup_totals(). */
TgTotals *tg_analysis_dup_totals (TgAnalysis *self, const TgFilter *filter, GArray *rows);

/* These three fail only if cancelled, and the next call then starts again. */
TgResults *tg_analysis_get_results (TgAnalysis *self, const TgProgress *progress, GError **error);
GArray *tg_analysis_get_scored_deliveries (TgAnalysis *self, const TgProgress *progress,
                                           GError **error);
GArray *tg_analysis_score_deliveries (TgAnalysis *self, guint most, const TgProgress *progress,
                                      GError **error);

gboolean tg_analysis_has_results (TgAnalysis *self);

/* Whether the results of @check came from the cache, and it has not run since. */
gboolean tg_analysis_has_recalled (TgAnalysis *self, const TgCheck *check);

/* For a TgOutliner. */
TgOutlines *tg_analysis_outline (const TgQueued *queued, gpointer analysis);

/* Of a whole analysis: runs those of the set @checks that it has recalled, and gives the ids of any
 * whose results then differ. */
GStrv tg_analysis_audit_checks (TgAnalysis *self, GHashTable *checks);

/* For one whose cache is an auditor: asks for the results, and all else that is kept but episodes.
 * Fails only if cancelled. */
gboolean tg_analysis_repeat_kept (TgAnalysis *self, const TgProgress *progress, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgAnalysis, tg_analysis_unref)
