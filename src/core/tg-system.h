/* What only the operating system or its C library can tell or do, behind plain names. */
#pragma once

#include <glib.h>

/* Opens the file of the running program, though it may be a link to it. */
const char *tg_system_get_program_file (void);

/* Such as "Linux 6.1.0 x86_64". */
char *tg_system_describe_kernel (void);

/* Tells this computer from others. It is not for showing or storing. */
const char *tg_system_get_machine_id (void);

/* The name that the user has logged in with. */
const char *tg_system_get_user_name (void);

/* The locale that chooses the language. */
const char *tg_system_get_locale_name (void);

/* The path of a file of the time zone database, such as "zone.tab". */
char *tg_system_dup_zone_file (const char *name);

/* As memmem() and memrchr(). */
const char *tg_bytes_find (gconstpointer data, gsize size, gconstpointer part, gsize part_size);
const char *tg_bytes_find_last (gconstpointer data, gsize size, char byte);

/* As lgammal(), which writes a global and so is not for threads. */
long double tg_log_gamma (long double x);
