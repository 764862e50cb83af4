/* What a case blinds: all that any of its plans ever did, less what has been signed away. The plan
 * in force, the deliveries that stand and the files that are held can only add to it. Immutable. */
#pragma once

#include "case/blinding/tg-blinded-names.h"
#include "store/tg-trail.h"

/* The member of a signed plan's entry that says what it signs away. */
#define TG_PLAN_UNBLINDS "unblinds"

typedef struct
{
  TgBlindedNames *standing;
  TgBlindedNames *of_plan; /* What the plan in force says. */
  GPtrArray *unreadable;   /* The names of plans that cannot be read. Everything is then blinded. */
} TgBlindingRules;

/* @trail and @plan_text, that of the plan in force, may be NULL. */
TgBlindingRules *tg_blinding_rules_new (GPtrArray *entries, const char *case_folder,
                                        const TgTrail *trail, const char *plan_text);
TgBlindingRules *tg_blinding_rules_ref (TgBlindingRules *self);
void tg_blinding_rules_unref (TgBlindingRules *self);

/* Whether anything is masked for @account, which is NULL for someone who has none. */
gboolean tg_blinding_rules_blind (const TgBlindingRules *self, const TgAccount *account);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgBlindingRules, tg_blinding_rules_unref)
