#pragma once

#include <gtk/gtk.h>

/* @parent has the action "win.clear-recent". */
void tg_preferences_present (GtkWindow *parent);
