/* The Scorecards page. Its action "scorecards.show-site" (a key) opens a site's worst score. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_scorecards_page_new (TgSession *session);
