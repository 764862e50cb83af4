#include "app/models/tg-signing-job.h"

#include "case/accounts/tg-sign-in.h"
#include "case/handover/tg-case-handover.h"
#include "case/handover/tg-seal.h"
#include "case/review/tg-case-workflow.h"
#include "core/tg-i18n.h"
#include "core/tg-time-parse.h"
#include "report/kinds/tg-sealed-review.h"

G_STATIC_ASSERT ((int) TG_SIGN_DECISION == (int) TG_N_STEP_KINDS);

TgSigningJob *
tg_signing_job_new (TgSigningKind kind, TgSession *session, TgSnapshot *shown, GStrv subjects)
{
  TgSigningJob *self = g_new (TgSigningJob, 1);

  *self = (TgSigningJob){ kind,
                          g_object_ref (session),
                          tg_case_ref (tg_session_get_case (session)),
                          tg_snapshot_ref (shown),
                          g_strdupv (subjects),
                          g_string_chunk_new (256),
                          .passphrase = gtk_password_entry_buffer_new () };
  return self;
}

static gboolean
sign_off (const TgSigningJob *self, const TgIdentity *signer, GError **error)
{
  TgTime from = TG_TIME_NONE, to = TG_TIME_NONE;

  return (*self->from == '\0' || tg_time_parse_bound (self->from, FALSE, &from, error))
         && (*self->to == '\0' || tg_time_parse_bound (self->to, TRUE, &to, error))
         && tg_case_sign_off (self->opened, self->shown, from, to, signer, self->ruling.comment,
                              error);
}

static gboolean
cite (TgSigningJob *self, const TgIdentity *signer, const TgProgress *progress, GError **error)
{
  TgIntake intake;

  if (tg_case_cite (self->opened, self->subjects[0], signer, progress, &intake, error))
    self->outcome = tg_intake_describe (&intake);
  return self->outcome != NULL;
}

static gboolean
sign (TgSigningJob *self, const TgIdentity *signer, const TgProgress *progress, GError **error)
{
  const char *const *subjects = (const char *const *) self->subjects;
  const char *comment = self->ruling.comment;

  switch (self->kind)
    {
    case TG_SIGN_DECISION:
      return tg_case_sign_ruling (self->opened, self->shown, subjects, signer, &self->ruling,
                                  error);
    case TG_SIGN_CHECKS:
      return tg_case_review_checks (self->opened, self->shown, subjects, signer, comment, error);
    case TG_SIGN_PERIOD:
      return sign_off (self, signer, error);
    case TG_SIGN_PERIOD_APPROVAL:
      return tg_case_approve_sign_off (self->opened, self->shown, subjects[0], signer, comment,
                                       error);
    case TG_SIGN_CITATION:
      return cite (self, signer, progress, error);
    case TG_SIGN_SEAL:
      return tg_case_seal (self->opened, signer, subjects[0],
                           self->hashes_only ? TG_SEAL_HASHES_ONLY : TG_SEAL_WITH_EVIDENCE,
                           tg_sealed_review_render, progress, error);
    default:
      return tg_case_sign_step (
          self->opened, self->shown, subjects, signer,
          &(TgStepRequest){ (TgStepKind) self->kind, comment, self->ruling.capa }, error);
    }
}

gboolean
tg_signing_job_run (gpointer self, const TgProgress *progress, GError **error)
{
  TgSigningJob *job = self;
  const TgCredentials credentials = { job->id, gtk_entry_buffer_get_text (job->passphrase), NULL };
  g_autoptr (TgIdentity) created =
      job->new_name != NULL
          ? tg_identity_create (job->id, job->new_name, credentials.passphrase, error)
          : NULL;
  g_autoptr (TgIdentity) signer = NULL;

  job->has_created_identity = created != NULL;
  if (job->new_name == NULL || created != NULL)
    signer = tg_case_sign_in (job->opened, &credentials, error);
  if (signer == NULL || !sign (job, signer, progress, error))
    return FALSE;
  job->caution = tg_case_dup_signing_caution (job->opened, signer);
  return TRUE;
}

void
tg_signing_job_free (gpointer self)
{
  TgSigningJob *job = self;

  tg_session_reload (job->session);
  g_object_unref (job->session);
  tg_case_unref (job->opened);
  tg_snapshot_unref (job->shown);
  g_strfreev (job->subjects);
  g_string_chunk_free (job->texts);
  g_object_unref (job->passphrase);
  g_free (job->outcome);
  g_free (job->caution);
  g_free (job);
}
