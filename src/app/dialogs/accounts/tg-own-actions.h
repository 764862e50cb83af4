/* The actions on one's own identity: own.passphrase, own.authenticator and own.export-key. */
#pragma once

#include "app/models/tg-session.h"

/* @widget must hold @session. @dup_id says whose identity is meant, or gives NULL or "". */
void tg_own_actions_install (GtkWidget *widget, TgSession *session,
                             char *(*dup_id) (GtkWidget *widget));
