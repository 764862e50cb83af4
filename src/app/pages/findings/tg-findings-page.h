/* The findings that touch the scope, beside the selected one's events and decisions. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_findings_page_new (TgSession *session);
