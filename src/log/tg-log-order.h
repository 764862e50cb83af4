/* Puts the entries of several chains in one order: each after all that it had seen. */
#pragma once

#include "log/tg-log-chain.h"

/* The heads that entries say they had seen, and which entry each turned out to be. Few entries are
 * among them, so this is far smaller than a table of all hashes. */
typedef struct _TgSeenHeads TgSeenHeads;

TgSeenHeads *tg_seen_heads_new (void);
void tg_seen_heads_free (TgSeenHeads *self);

/* First give it all TgLogEntry, then offer each as its turn comes. */
void tg_seen_heads_expect (TgSeenHeads *self, const GPtrArray *entries);
void tg_seen_heads_offer (TgSeenHeads *self, const TgLogEntry *entry);

/* NULL unless that entry has been offered. */
const TgLogEntry *tg_seen_heads_find (const TgSeenHeads *self, const char *hash);

/* The id of a chain whose head @entry had seen but that has not been offered, or NULL. */
const char *tg_seen_heads_find_awaited_chain (const TgSeenHeads *self, const TgLogEntry *entry);

/* Adds to @entries all that can be placed, and to @n_taken how many those are for each chain. */
void tg_log_order (const GPtrArray *chains, TgSeenHeads *heads, GPtrArray *entries, guint *n_taken);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgSeenHeads, tg_seen_heads_free)
