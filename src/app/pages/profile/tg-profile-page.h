/* The site, subject or user that the session is at, in the whole case. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_profile_page_new (TgSession *session);
