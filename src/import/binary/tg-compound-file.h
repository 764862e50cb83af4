/* Microsoft's compound file, the container of binary Office documents. */
#pragma once

#include <glib.h>

gboolean tg_compound_file_recognize (GBytes *bytes);

/* A copy of the stream called @name, which is ASCII, at the top of the file. NULL if there is none,
 * or if the file is damaged or cut short. */
GBytes *tg_compound_file_dup_stream (GBytes *bytes, const char *name);
