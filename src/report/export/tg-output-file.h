/* A file that appears whole or not at all. It is written under another name in the same folder,
 * private to its owner, and a file that it replaces stays as it was until the commit. */
#pragma once

#include <gio/gio.h>

typedef struct _TgOutputFile TgOutputFile;

TgOutputFile *tg_output_file_new (const char *path, GError **error);

/* Without a commit, it removes what was written. */
void tg_output_file_free (TgOutputFile *self);

GOutputStream *tg_output_file_get_stream (const TgOutputFile *self);

/* Puts the file on the disk, then in its place. */
gboolean tg_output_file_commit (TgOutputFile *self, GError **error);

/* If @error is a stream's failure to write, words it to name the file and the remedy. */
void tg_output_file_explain (const TgOutputFile *self, GError **error);

/* All of the above, for contents that are ready. */
gboolean tg_output_file_save (const char *path, gconstpointer data, gsize length, GError **error);

/* A private temporary file, for a library that can write only to a path. */
typedef struct _TgScratchFile TgScratchFile;

TgScratchFile *tg_scratch_file_new (GError **error);
void tg_scratch_file_free (TgScratchFile *self);
const char *tg_scratch_file_get_path (const TgScratchFile *self);
gboolean tg_scratch_file_copy_to (const TgScratchFile *self, GOutputStream *stream, GError **error);

/* Removes every unfinished file of either kind, for a program that is about to end. */
void tg_output_files_discard (void);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgOutputFile, tg_output_file_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgScratchFile, tg_scratch_file_free)
