/* The scope at a glance: counts that open their rows, activity over time, and the checks. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_overview_page_new (TgSession *session);
