/* How src/case makes snapshots, and reaches what is kept from the reader. */
#pragma once

#include "case/blinding/tg-restriction.h"
#include "case/cache/tg-cache.h"
#include "case/snapshot/tg-snapshot.h"

/* The unmasked snapshot behind @self, which may be @self. What a reader signs must bind the true
 * events; nothing from it may be shown to them. */
const TgSnapshot *tg_snapshot_get_whole (const TgSnapshot *self);

struct _TgAnalysis *tg_snapshot_get_analysis (const TgSnapshot *self);

/* NULL if no data are kept from its reader. */
const TgRestriction *tg_snapshot_get_restriction (const TgSnapshot *self);

/* A snapshot that has no log yet, and so no entries, decisions or queue. The first is under the
 * latest plan in @log, which may be NULL, or in @trail. */
TgSnapshot *tg_snapshot_new (const char *case_folder, TgLog *log, TgTrail *trail, GError **error);
TgSnapshot *tg_snapshot_new_with_plan (const char *case_folder, TgLog *log, TgTrail *trail,
                                       TgPlan *plan, const char *plan_text);

/* The same under the latest plan in @entries, and with them for its log. */
TgSnapshot *tg_snapshot_new_for_entries (const char *case_folder, GPtrArray *entries,
                                         TgTrail *trail, GError **error);

/* One on the trail, the plan's text and the log of @whole that shares nothing else with it. @cache
 * may be NULL. */
TgSnapshot *tg_snapshot_new_afresh (const TgSnapshot *whole, TgCache *cache, GError **error);

/* Lets what is worked out for it, and for its readers, be written to the case. */
void tg_snapshot_keep_results (const TgSnapshot *self);

/* As tg_snapshot_new(), and runs the checks. */
TgSnapshot *tg_snapshot_analyse (const char *case_folder, TgLog *log, TgTrail *trail,
                                 const TgProgress *progress, GError **error);

/* Whether the built-in checks have run on the whole trail, for this snapshot or for another. */
gboolean tg_snapshot_has_results (const TgSnapshot *self);

/* Another like @self, which is whole, with all that follows from @entries, or from what @log has
 * now. The two share their study, results and scores. */
TgSnapshot *tg_snapshot_with_log (const TgSnapshot *self, TgLog *log, GError **error);
TgSnapshot *tg_snapshot_with_entries (const TgSnapshot *self, GPtrArray *entries, GError **error);

/* What @viewer may see of a snapshot that has no log yet. */
TgSnapshot *tg_snapshot_restrict_analysis (TgSnapshot *whole, const TgViewer *viewer);

/* What the reader with @id and @key is given of @whole, which is not yet shared. What still holds
 * of @earlier, their last view or NULL, is used again. */
TgSnapshot *tg_snapshot_make_view (TgSnapshot *whole, const char *case_folder, const char *id,
                                   const char *key, const TgSnapshot *earlier, GError **error);
