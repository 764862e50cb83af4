/* A case's accounts, policy and own trail. Anyone who is let in may look; administrators change. */
#pragma once

#include "app/models/tg-session.h"

void tg_accounts_window_present (GtkWindow *parent, TgSession *session);
