/* The system's file chooser. */
#pragma once

#include <gtk/gtk.h>

/* Not called if the chooser is dismissed. */
typedef void (*TgChosenFunc) (GtkWindow *window, GFile *const *files, guint n_files);

void tg_choose_files (GtkWindow *window, const char *title, TgChosenFunc chosen);
void tg_choose_folder (GtkWindow *window, const char *title, TgChosenFunc chosen);

/* Asks for one file, to open or, with a @suggested_name, to save. Then activates @widget's @action
 * with the path as a byte string, unless the widget has gone. */
void tg_choose_path (GtkWidget *widget, const char *title, const char *suggested_name,
                     const char *action);

/* The same for a folder. */
void tg_choose_folder_path (GtkWidget *widget, const char *title, const char *action);
