/* The options that say how files are read, which import, reread and mapping share. */
#pragma once

#include "import/tg-import-options.h"

#define TG_READING_OPTION_ENTRIES                                                                  \
  { "timezone",                                                                                    \
    0,                                                                                             \
    0,                                                                                             \
    G_OPTION_ARG_STRING,                                                                           \
    &tg_reading_flags.options.timezone,                                                            \
    N_ ("The zone of times that name none"),                                                       \
    "ZONE" },                                                                                      \
      { "date-order",                                                                              \
        0,                                                                                         \
        0,                                                                                         \
        G_OPTION_ARG_STRING,                                                                       \
        &tg_reading_flags.date_order,                                                              \
        N_ ("How to read 01/02/2024"),                                                             \
        "dmy|mdy|ymd" },                                                                           \
      { "encoding",                                                                                \
        0,                                                                                         \
        0,                                                                                         \
        G_OPTION_ARG_STRING,                                                                       \
        &tg_reading_flags.options.encoding,                                                        \
        N_ ("The encoding of text that is not Unicode, whatever it declares"),                     \
        "E" },                                                                                     \
      { "missing",                                                                                 \
        0,                                                                                         \
        0,                                                                                         \
        G_OPTION_ARG_STRING,                                                                       \
        &tg_reading_flags.options.missing,                                                         \
        N_ ("Whether words such as NA and NULL are missing values"),                               \
        "auto|blank|WORD" },                                                                       \
      { "mapping",                                                                                 \
        0,                                                                                         \
        0,                                                                                         \
        G_OPTION_ARG_FILENAME,                                                                     \
        &tg_reading_flags.mapping,                                                                 \
        N_ ("What the columns and action words mean, and aliases"),                                \
        "FILE" },                                                                                  \
  {                                                                                                \
    "subjects-per-site", 0, 0, G_OPTION_ARG_NONE, &tg_reading_flags.options.subjects_per_site,     \
        N_ ("Subject numbers restart at each site"), NULL                                          \
  }

typedef struct
{
  TgImportOptions options;
  char *date_order;
  char *mapping;
} TgReadingFlags;

extern TgReadingFlags tg_reading_flags;

/* Checks the flags and loads the mapping. Borrowed; NULL on failure. */
TgImportOptions *tg_reading_flags_get_options (GError **error);
