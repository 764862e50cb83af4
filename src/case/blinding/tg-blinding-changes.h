/* Where a case's blinding and its plan part ways, and what a new plan would sign away. */
#pragma once

#include "case/blinding/tg-blinding-rules.h"
#include "plan/tg-plan.h"

/* Sentences on rules that cannot be read, on blinding that outlasts its plan, and on treatments
 * that are open to everyone. */
GStrv tg_blinding_dup_warnings (const TgBlindingRules *rules, const TgTrail *trail);

typedef struct
{
  const char *text;      /* May be NULL. */
  const TgPlan *settled; /* By the study's names; NULL if the text is not valid. */
} TgBlindingPlan;

/* What signing @after would lift: only what it visibly takes out of @before, so that no other edit
 * ends a blinding on the way. @sentence receives what to tell the reviewer, or NULL. */
TgBlindedNames *tg_blinding_find_lifted (const TgBlindingRules *rules, const TgTrail *trail,
                                         TgBlindingPlan before, TgBlindingPlan after,
                                         char **sentence);
