/* A log's chains as a whole. One chain may lie in several files: a sync client's copies of it, and
 * the branches of a fork. Each holds the chain from its first entry, and is one TgLogChain. */
#pragma once

#include "log/tg-log-chain.h"

/* The chains of @entries, in which each follows the one before it in its chain. An entry that does
 * not is its chain's problem. @source names them in messages. */
GPtrArray *tg_log_chains_new_from_entries (const char *source, const GPtrArray *entries);

/* Sorts @chains by id and marks their forks. Takes out, and returns, those that hold nothing that
 * another lacks. */
GPtrArray *tg_log_chains_arrange (GPtrArray *chains);

/* The branch of chain @id whose entry @sequence has @hash, or any hash if that is NULL. */
TgLogChain *tg_log_chains_find_holder (const GPtrArray *chains, const char *id, guint64 sequence,
                                       const char *hash);
gboolean tg_log_chains_hold (const GPtrArray *chains, const TgLogEntry *entry);

/* The name to write an arranged chain under, less the suffix. */
char *tg_log_chain_dup_stem (const TgLogChain *self);

/* Sentences on the fork whose first branch is at @index of the arranged @chains; else NULL. */
char *tg_log_chains_describe_fork (const GPtrArray *chains, guint index);
