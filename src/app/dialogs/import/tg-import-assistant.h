/* Shows the proposed mapping of a file's table over a live preview, to be corrected and applied.
 * It works on the case's own copy of the file. */
#pragma once

#include "app/models/tg-session.h"

void tg_import_assistant_show (GtkWindow *window, const TgSource *source);

/* Shows it for the first of the trail's last @n_sources that wants a mapping, if any does. */
gboolean tg_import_assistant_offer (GtkWindow *window, guint n_sources);
