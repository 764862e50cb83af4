/* A case at one moment. It never changes, so any thread that holds a reference may read it. */
#pragma once

#include "analysis/checks/tg-check.h"
#include "case/blinding/tg-viewer.h"
#include "case/queue/tg-queue.h"
#include "case/tg-plan-versions.h"
#include "decisions/tg-decision.h"

typedef struct _TgSnapshot TgSnapshot;
struct _TgSnapshot
{
  char *name; /* The plan's name for the study, else the case folder's. */
  TgTrail *trail;
  TgPlan *plan;
  char *plan_text;          /* NULL if the case has no plan, and so runs on defaults. */
  GPtrArray *plan_versions; /* TgPlanVersion, oldest first. */
  TgResults *results;       /* With the decisions and the queue, NULL while unchecked. */
  GStrv warnings;           /* Sentences on keys that do not fit together across the files. */
  TgDecisions *decisions;
  TgQueue *queue;     /* Every finding with its status: also reviewers' own, and lapsed ones. */
  GPtrArray *entries; /* TgLogEntry, oldest first. */

  /* All of the above is already masked and filtered for @viewer. What they sign must bind the true
   * events, so src/case takes those from @whole. Nothing else may read it. */
  TgViewer *viewer;
  TgSnapshot *whole; /* NULL where nothing is kept from them. */
};

TgSnapshot *tg_snapshot_ref (TgSnapshot *self);
void tg_snapshot_unref (TgSnapshot *self);

/* Fails with TG_ERROR_NOT_FOUND. */
const TgFinding *tg_snapshot_find_finding (const TgSnapshot *self, const char *id, GError **error);

TgFindingStatus tg_snapshot_get_status (const TgSnapshot *self, const TgFinding *finding);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgSnapshot, tg_snapshot_unref)
