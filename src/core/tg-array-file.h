/* An open file that arrays are read from, written to and mapped from (tg-array.h). Any thread may
 * use it. A failure sets errno. */
#pragma once

#include <glib.h>

/* A file that is written in whole pieces of this size is cached, and mapped, in huge pages. */
#define TG_HUGE_PAGE_BYTES ((gsize) 2 << 20)

typedef struct _TgArrayFile TgArrayFile;

/* To read. */
TgArrayFile *tg_array_file_open (const char *path);

/* In place of any file at @path, and private to its owner. */
TgArrayFile *tg_array_file_create (const char *path);

/* Without a name, so that it goes with its last reference or with the program. */
TgArrayFile *tg_array_file_new_temporary (const char *folder);

TgArrayFile *tg_array_file_ref (TgArrayFile *self);
void tg_array_file_unref (TgArrayFile *self);

/* Removes it, unless another has taken its place. Safe in a signal handler. */
void tg_array_file_remove (const TgArrayFile *self);

/* As it was opened. */
guint64 tg_array_file_get_size (const TgArrayFile *self);

gboolean tg_array_file_read (const TgArrayFile *self, guint64 offset, gpointer data, gsize size);
gboolean tg_array_file_write (const TgArrayFile *self, guint64 offset, gconstpointer data,
                              gsize size);

/* Puts the file in place of the pages at @address. FALSE if its file system cannot do that. */
gboolean tg_array_file_map (TgArrayFile *self, guint64 offset, gpointer address, gsize size);

/* Whether each file has kept its size and date for as long as it was mapped for reading. */
gboolean tg_array_files_are_unchanged (void);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgArrayFile, tg_array_file_unref)
