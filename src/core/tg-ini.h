/* Reads and writes "key = value" text under [sections], keeping line numbers for messages.
 * Any key or list entry may be put in double quotes, with a quote inside doubled. */
#pragma once

#include <glib.h>

typedef struct
{
  guint line;
  char *section;
  char *key;    /* NULL on the line that opens a section. */
  GStrv values; /* The value, split at semicolons; empty if there is none. */
} TgIniLine;

/* TgIniLine for each line but blanks and "#" comments. @file names the text in errors. */
GArray *tg_ini_parse (const char *text, const char *file, GError **error);

/* Sets "FILE, line N: PROBLEM REMEDY" and returns FALSE. */
gboolean tg_ini_fail (const TgIniLine *line, const char *file, GError **error, const char *remedy,
                      const char *problem_format, ...) G_GNUC_PRINTF (5, 6);

/* Appends one line. @values ends with NULL. */
void tg_ini_append (GString *out, const char *key, const char *const *values);
