/* Runs the self-test inside this very program, shows its result, and saves its report. */
#pragma once

#include <gtk/gtk.h>

/* Adds the action "app.selftest". */
void tg_selftest_add_action (GtkApplication *application);
