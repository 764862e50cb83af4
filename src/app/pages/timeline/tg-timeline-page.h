/* The scope's events in lanes over time, under the drill path and beside an event's detail. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_timeline_page_new (TgSession *session);
