/* The Scorecards page. Its action "scorecards.show-verdict" takes a TgSplit, a group's key and a
 * TgIndicatorId, and opens that cell. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_scorecards_page_new (TgSession *session);
