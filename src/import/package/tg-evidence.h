/* A folder of read-only files, each named by the SHA-256 of its bytes. No name that a package
 * chose ever reaches the file system. */
#pragma once

#include "core/tg-progress.h"

typedef struct _TgEvidenceWriter TgEvidenceWriter;

/* Only one writer may use @folder at a time. Freeing an unfinished one removes its file. */
TgEvidenceWriter *tg_evidence_writer_new (const char *folder, GError **error);
void tg_evidence_writer_free (TgEvidenceWriter *self);
gboolean tg_evidence_writer_add (TgEvidenceWriter *self, gconstpointer data, gsize length,
                                 GError **error);

/* Gives the file its name, which it returns. */
char *tg_evidence_writer_finish (TgEvidenceWriter *self, GError **error);

/* Waits until all evidence in @folder is on the disk, which must precede any log entry on it. */
gboolean tg_evidence_flush (const char *folder, GError **error);

/* Both fail with TG_ERROR_DAMAGED. @known_as is the file's path in its package. */
GBytes *tg_evidence_map (const char *folder, const char *sha256, const char *known_as,
                         GError **error);
gboolean tg_evidence_check (const char *folder, const char *sha256, const char *known_as,
                            const TgProgress *progress, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgEvidenceWriter, tg_evidence_writer_free)
