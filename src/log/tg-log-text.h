/* Undoes what mail, editors and version control do to a text file. No entry holds a carriage return
 * or a byte order mark, so this can hide no change to one. */
#pragma once

#include "core/tg-text.h"

/* @text as UTF-8 with line feeds, and with no byte order mark and no blank lines at its end. NULL
 * if it is so already. */
GString *tg_log_text_restore (TgText text);
