/* Brings deliveries into a case. Each function can be slow, and is safe on any thread. */
#pragma once

#include "case/tg-case.h"
#include "import/tg-import-options.h"

/* What an import did. The new sources are the last @n_sources of the trail. */
typedef struct
{
  guint n_sources;
  guint n_known_files;     /* Already in the case. */
  guint n_corrected_files; /* Those of them that were read again, with other options. */
  gboolean is_seal;        /* No delivery: it was verified, and its case restored. */
  guint64 events;
  guint64 rows;
  guint64 duplicates;
  guint64 rejected;
} TgImportResult;

/* Takes files, folders and archives; all of them or none. @options and @result may be NULL. */
gboolean tg_case_import (TgCase *self, const char *const *paths, const TgImportOptions *options,
                         const TgProgress *progress, TgImportResult *result, GError **error);

/* Opens the case at @folder, or creates it, and imports. A failure leaves no new case behind. */
TgCase *tg_case_import_into (const char *folder, const char *const *paths,
                             const TgImportOptions *options, const TgProgress *progress,
                             TgImportResult *result, GError **error);

/* The same, attributed to @creator. A case that exists is signed in to instead. */
TgCase *tg_case_create_as (const TgIdentity *creator, const char *folder, const char *const *paths,
                           const TgImportOptions *options, const TgProgress *progress,
                           TgImportResult *result, GError **error);
