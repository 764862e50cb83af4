/* The scope's drill path as a row of buttons, each of which goes back up to its level. */
#pragma once

#include "app/models/tg-session.h"

void tg_breadcrumb_fill (GtkBox *box, TgSession *session);

/* Leaves the innermost step, if there is one. */
void tg_breadcrumb_go_up (TgSession *session);
