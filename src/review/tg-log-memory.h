/* What this computer remembers of a working copy, outside it: which chain the copy owns, and how
 * far each chain has reached. */
#pragma once

#include "review/tg-log-verify.h"

/* @folder is the copy's resolved log folder. NULL if the copy owns no chain yet. */
char *tg_log_memory_dup_own_chain (const char *folder, const char *case_id);
gboolean tg_log_memory_set_own_chain (const char *folder, const char *case_id, const char *chain,
                                      GError **error);

/* @heads holds TgLogEntry. A failure is not reported: the entries are safe, and the heads are
 * offered again at the next reading. */
void tg_log_memory_set_heads (const char *folder, const char *case_id, const GPtrArray *heads);

/* Another copy is about to take this one's place. What was remembered stays, as of some other copy.
 */
void tg_log_memory_retire (const char *folder, const char *case_id);

/* Adds to @report whatever in its chains contradicts the remembered heads. */
void tg_log_memory_check (const char *folder, TgLogReport *report);
