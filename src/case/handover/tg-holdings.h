/* Which of the evidence that the log names this copy never received. An empty file SHA256.not-held
 * stands in the evidence folder for each, so one that is absent without it is lost. */
#pragma once

#include "store/tg-trail.h"

#define TG_NOT_HELD_SUFFIX ".not-held"

/* A set of hashes. */
GHashTable *tg_holdings_list_not_held (const char *case_folder);

/* tg_trail_dup_key_warnings(), after a warning on files that are not held. */
GStrv tg_trail_dup_warnings (const TgTrail *trail);

/* Does nothing if the file is there. */
gboolean tg_holdings_mark_not_held (const char *case_folder, const char *sha256, GError **error);
void tg_holdings_mark_received (const char *case_folder, const char *sha256);
