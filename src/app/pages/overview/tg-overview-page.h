/* Where to look, what is waiting and what is next, over the scope's figures and charts. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_overview_page_new (TgSession *session);
