/* Runs a filter that was saved as a check. */
#pragma once

#include "case/queue/tg-own-findings.h"

/* It borrows @entry. NULL if that cannot be read. */
TgSavedCheck *tg_saved_check_new (const TgLogEntry *entry, guint version);
void tg_saved_check_free (TgSavedCheck *self);

/* Fills the result, and adds each TgOwnFinding to @findings. */
void tg_saved_check_run (TgSavedCheck *self, const TgTrail *trail, GPtrArray *findings);

/* How many findings it would give. */
guint tg_check_definition_count (const TgCheckDefinition *definition, const TgTrail *trail);
