/* Adds another copy's entries to a log. The caller holds the folder's lock throughout. */
#pragma once

#include "review/tg-log-verify.h"

/* What @held, the log in @folder, would be with all of @incoming, which @source names. Fails on
 * another case, a fork, an entry made without authority, or any problem in the result. */
TgLogReport *tg_log_unite (const char *folder, const TgLogReport *held, const TgLogReport *incoming,
                           const char *source, GError **error);

/* Writes what @held, which may be NULL, lacks. No entry is written before one that it had seen, so
 * a crash leaves a sound log, and merging again completes it. */
gboolean tg_log_write_united (const char *folder, const TgLogReport *held,
                              const TgLogReport *united, GError **error);
