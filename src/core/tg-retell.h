/* Shows in the user's language what was stored in English: a file's notes and rejections, a
 * proposal's reason. */
#pragma once

#include <glib.h>

/* Finds the program's own sentences in @english and translates them. Names, values and whatever
 * else it does not know stay as they are. For display only: nothing may store the result. */
char *tg_retell (const char *english);
void tg_retell_append (GString *out, const char *english);
