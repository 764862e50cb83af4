/* Writes decisions and their later steps into the log, under the rules of the workflow. */
#pragma once

#include "decisions/tg-decision.h"

typedef struct
{
  TgVerdict verdict;
  const char *comment; /* Must say something. */
  const char *reason;  /* For a correction. If it is NULL or blank, the comment is the reason. */
  TgCapa capa;         /* Only for an issue or a follow-up. */
} TgRuling;

/* One entry covers all of @targets. It supersedes the decisions that stand on each in @seen, or
 * with NULL in the log as it is, and so resolves a conflict. */
gboolean tg_ruling_sign (const TgRuling *self, TgLog *log, const TgIdentity *signer,
                         const TgDecisionTarget *targets, gsize n_targets, const TgDecisions *seen,
                         GError **error);

typedef struct
{
  TgStepKind kind;
  const char *comment; /* Optional for an approval or an acknowledgement. */
  TgCapa capa;         /* The fields that change. */
} TgStepRequest;

/* One entry covers the decision in force on each of @finding_ids. Fails with TG_ERROR_BUSY if that
 * is no longer as @seen has it. */
gboolean tg_step_request_sign (const TgStepRequest *self, TgLog *log, const TgIdentity *signer,
                               const char *const *finding_ids, const TgDecisions *seen,
                               GError **error);

/* Signs a @body that is ready. */
gboolean tg_log_sign (TgLog *log, const TgIdentity *signer, const char *meaning, const char *type,
                      JsonObject *body, GError **error);

/* Fails with TG_ERROR_INVALID if @comment is NULL or blank. */
gboolean tg_check_comment (const char *comment, GError **error);
