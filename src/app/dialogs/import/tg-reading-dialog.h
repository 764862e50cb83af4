/* Asks how to read a file, or all files, again. */
#pragma once

#include "app/shell/tg-window.h"

void tg_reading_dialog_show (TgWindow *window, const TgSource *source);
