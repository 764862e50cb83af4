/* What a signature binds of the review. It may show what is kept from the reader. */
#pragma once

#include "case/review/tg-review-state.h"
#include "case/snapshot/tg-snapshot-private.h"

/* The status of an open item that was decided, but whose actions were not closed. */
#define TG_OPEN_ITEM_ACTIONS "actions-open"

char *tg_snapshot_dup_evidence_digest (const TgSnapshot *whole);
char *tg_snapshot_dup_plan_digest (const TgSnapshot *whole);

/* Whether the case reads the same files in the same way as where @signature was made. */
gboolean tg_snapshot_is_read_as_at (const TgSnapshot *whole, const TgLogEntry *signature);

/* From the @key of each object of the sign-off's @list to its @value. */
GHashTable *tg_sign_off_read_list (const TgSignOff *sign_off, const char *list, const char *key,
                                   const char *value);

/* An end of its period; @open where @text gives none. */
TgTime tg_sign_off_read_bound (const char *text, TgTime open);

gboolean tg_finding_is_in_period (const TgFinding *finding, const TgTrail *trail, TgTime from,
                                  TgTime to);
gboolean tg_check_result_has_run (const TgCheckResult *result);
JsonObject *tg_check_result_describe (const TgCheckResult *result);
JsonObject *tg_snapshot_describe_sign_off (const TgSnapshot *whole, TgTime from, TgTime to,
                                           const char *comment);
