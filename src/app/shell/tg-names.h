/* Accessible names. GTK 4.8 takes none from a control's contents or tooltip: an icon button is
 * "GtkImage" to a screen reader, and a row of a list is nothing. Here a control is named by the
 * first that it has of: a label given to it, the text in it, its tooltip, and its placeholder. */
#pragma once

#include <gtk/gtk.h>

/* Names what is on screen. Of a list view that is only the row with the focus, so a long table
 * costs no more than a short one. */
void tg_names_update (GtkWindow *window);

/* Names the widget with the focus, before a screen reader asks. */
void tg_names_update_focus (GtkWindow *window);

/* The accessible label; NULL if there is none, or it is empty. */
char *tg_names_dup_label (GtkWidget *widget);
