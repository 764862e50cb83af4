/* Adds another copy's entries to a log. The caller holds the folder's lock throughout. */
#pragma once

#include "log/tg-log-verify.h"

/* What @held, the log in @folder, would be with all of @incoming, which @source names. Fails on
 * another case, a rewritten entry, one made without authority, an account that would pass to
 * another key, or any problem in the result. */
TgLogReport *tg_log_unite (const char *folder, const TgLogReport *held, const TgLogReport *incoming,
                           const char *source, GError **error);

/* Fails with TG_ERROR_DENIED if, with @incoming, an id with roles or the case's owner would have
 * another key than in @held. Both hold TgLogEntry. */
gboolean tg_log_check_keys_stay (GPtrArray *held, const GPtrArray *incoming, GError **error);

/* Makes the log in @folder, which is @held, into @united: all of it or none. */
gboolean tg_log_write_united (const char *folder, const TgLogReport *held,
                              const TgLogReport *united, GError **error);

/* Completes a merge that counts, and clears away one that does not. */
gboolean tg_log_settle_merge (const char *folder, GError **error);

/* Writes into an empty @folder the chains that are longer than in @held, which may be NULL. */
gboolean tg_log_write_chains (const char *folder, const TgLogReport *held,
                              const TgLogReport *united, GError **error);
