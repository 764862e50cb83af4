/* Who had authority for each entry of a log, judged by the history that the entry had seen and
 * never by a clock. A pure function of the entries. Use each on one thread at a time. */
#pragma once

#include "log/tg-accounts.h"

typedef struct _TgAuthority TgAuthority;

/* @entries holds TgLogEntry, each after all that it had seen. An entry that changes accounts counts
 * only if it is signed, with authority. Linear in the entries. */
TgAuthority *tg_authority_new (GPtrArray *entries);
void tg_authority_free (TgAuthority *self);

/* As @entry found them, or with NULL as all the entries leave them. Borrowed. */
TgAccounts *tg_authority_get_accounts (TgAuthority *self, const TgLogEntry *entry);

/* A new reference to the accounts as all of @entries leave them. */
TgAccounts *tg_accounts_new_from_entries (GPtrArray *entries);

/* Fails with TG_ERROR_DENIED, and a sentence that names no place, unless @entry's actor could take
 * @action. An unsigned entry is taken at its word for who that was. */
gboolean tg_authority_check (TgAuthority *self, const TgLogEntry *entry, TgAction action,
                             GError **error);

/* The same for an entry that changes accounts, which must also make sense. */
gboolean tg_authority_check_account_entry (TgAuthority *self, const TgLogEntry *entry,
                                           GError **error);

/* The entry that disabled @entry's signer or revoked their key, where neither had seen the other;
 * else NULL. Such an entry is kept, and flagged. */
const TgLogEntry *tg_authority_find_concurrent_revocation (TgAuthority *self,
                                                           const TgLogEntry *entry);

/* Whether the signed @entry's id has turned out to belong to another key. */
gboolean tg_authority_is_by_namesake (TgAuthority *self, const TgLogEntry *entry);

/* How many entries named a first administrator. Separate copies can each have one. */
guint tg_authority_count_foundings (TgAuthority *self);

/* Adds a TgConflict for each change of accounts that could not be combined with another. */
void tg_authority_list_conflicts (TgAuthority *self, GPtrArray *conflicts);

gboolean tg_authority_had_seen (TgAuthority *self, const TgLogEntry *entry,
                                const TgLogEntry *other);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgAuthority, tg_authority_free)
