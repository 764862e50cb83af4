/* The dialogs that add an unsigned entry to the log: a finding raised by hand, a saved check, or a
 * check's retirement. */
#pragma once

#include "app/models/tg-session.h"

/* @rows are TgRow of the session's trail. */
void tg_present_raise_finding (GtkWidget *parent, TgSession *session, const GArray *rows);

/* Saves the session's scope. */
void tg_present_save_check (GtkWidget *parent, TgSession *session);

void tg_present_retire_check (GtkWidget *parent, TgSession *session, const TgCheck *check);
