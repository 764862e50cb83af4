/* How a case came to hold and read what it does, for people: each delivery, reread and withdrawal.
 */
#pragma once

#include "log/tg-log-entry.h"

typedef struct
{
  const TgLogEntry *entry; /* Borrowed. */
  char *what;              /* "Withdrawal of delivery-2" */
  char *details;           /* Sentences: its files, options and reason. */
} TgEvidenceChange;

/* TgEvidenceChange, oldest first. */
GArray *tg_evidence_history_new (const GPtrArray *entries);

gboolean tg_entry_type_changes_evidence (const char *type);

/* Equal where @entries leave the same files, read in the same way, by whatever steps. */
char *tg_entries_dup_reading_digest (const GPtrArray *entries);
