/* The foot of the sidebar: who is signed in, what is kept from them, and the account menu. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_reader_badge_new (TgSession *session);
