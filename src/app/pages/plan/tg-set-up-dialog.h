/* Set Up: those questions of Draft Plan that let more checks run, to accept in one step. */
#pragma once

#include <adwaita.h>

/* Drafts a plan for the case of @window off the main thread, and then shows it. */
void tg_set_up_dialog_show (GtkWindow *window);

/* The same for a case that was just made: only if it has no plan, something is to be gained, and
 * the user is not busy in another dialog by then. */
void tg_set_up_dialog_offer (GtkWindow *window);
