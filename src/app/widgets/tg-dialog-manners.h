/* What every dialog does alike. The shell calls these for each window. */
#pragma once

#include <gtk/gtk.h>

/* Escape closes a dialog from a search entry too, and no key leaves a tooltip behind. */
void tg_dialog_watch_keys (GtkWindow *window);

/* Before it is shown: a dialog opens no larger than the window that it belongs to. */
void tg_dialog_fit_parent (GtkWindow *window);
