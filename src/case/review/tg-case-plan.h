/* Changing a case's plan: first a trial, which stores nothing, then applying it. Both run every
 * check, so they are slow, and both are safe on any thread. */
#pragma once

#include "analysis/proposals/tg-plan-diff.h"
#include "case/tg-case.h"

/* What a plan would change. */
typedef struct
{
  char *text;
  GPtrArray *changes; /* TgPlanChange */
  TgPlanImpact *impact;
  guint n_decided_lost;   /* Findings with a decision that would no longer fire. */
  GStrv warnings;         /* Sentences on names that the study does not have, and on blinding. */
  TgBlindedNames *lifted; /* What a signature on it would sign away. */
  TgSnapshot *before;
  TgSnapshot *after;
} TgPlanTrial;

/* Fails, naming @file and the line, if @text is no valid plan. @file may be NULL. */
TgPlanTrial *tg_case_try_plan (TgCase *self, const char *text, const char *file,
                               const TgProgress *progress, GError **error);
void tg_plan_trial_free (TgPlanTrial *self);

/* Logs the trial's plan as a new version, signed if @signer is given. @about gives all but its
 * text. Fails with TG_ERROR_BUSY if the case's plan or evidence has changed since the trial. */
gboolean tg_case_apply_plan (TgCase *self, const TgPlanTrial *trial, const TgPlanRevision *about,
                             const TgIdentity *signer, GError **error);

/* The text of a plan file, in whichever encoding an import would read. */
char *tg_plan_read_file (const char *path, const char *encoding, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgPlanTrial, tg_plan_trial_free)
