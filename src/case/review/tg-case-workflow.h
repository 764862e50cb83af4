/* What reviewers sign: decisions, their actions and approvals, clear checks, and review periods.
 * Each is one log entry and can be slow. @shown is the snapshot that the signer saw. */
#pragma once

#include "case/tg-case.h"
#include "decisions/tg-signing.h"

/* Signs one decision on all of @finding_ids, as @shown, the snapshot that the signer saw, has them.
 * Fails with TG_ERROR_NOT_FOUND for an id that is not in it. */
gboolean tg_case_decide (TgCase *self, const TgSnapshot *shown, const char *const *finding_ids,
                         const TgIdentity *signer, TgVerdict verdict, const char *comment,
                         GError **error);

/* tg_case_decide(), with a reason and actions. */
gboolean tg_case_sign_ruling (TgCase *self, const TgSnapshot *shown, const char *const *finding_ids,
                              const TgIdentity *signer, const TgRuling *ruling, GError **error);

/* A finding whose events have changed must be decided again before it is approved. */
gboolean tg_case_sign_step (TgCase *self, const TgSnapshot *shown, const char *const *finding_ids,
                            const TgIdentity *signer, const TgStepRequest *request, GError **error);

/* Each check must have run and found nothing. With no @check_ids, all that did and are not yet
 * reviewed. */
gboolean tg_case_review_checks (TgCase *self, const TgSnapshot *shown, const char *const *check_ids,
                                const TgIdentity *signer, const char *comment, GError **error);

/* Binds the evidence, the plan, every check's result, and what is still open between @from and @to.
 * Both count, and either may be TG_TIME_NONE. */
gboolean tg_case_sign_off (TgCase *self, const TgSnapshot *shown, TgTime from, TgTime to,
                           const TgIdentity *signer, const char *comment, GError **error);

/* @hash is the start of the sign-off's, or NULL for the latest. @comment may be NULL. One that is
 * no longer current can be approved: warn with tg_snapshot_describe_changes(). */
gboolean tg_case_approve_sign_off (TgCase *self, const TgSnapshot *shown, const char *hash,
                                   const TgIdentity *signer, const char *comment, GError **error);

/* As tg_case_note_export(), for the review report of all that @shown has. It counts for the
 * close-out unless its reader is limited to some sites, or the case has changed meanwhile. */
void tg_case_note_review_report (TgCase *self, const TgSnapshot *shown, const char *what,
                                 const char *path);

/* Sentences for @signer on whatever they have signed since they signed in, or NULL. */
char *tg_case_dup_signing_caution (TgCase *self, const TgIdentity *signer);
