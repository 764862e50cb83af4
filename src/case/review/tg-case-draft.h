/* Draft Plan for a case, as its reader sees it. */
#pragma once

#include "analysis/proposals/tg-draft.h"
#include "case/snapshot/tg-snapshot.h"

/* On top of @plan_text, which may be NULL. Slow, and safe on any thread. */
TgDraft *tg_snapshot_draft_plan (const TgSnapshot *self, const char *plan_text, GError **error);
