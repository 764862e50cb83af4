/* Draft Plan: proposes what a plan lacks, by the rules in data/drafting. It changes nothing, and
 * never contradicts what the plan already says. */
#pragma once

#include "analysis/proposals/tg-proposal.h"
#include "store/tg-trail.h"

typedef struct
{
  GPtrArray *proposals; /* TgProposal, in the order of the plan's sections and keys. */
  TgMessages *notes;    /* Sentences on what could not be proposed. */
} TgDraft;

/* Linear in the trail. @plan_text may be NULL; fails only if it is no valid plan. */
TgDraft *tg_draft_new (TgTrail *trail, const char *plan_text, GError **error);
void tg_draft_free (TgDraft *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgDraft, tg_draft_free)
