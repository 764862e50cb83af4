/* Where the review of a snapshot stands, for pages, listings and reports. Lists borrow from it. */
#pragma once

#include "case/review/tg-signature-cautions.h"
#include "case/snapshot/tg-snapshot.h"

typedef enum
{
  TG_DECISIONS_ALL, /* Superseded ones too. */
  TG_DECISIONS_STANDING,
  TG_DECISIONS_OPEN_ACTIONS,
  TG_DECISIONS_OVERDUE,
  TG_DECISIONS_UNAPPROVED,
  TG_DECISIONS_CONFLICTING,
  TG_N_DECISION_LISTS
} TgDecisionList;

/* "open-actions", and its translation for people. */
const char *tg_decision_list_get_name (TgDecisionList list);
const char *tg_decision_list_get_label (TgDecisionList list);

/* TgDecision: actions by due date, conflicts by finding, and the rest newest first. */
GPtrArray *tg_snapshot_list_decisions (const TgSnapshot *self, TgDecisionList list);

/* "superseded", "conflict", "overdue", "open", "closed" or "stands"; and its translation. */
const char *tg_decision_get_state_name (const TgDecision *decision);
const char *tg_decision_get_state_label (const TgDecision *decision);

/* The review of a clear check that covers the evidence as it is now read, and the present version
 * and settings, or NULL. */
const TgCheckReview *tg_snapshot_find_check_review (const TgSnapshot *self,
                                                    const TgCheckResult *result);

/* The TgCheckResult of clear checks that have no such review. */
GPtrArray *tg_snapshot_list_unreviewed_checks (const TgSnapshot *self);

/* Sentences on all that @sign_off rested on and that has changed. It is current if there is none.
 */
GStrv tg_snapshot_list_changes (const TgSnapshot *self, const TgSignOff *sign_off);

/* The same as one warning, or NULL. */
char *tg_snapshot_describe_changes (const TgSnapshot *self, const TgSignOff *sign_off);

/* The latest whose hash begins with @hash, which may be NULL; NULL if there is none. */
const TgSignOff *tg_snapshot_find_sign_off (const TgSnapshot *self, const char *hash);

/* On every signature that it shows, at this moment. It takes a pass over the log. */
TgSignatureCautions *tg_snapshot_new_cautions (const TgSnapshot *self);

/* Those on a decision and on each of its steps, or NULL. */
char *tg_decision_describe_cautions (const TgDecision *decision,
                                     const TgSignatureCautions *cautions);
