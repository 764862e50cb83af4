/* A temporary file is locked for as long as its program lives, which tells it from one that was
 * abandoned.
 */
#include "core/tg-atomic-file.h"

#include "core/tg-durable.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

#define NAME_PREFIX ".trailglass-"
#define NAME_TEMPLATE NAME_PREFIX "XXXXXX"

struct _TgAtomicFile
{
  char *folder;
  char *path;
  int descriptor;
  gboolean has_name;
};

static GMutex named_lock;
static GSList *named;

static void
remove_if_abandoned (const char *path)
{
  const int descriptor = open (path, O_RDWR | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
  GStatBuf status;

  if (descriptor < 0)
    return;
  if (g_lstat (path, &status) == 0 && S_ISREG (status.st_mode) && status.st_uid == geteuid ()
      && flock (descriptor, LOCK_EX | LOCK_NB) == 0)
    g_remove (path);
  close (descriptor);
}

static void
remove_abandoned (const char *folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  const char *name;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    if (g_str_has_prefix (name, NAME_PREFIX) && strlen (name) == strlen (NAME_TEMPLATE))
      {
        g_autofree char *path = g_build_filename (folder, name, NULL);

        remove_if_abandoned (path);
      }
}

/* Takes @path. */
static TgAtomicFile *
atomic_file_new (const char *folder, char *path, int descriptor)
{
  TgAtomicFile *self = g_new (TgAtomicFile, 1);

  *self = (TgAtomicFile){ g_strdup (folder), path, descriptor, FALSE };
  flock (descriptor, LOCK_EX);
  remove_abandoned (folder);
  return self;
}

TgAtomicFile *
tg_atomic_file_new_named (const char *folder)
{
  g_autofree char *path = g_build_filename (folder, NAME_TEMPLATE, NULL);
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&named_lock);
  const int descriptor = g_mkstemp_full (path, O_RDWR | O_CLOEXEC, 0600);
  TgAtomicFile *self;

  if (descriptor < 0)
    return NULL;
  self = atomic_file_new (folder, g_steal_pointer (&path), descriptor);
  self->has_name = TRUE;
  named = g_slist_prepend (named, self);
  return self;
}

TgAtomicFile *
tg_atomic_file_new (const char *folder)
{
#ifdef O_TMPFILE
  const int descriptor = open (folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
  g_autofree char *path = g_strdup_printf ("/proc/self/fd/%d", descriptor);

  if (descriptor >= 0 && g_access (path, W_OK) == 0)
    return atomic_file_new (folder, g_steal_pointer (&path), descriptor);
  if (descriptor >= 0)
    close (descriptor);
#endif
  return tg_atomic_file_new_named (folder);
}

void
tg_atomic_file_drop_name (TgAtomicFile *self)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&named_lock);

  if (self->has_name)
    g_remove (self->path);
  self->has_name = FALSE;
  named = g_slist_remove (named, self);
}

void
tg_atomic_file_free (TgAtomicFile *self)
{
  tg_atomic_file_drop_name (self);
  close (self->descriptor);
  g_free (self->path);
  g_free (self->folder);
  g_free (self);
}

int
tg_atomic_file_get_descriptor (const TgAtomicFile *self)
{
  return self->descriptor;
}

const char *
tg_atomic_file_get_path (const TgAtomicFile *self)
{
  return self->path;
}

static gboolean
link_as (const TgAtomicFile *self, const char *path)
{
  return linkat (AT_FDCWD, self->path, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

/* A link cannot replace a file, so that takes a passing name. */
static gboolean
link_over (const TgAtomicFile *self, const char *destination)
{
  g_autofree char *passing =
      g_strdup_printf ("%s" G_DIR_SEPARATOR_S NAME_PREFIX "%06x", self->folder,
                       (guint) g_random_int_range (0, 1 << 24));
  int cause;

  if (!link_as (self, passing))
    return FALSE;
  if (g_rename (passing, destination) == 0)
    return TRUE;
  cause = errno;
  g_remove (passing);
  errno = cause;
  return FALSE;
}

gboolean
tg_atomic_file_commit (TgAtomicFile *self, const char *destination)
{
  if (g_fsync (self->descriptor) != 0)
    return FALSE;
  if (self->has_name
          ? g_rename (self->path, destination) != 0
          : !link_as (self, destination) && (errno != EEXIST || !link_over (self, destination)))
    return FALSE;
  tg_durable_flush_folder (self->folder);
  return TRUE;
}

void
tg_atomic_files_discard (void)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&named_lock);

  for (const GSList *link = named; link != NULL; link = link->next)
    g_remove (((const TgAtomicFile *) link->data)->path);
}
