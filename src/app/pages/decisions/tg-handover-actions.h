/* Verifying a case, and exchanging its log, from a page. Each reports in a message or a toast. */
#pragma once

#include "app/models/tg-session.h"

/* The page's "decisions.verify" action is off meanwhile. */
void tg_handover_verify (GtkWidget *page, TgSession *session);
void tg_handover_export (GtkWidget *page, TgSession *session, const char *path);

/* Merges another copy's log, or offers to cite another case's. */
void tg_handover_take_in (GtkWidget *page, TgSession *session, const char *path);
