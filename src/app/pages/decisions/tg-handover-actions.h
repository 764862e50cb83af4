/* Verifying a case, reporting on it and exchanging its log. Each ends in a message or a toast. */
#pragma once

#include "app/models/tg-session.h"

/* The page's "decisions.verify" action is off meanwhile. */
void tg_handover_verify (GtkWidget *page, TgSession *session);
void tg_handover_export (GtkWidget *page, TgSession *session, const char *path);

/* Saves the report of the whole review, whatever the scope. */
void tg_handover_save_review (GtkWidget *page, TgSession *session, const char *path);

/* Merges another copy's log, or offers to cite another case's. */
void tg_handover_take_in (GtkWidget *page, TgSession *session, const char *path);

/* Takes back what this computer saw in a copy that has gone. */
void tg_handover_rejoin (GtkWidget *page, TgSession *session);

/* Applies the merged plan as it is, which resolves its conflicts. */
void tg_handover_keep_plan (GtkWidget *page, TgSession *session);
