/* The workstation's own trail: the log's entries on access and administration, in words. */
#pragma once

#include "case/accounts/tg-case-access.h"

typedef enum
{
  TG_OWN_TRAIL_TIME,
  TG_OWN_TRAIL_ACTOR,
  TG_OWN_TRAIL_TYPE,
  TG_OWN_TRAIL_EVENT,
  TG_OWN_TRAIL_DETAILS,
  TG_OWN_TRAIL_SIGNER,
  TG_OWN_TRAIL_HASH,
  TG_N_OWN_TRAIL_COLUMNS
} TgOwnTrailColumn;

/* The trail's TgLogEntry as the log has them now, oldest first, if the reader may read them. */
GPtrArray *tg_case_dup_own_trail (TgCase *self, GError **error);

/* May be NULL. */
char *tg_own_trail_dup_cell (const TgLogEntry *entry, TgOwnTrailColumn column);

/* Its details for people, translated: "Account: mon. Reason: The passphrase was wrong." */
char *tg_own_trail_dup_sentences (const TgLogEntry *entry);

/* Appends "LABEL: TEXT." to @out, unless @text is blank. */
void tg_entry_words_add (GString *out, const char *label, const char *text);

/* The same for a member of @entry's body, with words in place of its name and of any code. */
void tg_entry_words_add_member (GString *out, const TgLogEntry *entry, const char *name,
                                const char *text);

/* What the actor of any entry did, translated: "Opened the case". */
const char *tg_entry_type_get_label (const char *type);
