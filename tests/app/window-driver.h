/* Works the real window as a person would: by what is on screen. Every step waits until the window
 * is at rest, and fails the test if what it looks for is not there. */
#pragma once

#include "app/shell/tg-window.h"

#define MOST_FRAMES_TO_RESIZE 50

void driver_init (int *argc, char ***argv);

TgWindow *driver_new_window (void);

/* Also asserts that the session does not outlive the window. */
void driver_close_window (TgWindow *window);

void driver_settle (void);
void driver_resize (TgWindow *window, int width, int height);
void driver_dismiss_toasts (gpointer window);

/* A PNG of a window or popover. */
void driver_save_picture (gpointer place, const char *path);

/* While set, nothing waits for work: for looking at what is shown during it. */
void driver_overlook_work (gboolean overlooks);
void driver_open (TgWindow *window, const char *path);
void driver_add (TgWindow *window, const char *path);

/* Opens a case as a large one is opened, in a window that has none, and stops its checks. */
TgSession *driver_open_unchecked (TgWindow *window, const char *folder);

void driver_go (TgWindow *window, const char *page);
void driver_activate (gpointer widget, const char *action);

/* @root and every widget on screen within it, parents first. */
GPtrArray *driver_list (gpointer root);

/* The first widget on screen with this id, name or type name. */
gpointer driver_find (gpointer root, const char *name);

/* The one other window that is open. */
GtkWindow *driver_get_dialog (TgWindow *window);

/* Clicks the first button on screen that has a label with just this text. */
void driver_click (gpointer root, const char *text);

/* Presses a real key, as xdotool names it, and returns once the window has had it. */
void driver_press (TgWindow *window, const char *key);

/* The selected row of a table, if it can be seen whole; else NULL. */
GtkWidget *driver_find_selected_row (gpointer table);

/* Every text on screen, one to a line. Valid until the next call. */
const char *driver_read (gpointer root);
