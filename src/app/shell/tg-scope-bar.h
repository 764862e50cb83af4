/* The one scope that every page follows: search, filter chips, period and time display. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_scope_bar_new (TgSession *session);
