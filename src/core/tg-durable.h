/* Folder locks, and writes that are on disk when they return. GIO offers neither. */
#pragma once

#include <glib.h>
#include <stdio.h>

/* Held until freed, or until the program dies. Taking one waits, and writes nothing. */
typedef struct _TgFolderLock TgFolderLock;

typedef enum
{
  TG_LOCK_READ,
  TG_LOCK_WRITE,
  TG_LOCK_WRITE_IF_FREE, /* Fails with TG_ERROR_BUSY in place of waiting. */
} TgLockMode;

TgFolderLock *tg_folder_lock_new (const char *folder, TgLockMode mode, GError **error);
void tg_folder_lock_free (TgFolderLock *self);

/* Starts writing @file out, so that little is left to wait for when it is flushed. */
void tg_durable_begin_flush (FILE *file);

/* One file, or all that are on its disk. A failure sets errno. */
gboolean tg_durable_flush_file (const char *path);
gboolean tg_durable_flush_disk (const char *path);

/* A new name survives a power cut only once its folder is flushed. Not every file system can. */
void tg_durable_flush_folder (const char *folder);

/* Makes @folder and its parents, private to their owner. */
gboolean tg_durable_make_folder (const char *folder, GError **error);

/* Leaves either the old file or the new one, private to its owner. */
gboolean tg_durable_replace (const char *path, const char *text, GError **error);

/* Writes @text at @offset, creating the file if need be. A failure leaves its length as it was. */
gboolean tg_durable_write_at (const char *path, gsize offset, const char *text, GError **error);

/* Undoes such a write as far as it can. A file that would be empty is removed. */
void tg_durable_cut (const char *path, gsize length);

gboolean tg_durable_rename (const char *from, const char *to, GError **error);

/* Differs once the file has been written or replaced. Its owner cannot set it back. */
typedef struct
{
  guint64 inode;
  guint64 size;
  gint64 changed_nsec;
} TgFileStamp;

/* All zero if there is no such file. */
TgFileStamp tg_file_stamp_read (const char *path);

/* A copy of a regular file, with a NUL after it; NULL if it cannot be read. */
char *tg_durable_read (const char *path, gsize *length);

/* The bytes of a regular file. Fails with TG_ERROR_NOT_FOUND. */
GBytes *tg_durable_map (const char *path, GError **error);

/* The first removes the files of a folder, and the second a folder that holds only files. */
void tg_remove_files_in (const char *folder);
void tg_remove_flat_folder (const char *folder);

/* @path, made absolute and free of symbolic links. */
char *tg_path_resolve (const char *path);

/* The name without its folder and last extension: "audit.csv" for "in/audit.csv.gz". */
char *tg_path_dup_stem (const char *path);

gboolean tg_paths_are_same_file (const char *a, const char *b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgFolderLock, tg_folder_lock_free)
