/* Asks how to read a file, or all files, again. */
#pragma once

#include "app/models/tg-session.h"

void tg_reading_dialog_show (gpointer window, const TgSource *source);
