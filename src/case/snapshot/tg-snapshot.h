/* A case at one moment, as one reader may see it: all that it gives is masked and limited for them.
 * It never changes, so any thread that holds a reference may read it. */
#pragma once

#include "analysis/checks/tg-check.h"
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

/* TgPlanVersion and TgLogEntry, oldest first. */
GPtrArray *tg_snapshot_get_plan_versions (const TgSnapshot *self);
GPtrArray *tg_snapshot_get_entries (const TgSnapshot *self);

/* The next three are NULL until the checks have run. */
gboolean tg_snapshot_is_checked (const TgSnapshot *self);
TgResults *tg_snapshot_get_results (const TgSnapshot *self);
TgDecisions *tg_snapshot_get_decisions (const TgSnapshot *self);

/* Every finding with its status: also reviewers' own, and lapsed ones. */
TgQueue *tg_snapshot_get_queue (const TgSnapshot *self);

/* Fails with TG_ERROR_NOT_FOUND. */
const TgFinding *tg_snapshot_find_finding (const TgSnapshot *self, const char *id, GError **error);

TgFindingStatus tg_snapshot_get_status (const TgSnapshot *self, const TgFinding *finding);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgSnapshot, tg_snapshot_unref)
