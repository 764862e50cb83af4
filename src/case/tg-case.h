/* A case folder: the one door to evidence, log and index for both front ends.
 *
 * Every function is safe on any thread. Those that take a TgProgress, and deciding, can be slow. */
#pragma once

#include "case/evidence/tg-case-layout.h"
#include "case/snapshot/tg-snapshot.h"
#include "import/tg-import-options.h"

typedef struct _TgCase TgCase;

gboolean tg_case_exists (const char *folder);

/* Rebuilds the index if it is absent, stale or unreadable. It runs no checks. */
TgCase *tg_case_open (const char *folder, const TgProgress *progress, GError **error);

/* The same in two steps. Between them the case has no snapshot, but one can sign in or import. */
TgCase *tg_case_open_log (const char *folder, GError **error);
gboolean tg_case_load (TgCase *self, const TgProgress *progress, GError **error);

TgCase *tg_case_ref (TgCase *self);
void tg_case_unref (TgCase *self);

const char *tg_case_get_folder (const TgCase *self);

/* The case as its reader may see it now. Take another after a change or a sign-in. */
TgSnapshot *tg_case_dup_snapshot (TgCase *self);

/* tg_snapshot_run_checks() on that snapshot. Those after a change are then checked from the start.
 */
gboolean tg_case_run_checks (TgCase *self, const TgProgress *progress, GError **error);

/* The original record, from the evidence, of an event or of any location in a source. */
char *tg_case_quote_row (TgCase *self, const TgTrail *trail, TgRow row, GError **error);
char *tg_case_quote (TgCase *self, const TgSource *source, const TgLocation *location,
                     GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgCase, tg_case_unref)
