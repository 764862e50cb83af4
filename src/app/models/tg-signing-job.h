/* One signing, from what the dialog collected to its entry in the log. No widgets. */
#pragma once

#include "app/models/tg-session.h"
#include "decisions/tg-signing.h"

/* The first are the kinds of TgStepKind, in its order. */
typedef enum
{
  TG_SIGN_UPDATE,
  TG_SIGN_CLOSURE,
  TG_SIGN_REOPENING,
  TG_SIGN_APPROVAL,
  TG_SIGN_ACKNOWLEDGEMENT,
  TG_SIGN_DECISION,
  TG_SIGN_CHECKS,
  TG_SIGN_PERIOD,
  TG_SIGN_PERIOD_APPROVAL,
  TG_SIGN_CITATION,
  TG_SIGN_SEAL,
  TG_N_SIGNING_KINDS
} TgSigningKind;

typedef struct
{
  TgSigningKind kind;
  TgSession *session;
  TgCase *opened;
  TgSnapshot *shown;
  GStrv subjects; /* Findings' or checks' ids, a sign-off's hash, or a file's path. */

  GStringChunk *texts; /* Owns those below. */
  TgRuling ruling;
  const char *from, *to; /* May be empty. */
  gboolean hashes_only;
  const char *id;
  const char *new_name; /* NULL to use an existing identity. */
  GtkEntryBuffer *passphrase;

  gboolean has_created_identity;
  char *outcome; /* A sentence, once it is done. */
  char *caution; /* On the signature that it made, or NULL. */
} TgSigningJob;

TgSigningJob *tg_signing_job_new (TgSigningKind kind, TgSession *session, TgSnapshot *shown,
                                  GStrv subjects);
gboolean tg_signing_job_run (gpointer self, const TgProgress *progress, GError **error);

/* Also reloads the session, so that the pages follow even if the dialog was closed meanwhile. */
void tg_signing_job_free (gpointer self);
