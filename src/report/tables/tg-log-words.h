/* The log's entries in sentences. They say only what the reader's copy of an entry holds. */
#pragma once

#include "case/snapshot/tg-snapshot.h"

typedef struct _TgLogWords TgLogWords;

/* Borrows @snapshot. Linear in its entries and decisions. Immutable. */
TgLogWords *tg_log_words_new (const TgSnapshot *snapshot);
void tg_log_words_free (TgLogWords *self);

/* What its actor did: "Decided “Issue” on 3 findings. Comment: Not in the source." */
char *tg_log_words_describe (const TgLogWords *self, const TgLogEntry *entry);

/* The TgDecision that @entry made or took a step on, or NULL. */
const GPtrArray *tg_log_words_get_decisions (const TgLogWords *self, const TgLogEntry *entry);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgLogWords, tg_log_words_free)
