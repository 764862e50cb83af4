/* Which sites or users are unlike their peers, and what shows it.
 *
 * Its action "patterns.show-signal" takes "site" or "user", the group's key, and a test's id or ""
 * for the leading one. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_patterns_page_new (TgSession *session);
