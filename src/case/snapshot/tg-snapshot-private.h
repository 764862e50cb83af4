/* How src/case makes snapshots, and reaches what is kept from the reader. */
#pragma once

#include "case/blinding/tg-restriction.h"
#include "case/snapshot/tg-snapshot.h"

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

/* The unmasked snapshot behind @self, which may be @self. What a reader signs must bind the true
 * events; nothing from it may be shown to them. */
const TgSnapshot *tg_snapshot_get_whole (const TgSnapshot *self);

/* A snapshot with nothing yet from the log: under the case's latest plan, or under another. */
TgSnapshot *tg_snapshot_analyse (const char *case_folder, TgLog *log, TgTrail *trail,
                                 const TgProgress *progress, GError **error);
TgSnapshot *tg_snapshot_analyse_with_plan (const char *case_folder, TgTrail *trail, TgPlan *plan,
                                           const char *plan_text, const TgProgress *progress,
                                           GError **error);

/* The first of those in two steps: all but the checks, and then them. */
TgSnapshot *tg_snapshot_new_unchecked (const char *case_folder, TgLog *log, TgTrail *trail,
                                       GError **error);
TgSnapshot *tg_snapshot_check (const TgSnapshot *self, const TgProgress *progress, GError **error);

/* Another like @self, with all that follows from @entries, or from what @log has now. */
TgSnapshot *tg_snapshot_with_log (const TgSnapshot *self, TgLog *log, GError **error);
TgSnapshot *tg_snapshot_with_entries (const TgSnapshot *self, GPtrArray *entries, GError **error);

/* What @viewer may see of a snapshot that has nothing yet from the log. */
TgSnapshot *tg_snapshot_restrict_analysis (TgSnapshot *whole, const TgViewer *viewer);

/* What the reader with @id and @key is given of @whole, which is not yet shared. @restriction is
 * that behind their last view, if any, and becomes that behind this one. */
TgSnapshot *tg_snapshot_make_view (TgSnapshot *whole, const char *id, const char *key,
                                   TgRestriction **restriction, GError **error);

/* The entries of @whole with nothing in them that @self keeps from @viewer. @self may be NULL. */
GPtrArray *tg_restriction_mask_log (const TgRestriction *self, const TgSnapshot *whole,
                                    const TgViewer *viewer, GError **error);
