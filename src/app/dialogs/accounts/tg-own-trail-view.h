/* The workstation's own trail, newest first, with a search and an export. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_own_trail_view_new (TgSession *session);
