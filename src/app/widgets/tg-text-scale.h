/* Large text. Lengths in the templates are pixels for 11-point text, and grow here with the text
 * that the desktop asks for. */
#pragma once

#include <gtk/gtk.h>

/* 1 for ordinary or smaller text, and 2 for 200%. */
double tg_text_scale_get (void);

/* Calls @changed (@owner) when the scale may have changed, for as long as @owner lives. */
void tg_text_scale_watch (GCallback changed, gpointer owner);

/* From now on, the size requests of widgets follow the scale. */
void tg_text_scale_start (void);

/* For a dialog about to be shown: widens it for large text, and lets it scroll on the screen. */
void tg_text_scale_fit_window (GtkWindow *window);
