/* The built-in files of data/selftest, and the cases that its *.cases files hold:
 *
 *   == late-change                  What is tested. The lines that follow are shared by its cases.
 *   -- fires: 1 | 91 days after     A case: its name, its answer, and perhaps a remark.
 *
 * What the lines, the answer and the remark mean is for each part of the self-test to say. */
#pragma once

#include <glib.h>

typedef struct
{
  char *subject, *shared;
  char *name, *answer, *lines;
  char *remark; /* May be NULL. */
} TgKnownCase;

/* The TgKnownCase of a file, or of every file in a folder that ends with a slash. */
GPtrArray *tg_known_cases_load (const char *path);
GPtrArray *tg_known_cases_parse (const char *text);

GBytes *tg_known_file_load (const char *path);
char *tg_known_text_load (const char *path);

/* The folder of a small study, and the names of its files up to NULL. */
#define TG_KNOWN_STUDY "study/"
extern const char *const tg_known_study_files[];
