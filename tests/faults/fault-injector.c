/* A library to preload, which makes the calls that change files go wrong under $TG_FAULT_FOLDER.
 * $TG_FAULT says how, and is read at each call:
 *
 *   kill N     The program is killed at the Nth such call, halfway through it if it writes.
 *   fail N     The Nth fails with EIO.
 *   full N     From the Nth on, those that need room fail with ENOSPC.
 *   read-only  All fail with EROFS.
 *
 * With $TG_FAULT_NAMES_ONLY there are no unnamed files, as on FAT. Nothing here cuts the power, so
 * fsync() never waits for the disk. */
#undef _FILE_OFFSET_BITS
#undef _FORTIFY_SOURCE

#include "faults/fault-injector.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

#define REAL(name)                                                                                 \
  ({                                                                                               \
    static void *_Atomic found;                                                                    \
    if (atomic_load (&found) == NULL)                                                              \
      atomic_store (&found, dlsym (RTLD_NEXT, #name));                                             \
    (__typeof__ (&(name))) atomic_load (&found);                                                   \
  })
#define DESCRIPTORS "/proc/self/fd/"

typedef enum
{
  TAKES_ROOM,
  FREES_ROOM,
} Need;

typedef enum
{
  PASS,
  FAIL,
  FAIL_HALFWAY,
  KILL,
} Verdict;

static bool
starts_with (const char *text, const char *start)
{
  return text != NULL && start != NULL && strncmp (text, start, strlen (start)) == 0;
}

static bool
is_watched (const char *path)
{
  char full[PATH_MAX] = "";

  if (starts_with (path, DESCRIPTORS))
    path = readlink (path, full, sizeof full - 1) > 0 ? full : NULL;
  else if (path[0] != '/')
    path = getcwd (full, sizeof full);
  return starts_with (path, getenv (FAULT_FOLDER));
}

/* Sets errno for a failure. */
static Verdict
judge (const char *path, Need need)
{
  static atomic_long n_calls;
  const char *fault = getenv (FAULT);
  long number, chosen;

  if (fault == NULL || !is_watched (path))
    return PASS;
  if (starts_with (fault, "read-only"))
    {
      errno = EROFS;
      return FAIL;
    }
  number = ++n_calls;
  chosen = strtol (fault + strlen ("kill "), NULL, 10);
  if (number == chosen)
    syscall (SYS_write, STDERR_FILENO, FAULT_REACHED, strlen (FAULT_REACHED));
  if (starts_with (fault, "kill"))
    return number == chosen ? KILL : PASS;
  if (starts_with (fault, "fail") ? number != chosen : number < chosen || need == FREES_ROOM)
    return PASS;
  errno = starts_with (fault, "fail") ? EIO : ENOSPC;
  return errno == ENOSPC && number == chosen ? FAIL_HALFWAY : FAIL;
}

static Verdict
judge_descriptor (int descriptor, Need need)
{
  char path[sizeof DESCRIPTORS + 16];

  snprintf (path, sizeof path, DESCRIPTORS "%d", descriptor);
  return judge (path, need);
}

static bool
fails (Verdict verdict)
{
  if (verdict == KILL)
    raise (SIGKILL);
  return verdict != PASS;
}

static bool
open_fails (const char *path, int flags)
{
  const bool is_unnamed = (flags & O_TMPFILE) == O_TMPFILE;

  if (is_unnamed && getenv (FAULT_NAMES_ONLY) != NULL)
    {
      errno = EOPNOTSUPP;
      return true;
    }
  return (flags & O_ACCMODE) != O_RDONLY
         && fails (judge (path, is_unnamed || access (path, F_OK) != 0 ? TAKES_ROOM : FREES_ROOM));
}

/* A stream writes without calling this library, so its file is swapped for one that is full. */
static void
spoil (FILE *stream)
{
  if (fails (judge_descriptor (fileno (stream), TAKES_ROOM)))
    {
      const int full = REAL (open) ("/dev/full", O_WRONLY);

      dup2 (full, fileno (stream));
      close (full);
    }
}

/* The C library's own names for the parameters are reserved. */
/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name,bugprone-macro-parentheses) */

#define DEFINE_OPEN(name)                                                                          \
  int name (const char *path, int flags, ...)                                                      \
  {                                                                                                \
    va_list rest;                                                                                  \
    mode_t mode = 0;                                                                               \
                                                                                                   \
    va_start (rest, flags);                                                                        \
    if ((flags & O_CREAT) != 0 || (flags & O_TMPFILE) == O_TMPFILE)                                \
      mode = va_arg (rest, mode_t);                                                                \
    va_end (rest);                                                                                 \
    return open_fails (path, flags) ? -1 : REAL (name) (path, flags, mode);                        \
  }

#define DEFINE_FOPEN(name)                                                                         \
  FILE *name (const char *path, const char *mode)                                                  \
  {                                                                                                \
    return mode[0] != 'r' && open_fails (path, O_WRONLY) ? NULL : REAL (name) (path, mode);        \
  }

/* @parameters have a @descriptor and a @size. */
#define DEFINE_WRITE(name, parameters, arguments)                                                  \
  ssize_t name parameters                                                                          \
  {                                                                                                \
    const Verdict verdict = judge_descriptor (descriptor, TAKES_ROOM);                             \
    ssize_t n_written;                                                                             \
                                                                                                   \
    if (verdict == FAIL)                                                                           \
      return -1;                                                                                   \
    size -= verdict != PASS ? size / 2 : 0;                                                        \
    n_written = REAL (name) arguments;                                                             \
    fails (verdict);                                                                               \
    return n_written;                                                                              \
  }

#define DEFINE_CHANGE(name, parameters, arguments, verdict)                                        \
  int name parameters                                                                              \
  {                                                                                                \
    return fails (verdict) ? -1 : REAL (name) arguments;                                           \
  }

/* clang-format off */
DEFINE_OPEN (open)
DEFINE_OPEN (open64)
DEFINE_FOPEN (fopen)
DEFINE_FOPEN (fopen64)

DEFINE_WRITE (write, (int descriptor, const void *data, size_t size), (descriptor, data, size))
DEFINE_WRITE (pwrite, (int descriptor, const void *data, size_t size, off_t at),
              (descriptor, data, size, at))
DEFINE_WRITE (pwrite64, (int descriptor, const void *data, size_t size, off64_t at),
              (descriptor, data, size, at))
DEFINE_WRITE (writev, (int descriptor, const struct iovec *parts, int size),
              (descriptor, parts, size))
DEFINE_WRITE (sendfile64, (int descriptor, int source, off64_t *at, size_t size),
              (descriptor, source, at, size))
DEFINE_WRITE (copy_file_range,
              (int source, off64_t *from, int descriptor, off64_t *to, size_t size, unsigned flags),
              (source, from, descriptor, to, size, flags))

DEFINE_CHANGE (mkdir, (const char *path, mode_t mode), (path, mode), judge (path, TAKES_ROOM))
DEFINE_CHANGE (rename, (const char *from, const char *to), (from, to), judge (to, TAKES_ROOM))
DEFINE_CHANGE (linkat, (int base, const char *from, int to_base, const char *to, int flags),
               (base, from, to_base, to, flags), judge (to, TAKES_ROOM))
DEFINE_CHANGE (ftruncate64, (int descriptor, off64_t size), (descriptor, size),
               judge_descriptor (descriptor, FREES_ROOM))
DEFINE_CHANGE (chmod, (const char *path, mode_t mode), (path, mode), judge (path, FREES_ROOM))
/* clang-format on */

/* Removing what is not there changes nothing, and is not counted. */
#define DEFINE_REMOVAL(name)                                                                       \
  DEFINE_CHANGE (name, (const char *path), (path),                                                 \
                 access (path, F_OK) == 0 ? judge (path, FREES_ROOM) : PASS)

DEFINE_REMOVAL (remove)
DEFINE_REMOVAL (rmdir)
DEFINE_REMOVAL (unlink)

int
fsync (int descriptor)
{
  return fails (judge_descriptor (descriptor, TAKES_ROOM)) ? -1 : 0;
}

int
fdatasync (int descriptor)
{
  return fsync (descriptor);
}

size_t
fwrite (const void *data, size_t size, size_t count, FILE *stream)
{
  spoil (stream);
  return REAL (fwrite) (data, size, count, stream);
}

int
fflush (FILE *stream)
{
  if (stream != NULL)
    spoil (stream);
  return REAL (fflush) (stream);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name,bugprone-macro-parentheses) */
