/* The Reports page: every kind of report, previewed for the scope as it will be saved. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_reports_page_new (TgSession *session);
