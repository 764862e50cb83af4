/* Reads one file into a trail, and lists the result as text that a test can compare. */
#pragma once

#include "import/tg-reader.h"
#include "support/tg-test.h"

#include <json-glib/json-glib.h>

/* Reads on top of @base, and checks the file's account. @base and @options may be NULL. */
TgTrail *import_try_read (const char *path, const TgTrail *base, GBytes *bytes,
                          const TgImportOptions *options, GError **error);
TgTrail *import_read_text (const char *path, const char *text);
TgTrail *import_add_text (const TgTrail *base, const char *path, const char *text);

char *import_quote (const TgTrail *trail, TgRow row, GBytes *bytes);

GBytes *import_encode (const char *text, const char *encoding);

/* A public sample. Where it is absent, skips the test and returns NULL. */
GBytes *import_load_sample (const char *name);

/* Calls @check with the facts of each public sample whose path starts with @prefix. */
void import_check_samples (const char *prefix, void (*check) (JsonObject *facts, const char *path));

/* A line for each event, in time order, of the comma-separated @columns joined by "|". */
char *import_list_events (const TgTrail *trail, const char *columns);
char *import_list_rows (const TgTrail *trail, const char *dataset, const char *columns);
char *import_list_notes (const TgTrail *trail);

#define assert_listing(listing, expected)                                                          \
  G_STMT_START                                                                                     \
  {                                                                                                \
    g_autofree char *actual = (listing);                                                           \
    g_assert_cmpstr (actual, ==, (expected));                                                      \
  }                                                                                                \
  G_STMT_END
