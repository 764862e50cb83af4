/* Locks and durable writes on Linux. */
#include "core/tg-durable.h"

#include "core/tg-atomic-file.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-memory.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

struct _TgFolderLock
{
  int descriptor;
};

static gboolean
fail_to_write (const char *path, const char *reason, GError **error)
{
  return tg_fail_in_file (error, TG_ERROR_STORAGE, path, NULL,
                          _ ("Check that the disk has room and that you may write there."),
                          _ ("This could not be written (%s)."), reason);
}

TgFolderLock *
tg_folder_lock_new (const char *folder, TgLockMode mode, GError **error)
{
  static const int operations[] = {
    [TG_LOCK_READ] = LOCK_SH, [TG_LOCK_WRITE] = LOCK_EX, [TG_LOCK_WRITE_IF_FREE] = LOCK_EX | LOCK_NB
  };
  g_autoptr (TgFolderLock) self = g_new (TgFolderLock, 1);

  self->descriptor = open (folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (self->descriptor >= 0 && TEMP_FAILURE_RETRY (flock (self->descriptor, operations[mode])) == 0)
    return g_steal_pointer (&self);

  tg_fail_in_file (error, errno == EWOULDBLOCK ? TG_ERROR_BUSY : TG_ERROR_STORAGE, folder, NULL,
                   _ ("Check that it exists and is on a local disk."),
                   _ ("The folder could not be locked (%s)."), g_strerror (errno));
  return NULL;
}

void
tg_folder_lock_free (TgFolderLock *self)
{
  if (self->descriptor >= 0)
    close (self->descriptor);
  g_free (self);
}

void
tg_durable_begin_flush (FILE *file)
{
  sync_file_range (fileno (file), 0, 0, SYNC_FILE_RANGE_WRITE);
}

static gboolean
flush_with (int (*flush) (int), const char *path)
{
  const int descriptor = open (path, O_RDONLY | O_CLOEXEC);
  int status, cause;

  if (descriptor < 0)
    return FALSE;
  status = flush (descriptor);
  cause = errno;
  close (descriptor);
  errno = cause;
  return status == 0;
}

gboolean
tg_durable_flush_file (const char *path)
{
  return flush_with (g_fsync, path);
}

gboolean
tg_durable_flush_disk (const char *path)
{
  return flush_with (syncfs, path);
}

void
tg_durable_flush_folder (const char *folder)
{
  const int descriptor = open (folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

  if (descriptor < 0)
    return;
  g_fsync (descriptor);
  close (descriptor);
}

static void
flush_parent (const char *path)
{
  g_autofree char *parent = g_path_get_dirname (path);

  tg_durable_flush_folder (parent);
}

gboolean
tg_durable_make_folder (const char *folder, GError **error)
{
  if (g_mkdir_with_parents (folder, 0700) != 0)
    return fail_to_write (folder, g_strerror (errno), error);
  flush_parent (folder);
  return TRUE;
}

static gboolean
write_fully (int descriptor, gsize offset, const char *text)
{
  const gsize length = strlen (text);

  for (gsize done = 0; done < length;)
    {
      const gssize written = TEMP_FAILURE_RETRY (
          pwrite (descriptor, text + done, length - done, (off_t) (offset + done)));

      if (written <= 0)
        return FALSE;
      done += (gsize) written;
    }
  return TRUE;
}

gboolean
tg_durable_replace (const char *path, const char *text, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (path);
  g_autoptr (TgAtomicFile) file = tg_atomic_file_new (folder);

  return (file != NULL && write_fully (tg_atomic_file_get_descriptor (file), 0, text)
          && tg_atomic_file_commit (file, path))
         || fail_to_write (path, g_strerror (errno), error);
}

gboolean
tg_durable_rename (const char *from, const char *to, GError **error)
{
  if (g_rename (from, to) != 0)
    return fail_to_write (to, g_strerror (errno), error);
  flush_parent (to);
  return TRUE;
}

void
tg_durable_cut (const char *path, gsize length)
{
  const int descriptor = length > 0 ? open (path, O_WRONLY | O_NOFOLLOW | O_CLOEXEC) : -1;

  if (length == 0)
    g_remove (path);
  if (descriptor < 0)
    return;
  if (ftruncate (descriptor, (off_t) length) == 0)
    g_fsync (descriptor);
  close (descriptor);
}

gboolean
tg_durable_write_at (const char *path, gsize offset, const char *text, GError **error)
{
  const int descriptor = open (path, O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
  gboolean written;
  off_t old_length;

  if (descriptor < 0)
    return fail_to_write (path, g_strerror (errno), error);

  old_length = lseek (descriptor, 0, SEEK_END);
  written = write_fully (descriptor, offset, text) && g_fsync (descriptor) == 0;
  if (!written)
    {
      fail_to_write (path, g_strerror (errno), error);
      tg_durable_cut (path, (gsize) old_length);
    }
  close (descriptor);

  if (offset == 0)
    flush_parent (path);
  return written;
}

TgFileStamp
tg_file_stamp_read (const char *path)
{
  GStatBuf status;

  if (g_stat (path, &status) != 0)
    return (TgFileStamp){ 0 };
  return (TgFileStamp){ status.st_ino, (guint64) status.st_size,
                        status.st_ctim.tv_sec * G_GINT64_CONSTANT (1000000000)
                            + status.st_ctim.tv_nsec };
}

char *
tg_durable_read (const char *path, gsize *length)
{
  const int descriptor = open (path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  g_autofree char *text = NULL;
  gssize n_read = 1;
  struct stat status;

  *length = 0;
  if (descriptor < 0)
    return NULL;
  if (fstat (descriptor, &status) == 0 && S_ISREG (status.st_mode))
    text = g_try_malloc ((gsize) status.st_size + 1);
  if (text != NULL)
    tg_memory_prefer_huge_pages (text, (gsize) status.st_size);
  while (text != NULL && n_read > 0 && *length < (gsize) status.st_size)
    {
      n_read =
          TEMP_FAILURE_RETRY (read (descriptor, text + *length, (gsize) status.st_size - *length));
      *length += (gsize) MAX (n_read, 0);
    }
  close (descriptor);
  if (text == NULL || n_read < 0)
    return NULL;
  text[*length] = '\0';
  return g_steal_pointer (&text);
}

GBytes *
tg_durable_map (const char *path, GError **error)
{
  GBytes *bytes = tg_memory_map_file (path);

  if (bytes != NULL)
    return bytes;
  tg_fail_in_file (error, TG_ERROR_NOT_FOUND, path, NULL,
                   _ ("Check that it is a file and that you may read it."),
                   _ ("It could not be read."));
  return NULL;
}

char *
tg_path_resolve (const char *path)
{
  /* GLib's allocator is the system's, so g_free() releases this too. */
  char *resolved = realpath (path, NULL);

  return resolved != NULL ? resolved : g_canonicalize_filename (path, NULL);
}

void
tg_remove_files_in (const char *folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  const char *name;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    {
      g_autofree char *path = g_build_filename (folder, name, NULL);

      g_remove (path);
    }
}

void
tg_remove_flat_folder (const char *folder)
{
  /* Behind a link would be someone else's files. */
  if (!g_file_test (folder, G_FILE_TEST_IS_SYMLINK))
    tg_remove_files_in (folder);
  g_remove (folder);
}

gboolean
tg_paths_are_same_file (const char *a, const char *b)
{
  GStatBuf of_a, of_b;

  return g_stat (a, &of_a) == 0 && g_stat (b, &of_b) == 0 && of_a.st_dev == of_b.st_dev
         && of_a.st_ino == of_b.st_ino;
}

char *
tg_path_dup_stem (const char *path)
{
  char *stem = g_path_get_basename (path);
  char *extension = strrchr (stem, '.');

  if (extension != NULL && extension != stem)
    *extension = '\0';
  return stem;
}
