/* What a signature binds of the review. It may show what is kept from the reader. */
#pragma once

#include "case/review/tg-review-state.h"
#include "case/snapshot/tg-snapshot-private.h"

char *tg_snapshot_dup_evidence_digest (const TgSnapshot *whole);
JsonObject *tg_check_result_describe (const TgCheckResult *result);
JsonObject *tg_snapshot_describe_sign_off (const TgSnapshot *whole, TgTime from, TgTime to,
                                           const char *comment);
