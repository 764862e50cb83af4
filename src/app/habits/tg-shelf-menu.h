/* The popover that lists, opens and saves views, and lists bookmarks. */
#pragma once

#include "app/tg-session.h"

/* Its parent keeps @session alive. */
GtkWidget *tg_shelf_menu_new (TgSession *session);
