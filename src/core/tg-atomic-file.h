/* A private file that gets its name only once it is whole and on disk. Until then it has no name at
 * all where the file system allows that, so even a kill leaves nothing. Elsewhere it has a hidden
 * one, and the next temporary file in that folder removes any that were abandoned.
 *
 * A failure sets errno. */
#pragma once

#include <glib.h>

typedef struct _TgAtomicFile TgAtomicFile;

TgAtomicFile *tg_atomic_file_new (const char *folder);

/* For a library that insists on a true name. Take the name away once it has opened the file. */
TgAtomicFile *tg_atomic_file_new_named (const char *folder);
void tg_atomic_file_drop_name (TgAtomicFile *self);

/* Without a commit, it removes what was written. */
void tg_atomic_file_free (TgAtomicFile *self);

int tg_atomic_file_get_descriptor (const TgAtomicFile *self);

/* By which this program can open it again. */
const char *tg_atomic_file_get_path (const TgAtomicFile *self);

/* Puts the file on the disk, then at @destination, which is in its folder and may exist. */
gboolean tg_atomic_file_commit (TgAtomicFile *self, const char *destination);

/* Removes every temporary file that has a name, for a program that is about to end. */
void tg_atomic_files_discard (void);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgAtomicFile, tg_atomic_file_free)
