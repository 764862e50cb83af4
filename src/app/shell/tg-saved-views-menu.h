/* The popover that lists, opens and saves views, and lists bookmarks. */
#pragma once

#include "app/models/tg-session.h"

/* Its parent keeps @session alive. */
GtkWidget *tg_saved_views_menu_new (TgSession *session);
