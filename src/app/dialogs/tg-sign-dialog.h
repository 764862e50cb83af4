/* Collects what a signature says and signs it, creating the signer's identity on first use. */
#pragma once

#include "app/models/tg-signing-job.h"

/* @items are TgQueueItem of @shown. With TG_N_VERDICTS, the signer has yet to choose. */
void tg_sign_dialog_present (GtkWidget *parent, TgSession *session, TgSnapshot *shown,
                             const GPtrArray *items, TgVerdict verdict);

/* Signs on the session's snapshot. TgSigningJob explains @subjects. */
void tg_sign_dialog_present_for (GtkWidget *parent, TgSession *session, TgSigningKind kind,
                                 const char *const *subjects);
