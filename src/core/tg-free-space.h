/* How much more memory and disk this program can have. Each is G_MAXUINT64 where the system does
 * not say. */
#pragma once

#include <glib.h>

/* The least that the computer, the program's control group and its limits leave. */
guint64 tg_measure_free_memory (void);

guint64 tg_measure_free_disk (const char *folder);
