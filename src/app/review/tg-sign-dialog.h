/* Takes a decision on a finding and signs it, creating the signer's identity on first use. */
#pragma once

#include "app/tg-session.h"

void tg_sign_dialog_present (GtkWidget *parent, TgSession *session, const TgFinding *finding);
