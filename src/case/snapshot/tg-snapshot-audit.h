/* Holds the cache to the trail, by working out afresh what it has. */
#pragma once

#include "case/snapshot/tg-snapshot.h"

/* Compares all that the cache has for @whole, which has a log, and for @reader. If anything differs
 * it removes the cache and fails with TG_ERROR_DAMAGED; otherwise it fails only if cancelled. With
 * no
 * @reader it covers every reader and removes nothing, since verifying never writes. @fresh, which
 * may be NULL, gets the true results unless it is cancelled. */
gboolean tg_snapshot_audit (const TgSnapshot *whole, const TgViewer *reader,
                            const char *case_folder, TgResults **fresh, const TgProgress *progress,
                            GError **error);

/* The same for only the findings of @checks, a set of TgCheck, and each of them only once. */
gboolean tg_snapshot_audit_checks (const TgSnapshot *whole, const char *case_folder,
                                   GHashTable *checks, GError **error);
