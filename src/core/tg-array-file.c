#include "core/tg-array-file.h"

#include "core/tg-atomic-file.h"
#include "core/tg-stop.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/mman.h>
#include <unistd.h>

struct _TgArrayFile
{
  int descriptor;
  char *path; /* Of one that was opened to read. */
  gboolean is_writable;
  struct stat opened;
};

static GMutex watched_mutex; /* Guards the next two. */
static GSList *watched;
static gboolean any_has_changed;

static gboolean
has_changed (const TgArrayFile *self)
{
  struct stat now;

  return fstat (self->descriptor, &now) != 0 || now.st_size != self->opened.st_size
         || now.st_mtim.tv_sec != self->opened.st_mtim.tv_sec
         || now.st_mtim.tv_nsec != self->opened.st_mtim.tv_nsec;
}

/* Takes @descriptor, which may be a failure's. */
static TgArrayFile *
array_file_new (int descriptor, gboolean is_writable)
{
  g_autoptr (TgArrayFile) self = NULL;

  if (descriptor < 0)
    return NULL;
  self = g_atomic_rc_box_new0 (TgArrayFile);
  self->descriptor = descriptor;
  self->is_writable = is_writable;
  return fstat (descriptor, &self->opened) == 0 ? g_steal_pointer (&self) : NULL;
}

TgArrayFile *
tg_array_file_open (const char *path)
{
  TgArrayFile *self = array_file_new (open (path, O_RDONLY | O_NONBLOCK | O_CLOEXEC), FALSE);

  if (self != NULL)
    self->path = g_strdup (path);
  return self;
}

TgArrayFile *
tg_array_file_create (const char *path)
{
  g_remove (path);
  return array_file_new (open (path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600), TRUE);
}

TgArrayFile *
tg_array_file_new_temporary (const char *folder)
{
  g_autoptr (TgAtomicFile) file = tg_atomic_file_new (folder);

  return file != NULL ? array_file_new (
             fcntl (tg_atomic_file_get_descriptor (file), F_DUPFD_CLOEXEC, 0), TRUE)
                      : NULL;
}

TgArrayFile *
tg_array_file_ref (TgArrayFile *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear_file (gpointer data)
{
  TgArrayFile *self = data;

  g_mutex_lock (&watched_mutex);
  any_has_changed |= g_slist_find (watched, self) != NULL && has_changed (self);
  watched = g_slist_remove (watched, self);
  g_mutex_unlock (&watched_mutex);
  close (self->descriptor);
  g_free (self->path);
}

void
tg_array_file_unref (TgArrayFile *self)
{
  g_atomic_rc_box_release_full (self, clear_file);
}

void
tg_array_file_remove (const TgArrayFile *self)
{
  struct stat now;

  if (stat (self->path, &now) == 0 && now.st_dev == self->opened.st_dev
      && now.st_ino == self->opened.st_ino)
    unlink (self->path);
}

guint64
tg_array_file_get_size (const TgArrayFile *self)
{
  return (guint64) self->opened.st_size;
}

gboolean
tg_array_file_read (const TgArrayFile *self, guint64 offset, gpointer data, gsize size)
{
  for (gsize done = 0; done < size;)
    {
      const gssize count = TEMP_FAILURE_RETRY (
          pread (self->descriptor, (char *) data + done, size - done, (off_t) (offset + done)));

      if (count <= 0)
        return FALSE;
      done += (gsize) count;
    }
  return TRUE;
}

gboolean
tg_array_file_write (const TgArrayFile *self, guint64 offset, gconstpointer data, gsize size)
{
  for (gsize done = 0; done < size;)
    {
      const gssize count = TEMP_FAILURE_RETRY (pwrite (self->descriptor, (const char *) data + done,
                                                       size - done, (off_t) (offset + done)));

      if (count <= 0)
        return FALSE;
      done += (gsize) count;
    }
  return TRUE;
}

gboolean
tg_array_file_map (TgArrayFile *self, guint64 offset, gpointer address, gsize size)
{
  const int access = self->is_writable ? PROT_READ | PROT_WRITE : PROT_READ;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&watched_mutex);

  /* Tried elsewhere first, since a failure at the address itself would lose what is there. */
  gpointer trial = mmap (NULL, 1, access, MAP_SHARED, self->descriptor, (off_t) offset);

  if (trial == MAP_FAILED)
    return FALSE;
  munmap (trial, 1);
  if (mmap (address, size, access, MAP_SHARED | MAP_FIXED, self->descriptor, (off_t) offset)
      == MAP_FAILED)
    tg_stop (TG_STOP_NO_MEMORY);
  if (!self->is_writable && g_slist_find (watched, self) == NULL)
    watched = g_slist_prepend (watched, self);
  return TRUE;
}

gboolean
tg_array_files_are_unchanged (void)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&watched_mutex);

  for (const GSList *link = watched; link != NULL; link = link->next)
    any_has_changed |= has_changed (link->data);
  return !any_has_changed;
}
