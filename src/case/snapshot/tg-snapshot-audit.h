/* Holds the cache to the trail, by working out afresh what it has. */
#pragma once

#include "case/snapshot/tg-snapshot.h"

/* Compares all that the cache has for @whole, which has a log, and for @reader, or with NULL for
 * every reader. If
 * anything differs it removes the cache and fails with TG_ERROR_DAMAGED. Otherwise it fails only if
 * cancelled. @fresh, which may be NULL, gets the true results either way, unless it was. */
gboolean tg_snapshot_audit (const TgSnapshot *whole, const TgViewer *reader,
                            const char *case_folder, TgResults **fresh, const TgProgress *progress,
                            GError **error);

/* The same for only the findings of @checks, a set of TgCheck, and each of them only once. */
gboolean tg_snapshot_audit_checks (const TgSnapshot *whole, const char *case_folder,
                                   GHashTable *checks, GError **error);
