/* A file that appears whole or not at all. It is written as a draft in the same folder,
 * private to its owner, and a file that it replaces stays as it was until the commit. */
#pragma once

#include "core/tg-atomic-file.h"

#include <gio/gio.h>

typedef struct _TgOutputFile TgOutputFile;

TgOutputFile *tg_output_file_new (const char *path, GError **error);

/* Without a commit, it removes what was written. */
void tg_output_file_free (TgOutputFile *self);

GOutputStream *tg_output_file_get_stream (const TgOutputFile *self);

/* Puts the file on the disk, then in its place. */
gboolean tg_output_file_commit (TgOutputFile *self, GError **error);

/* Commits if @was_written. Otherwise it words a stream's failure in @error to name the file and the
 * remedy. */
gboolean tg_output_file_finish (TgOutputFile *self, gboolean was_written, GError **error);

/* All of the above, for contents that are ready. */
gboolean tg_output_file_save (const char *path, gconstpointer data, gsize length, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgOutputFile, tg_output_file_free)
