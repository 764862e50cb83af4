/* A snapshot's sentences are in the language that its reader had. These give them in English, by
 * running checks again, for what is signed, sealed or exported. Call them outside TG_IN_ENGLISH. */
#pragma once

#include "case/snapshot/tg-snapshot.h"

/* The same moment for the same reader. Free of cost where they read English. */
TgSnapshot *tg_snapshot_dup_english (TgSnapshot *self, const TgProgress *progress, GError **error);

/* Summaries by finding id, for the checks that raised @ids. One that is absent, such as a lapsed
 * finding's, is in English already. */
GHashTable *tg_snapshot_dup_english_summaries (const TgSnapshot *whole, const char *const *ids);
