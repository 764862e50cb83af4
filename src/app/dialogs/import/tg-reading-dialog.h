/* Asks how to read a file, or all files, again. */
#pragma once

#include "app/models/tg-session.h"

void tg_reading_dialog_show (GtkWindow *window, const TgSource *source);
