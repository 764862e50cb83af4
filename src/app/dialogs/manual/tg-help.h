/* F1: the manual, at the topic of the page on screen. */
#pragma once

#include <gtk/gtk.h>

/* Adds "app.help". */
void tg_help_add_action (GtkApplication *application);
