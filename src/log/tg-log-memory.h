/* What this computer remembers of a working copy, outside it: which chain the copy owns, how far
 * each chain has reached, and a digest of the signatures that were found to hold that far. */
#pragma once

#include "log/tg-log-verify.h"

/* Where all copies of a case are remembered. */
char *tg_log_memory_dup_folder (const char *case_id);

/* @folder is the copy's resolved log folder. NULL if the copy owns no chain yet, or if the memory
 * itself came out of a backup: the chain may have gone on since. */
char *tg_log_memory_dup_own_chain (const char *folder, const char *case_id);
gboolean tg_log_memory_set_own_chain (const char *folder, const char *case_id, const char *chain,
                                      GError **error);

/* @report is sound. Returns whether any head is new. A failure is not reported: the entries are
 * safe, and the heads are offered again at the next reading. */
gboolean tg_log_memory_set_heads (const char *folder, const TgLogReport *report);

/* How many of the first entries of @chain have the very signatures, on the very bytes, that this
 * computer has checked before. */
guint tg_log_memory_count_checked (const char *folder, const TgLogChain *chain);

/* Another copy is about to take this one's place. What was remembered stays, as of some other copy.
 */
void tg_log_memory_retire (const char *folder, const char *case_id);

/* Adds to @report whatever in its chains contradicts the remembered heads. */
void tg_log_memory_check (const char *folder, TgLogReport *report);

typedef struct
{
  char *chain;
  guint64 sequence;
  char *hash;
  guint64 last_signed; /* The sequence of the chain's last signed entry, or 0. */
  char *copy;          /* Its log folder, for people. */
  gboolean is_of_this_copy;
  gboolean is_of_lost_copy; /* One that was deleted, moved, unplugged or replaced. */
} TgRememberedHead;

/* The TgRememberedHead that @chains lack: this copy's, or else those of lost copies. */
GArray *tg_log_memory_list_lost (const char *folder, const char *case_id, const GPtrArray *chains);
