/* The scope's events as a table, beside the selected one's detail. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_events_page_new (TgSession *session);
