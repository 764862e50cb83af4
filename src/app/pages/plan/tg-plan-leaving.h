/* Asks before the reviewer leaves a case whose plan has unapplied edits. */
#pragma once

#include "app/models/tg-session.h"

void tg_plan_leaving_set_edited (TgSession *session, gboolean is_edited);

/* TRUE if nothing would be lost; @session may be NULL. Otherwise it asks, and activates @action on
 * @window again if the edits are given up. */
gboolean tg_plan_leaving_allow (GtkWindow *window, TgSession *session, const char *action,
                                GVariant *target);
