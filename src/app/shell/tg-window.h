/* The main window. It shows Welcome, work in progress, or one case. */
#pragma once

#include "app/models/tg-opening.h"
#include "app/models/tg-session.h"

#define TG_TYPE_WINDOW (tg_window_get_type ())
G_DECLARE_FINAL_TYPE (TgWindow, tg_window, TG, WINDOW, AdwApplicationWindow)

TgWindow *tg_window_new (GtkApplication *application);

/* Opens a case, or imports anything else as a package with a case of its own. */
void tg_window_open (TgWindow *self, GFile *const *files, guint n_files);

/* Takes @opening, and shows its progress. It is dropped if other work is under way. */
void tg_window_start (TgWindow *self, TgOpening *opening);

/* Imports into the open case. */
void tg_window_add (TgWindow *self, GFile *const *files, guint n_files);

/* NULL while no case is open. */
TgSession *tg_window_get_session (TgWindow *self);
