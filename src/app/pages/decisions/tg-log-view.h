/* The log in sentences, newest first, and beside it the chosen entry with its exact text. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_log_view_new (TgSession *session);
