/* Draft Plan: proposes what a plan lacks, by the rules in data/drafting. It changes nothing, never
 * contradicts what the plan already says, and never proposes what would stop a check. */
#pragma once

#include "analysis/checks/tg-check.h"
#include "analysis/proposals/tg-catalog.h"
#include "analysis/proposals/tg-proposal.h"

/* Proposals that are answered together. */
typedef struct
{
  const char *title;    /* Pass it through _() to show. */
  GPtrArray *proposals; /* Borrowed from the draft. */
  GPtrArray *gains;     /* Each TgCheck that stays not assessable without them. */
  gboolean turns_off;   /* Those checks would be off as not applicable, rather than run. */
} TgQuestion;

/* The zone of times that name none. It is no part of a plan: the files are read again in it. */
typedef struct
{
  GPtrArray *sources; /* Each TgSource that has such times. */
  char *zone;         /* NULL if nothing suggests one, and so is the reason. */
  TgMessage *reason;
  GPtrArray *gains;
  gboolean suits_sites; /* As written, the times are working hours at the sites without a zone. */
} TgZoneQuestion;

typedef struct
{
  GPtrArray *proposals; /* TgProposal, in the order of the plan's sections and keys. */
  GPtrArray *questions; /* TgQuestion, the greatest gain first. */
  TgZoneQuestion zone;
  guint n_running;   /* The checks that run without any proposal. */
  TgMessages *notes; /* Sentences on what could not be proposed. */
  TgCatalog *catalog;
} TgDraft;

/* Slow: it builds the study again for each question. @plan_text may be NULL, and so may
 * @import_zone, in which the files were read. Fails only if the text is no valid plan. */
TgDraft *tg_draft_new (TgTrail *trail, const char *plan_text, const char *import_zone,
                       GError **error);
void tg_draft_free (TgDraft *self);

const TgQuestion *tg_draft_find_question (const TgDraft *self, const TgProposal *proposal);

/* What the proposal is about, as the study calls it: its items, users, visit or site. NULL if it
 * names nothing of the study's. */
char *tg_draft_dup_names (const TgDraft *self, const TgProposal *proposal);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgDraft, tg_draft_free)
