/* An event in two short lines, for histories and findings. A click opens it in Events. */
#pragma once

#include "app/models/tg-session.h"

/* Adds a line for each of @rows, up to a limit that it states. @marked is highlighted. */
void tg_box_add_event_lines (GtkBox *box, TgSession *session, const GArray *rows, TgRow marked);
