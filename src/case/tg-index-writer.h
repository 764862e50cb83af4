/* A case's next index, which is written before the checks run and adopted once the log has the
 * change. The caller holds the folder's lock. A failure only costs a rebuild, so none is reported.
 */
#pragma once

#include "case/entries/tg-manifest.h"
#include "case/tg-case.h"

typedef struct _TgIndexWriter TgIndexWriter;

/* @path must be on the case's disk. @trail is replaced by the same trail mapped from what was
 * written, which frees its memory. */
TgIndexWriter *tg_index_writer_begin (const char *path, TgTrail **trail,
                                      const TgManifest *manifest);

/* Makes what was written the index of @owner, and removes the cache of the one before. */
void tg_index_writer_adopt (TgIndexWriter *self, const TgCase *owner);

/* Removes an index that was not adopted. */
void tg_index_writer_free (TgIndexWriter *self);

/* All those steps at once. */
void tg_case_save_index (TgCase *self, TgTrail **trail, const TgManifest *manifest);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgIndexWriter, tg_index_writer_free)
