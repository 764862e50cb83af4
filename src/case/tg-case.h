/* A case folder: the one door to evidence, log and index for both front ends.
 *
 * Every function is safe on any thread. Those that take a TgProgress, and deciding, can be slow. */
#pragma once

#include "case/tg-snapshot.h"
#include "import/tg-import-options.h"

#define TG_CASE_SUFFIX ".trailglass"

typedef struct _TgCase TgCase;

gboolean tg_case_exists (const char *folder);

/* Rebuilds the index if it is absent, stale or unreadable. */
TgCase *tg_case_open (const char *folder, const TgProgress *progress, GError **error);

/* The same in two steps. Between them the case has no snapshot, but one can sign in or import. */
TgCase *tg_case_open_log (const char *folder, GError **error);
gboolean tg_case_load (TgCase *self, const TgProgress *progress, GError **error);

TgCase *tg_case_ref (TgCase *self);
void tg_case_unref (TgCase *self);

const char *tg_case_get_folder (const TgCase *self);

/* The case as its reader may see it now. Take another after a change or a sign-in. */
TgSnapshot *tg_case_dup_snapshot (TgCase *self);

/* What an import did. The new sources are the last @n_sources of the trail. */
typedef struct
{
  guint n_sources;
  guint n_known_files;     /* Already in the case. */
  guint n_corrected_files; /* Those of them that were read again, with other options. */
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

/* Signs one decision on all of @finding_ids, as @shown, the snapshot that the signer saw, has them.
 * Fails with TG_ERROR_NOT_FOUND for an id that is not in it. */
gboolean tg_case_decide (TgCase *self, const TgSnapshot *shown, const char *const *finding_ids,
                         const TgIdentity *signer, TgVerdict verdict, const char *comment,
                         GError **error);

/* The original record, from the evidence, of an event or of any location in a source. */
char *tg_case_quote_row (TgCase *self, const TgTrail *trail, TgRow row, GError **error);
char *tg_case_quote (TgCase *self, const TgSource *source, const TgLocation *location,
                     GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgCase, tg_case_unref)
