/* Takes a decision on findings and signs it, creating the signer's identity on first use. */
#pragma once

#include "app/tg-session.h"

/* @items are TgQueueItem of @shown. With TG_N_VERDICTS, the signer has yet to choose. */
void tg_sign_dialog_present (GtkWidget *parent, TgSession *session, TgSnapshot *shown,
                             const GPtrArray *items, TgVerdict verdict);
