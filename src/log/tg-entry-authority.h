/* Which right each type of entry needs, and whether its actor had it in the history that the entry
 * had seen. */
#pragma once

#include "log/tg-authority.h"

/* A GError, naming the entry, for each of @entries that was made without authority. */
GPtrArray *tg_entries_list_unauthorised (GPtrArray *entries);

/* A sentence if @entry was made without authority, or concurrently with its signer's revocation;
 * else NULL. */
const char *tg_entry_get_caution (TgAuthority *authority, const TgLogEntry *entry);
