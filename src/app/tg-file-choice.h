/* The system's file chooser. */
#pragma once

#include "app/tg-window.h"

/* Not called if the chooser is dismissed. */
typedef void (*TgChosenFunc) (TgWindow *window, GFile *const *files, guint n_files);

void tg_choose_files (TgWindow *window, const char *title, TgChosenFunc chosen);
void tg_choose_folder (TgWindow *window, const char *title, TgChosenFunc chosen);
