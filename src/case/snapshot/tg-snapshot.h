/* A case at one moment, as one reader may see it: all that it gives is masked and limited for them.
 *
 * Its answers never change, and any thread that holds a reference may ask. The study, the scores
 * and the findings are worked out when they are first asked for, which is slow in a large case.
 * The case's cache spares that for findings, episodes and scores, but never for the study. */
#pragma once

#include "analysis/checks/tg-check.h"
#include "analysis/indicators/tg-measures.h"
#include "case/blinding/tg-viewer.h"
#include "case/entries/tg-plan-versions.h"
#include "case/queue/tg-queue.h"
#include "decisions/tg-decision.h"

typedef struct _TgSnapshot TgSnapshot;

TgSnapshot *tg_snapshot_ref (TgSnapshot *self);
void tg_snapshot_unref (TgSnapshot *self);

const TgViewer *tg_snapshot_get_viewer (const TgSnapshot *self);

/* The plan's name for the study, else the case folder's. */
const char *tg_snapshot_get_name (const TgSnapshot *self);
TgTrail *tg_snapshot_get_trail (const TgSnapshot *self);

/* Sentences on files that are not held, and on keys that do not fit together across the files. */
GStrv tg_snapshot_get_warnings (const TgSnapshot *self);

TgPlan *tg_snapshot_get_plan (const TgSnapshot *self);

/* NULL if the case has no plan, and so runs on defaults. */
const char *tg_snapshot_get_plan_text (const TgSnapshot *self);

/* TgPlanVersion, oldest first. */
GPtrArray *tg_snapshot_get_plan_versions (const TgSnapshot *self);

/* As tg_snapshot_get_entries(), but it never needs the checks: for a restricted reader it withholds
 * whatever speaks of findings. Deliveries, plans, accounts and sign-ins are all there. */
GPtrArray *tg_snapshot_get_entries_without_findings (const TgSnapshot *self);

/* None of the next three runs a check. */
TgStudy *tg_snapshot_get_study (const TgSnapshot *self);
TgMeasures *tg_snapshot_get_measures (const TgSnapshot *self);

/* Whether the two differ only in their logs, and whether @study, which may be NULL, is the one that
 * it gives. Neither works anything out. */
gboolean tg_snapshot_shares_data (const TgSnapshot *self, const TgSnapshot *other);
gboolean tg_snapshot_has_study (const TgSnapshot *self, const TgStudy *study);

/* TgScoredDelivery for the latest deliveries, oldest first. Fails only if cancelled. */
GArray *tg_snapshot_get_scored_deliveries (const TgSnapshot *self, const TgProgress *progress,
                                           GError **error);

/* All that follows runs the checks if it needs them. Call this first to show their progress, or to
 * keep the wait off the main thread. It fails only if cancelled, and can be called again. */
gboolean tg_snapshot_run_checks (const TgSnapshot *self, const TgProgress *progress,
                                 GError **error);

/* Whether they have run, so that nothing below is slow. */
gboolean tg_snapshot_is_checked (const TgSnapshot *self);

/* TgLogEntry, oldest first. These two need the checks only for a restricted reader, who sees of an
 * entry only what concerns the findings that they are shown. */
GPtrArray *tg_snapshot_get_entries (const TgSnapshot *self);
TgDecisions *tg_snapshot_get_decisions (const TgSnapshot *self);

TgResults *tg_snapshot_get_results (const TgSnapshot *self);

/* Every finding with its status: also reviewers' own, and lapsed ones. */
TgQueue *tg_snapshot_get_queue (const TgSnapshot *self);

/* Fails with TG_ERROR_NOT_FOUND. */
const TgFinding *tg_snapshot_find_finding (const TgSnapshot *self, const char *id, GError **error);

TgFindingStatus tg_snapshot_get_status (const TgSnapshot *self, const TgFinding *finding);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgSnapshot, tg_snapshot_unref)
