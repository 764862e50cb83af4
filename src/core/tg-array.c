/* A large array is a page that ends in its header, then the part that lies in a file, and then the
 * part in memory. Either part may be empty. */
#include "core/tg-array.h"

#include "core/tg-parallel.h"
#include "core/tg-stop.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* Below so many bytes in all, handing pages back is not worth their return. */
#define LEAST_RELEASED ((gsize) 128 << 20)

#define HUGE_ARRAY_BYTES ((gsize) 80 << 20)

#define LEAST_SWEPT ((guint64) 2 << 30)
#define SWEEP_INTERVAL (20 * G_TIME_SPAN_MILLISECOND)

/* Each takes a file descriptor, and a wide table has thousands of columns. */
#define MOST_SPILLED 256

/* An array is continued in place while at most one part in so many is new or has changed. */
#define MOST_NEW_SHARE 8

typedef struct
{
  _Alignas(16) gatomicrefcount references;
  gboolean is_read_only;
  gsize size;
  gsize room;    /* Whole pages; 0 on the heap. */
  gsize in_file; /* Likewise. Changed only with the mutex held. */
  TgArrayFile *file;
  TgExtent head; /* Of one that was mapped: what lies in another file. */
  TgPageGuard *guard;
  GList link;
} Header;

static GMutex mutex; /* Guards the rest. */
static GQueue large_arrays;
static gsize bytes_in_memory, bytes_in_files;
static guint n_spilled;
static char *spill_folder;
static gsize spill_allowance;

static Header *
get_header (gconstpointer array)
{
  return (Header *) array - 1;
}

static gsize
get_page_size (void)
{
  return (gsize) sysconf (_SC_PAGESIZE);
}

static gsize
round_up (gsize size, gsize unit)
{
  return (size + unit - 1) / unit * unit;
}

static gpointer
new_small (gsize size)
{
  Header *header = g_malloc0 (sizeof (Header) + size + TG_ARRAY_PADDING);

  g_atomic_ref_count_init (&header->references);
  header->size = size;
  return header + 1;
}

/* It begins at the edge of a huge page, where it could fill some. */
static gpointer
new_large (gsize size)
{
  const gsize page = get_page_size ();
  const gsize room = round_up (size + TG_ARRAY_PADDING, page);
  const gsize edge = room >= 2 * TG_HUGE_PAGE_BYTES ? TG_HUGE_PAGE_BYTES : page;
  char *start =
      mmap (NULL, edge + room, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  Header *header;
  gsize lead;

  if (start == MAP_FAILED)
    tg_stop (TG_STOP_NO_MEMORY);
  lead = edge - (guintptr) start % edge;
  if (lead > page)
    munmap (start, lead - page);
  if (lead < edge)
    munmap (start + lead + room, edge - lead);

  header = get_header (start + lead);
  *header = (Header){ .size = size, .room = room, .link.data = header };
  g_atomic_ref_count_init (&header->references);
  g_mutex_lock (&mutex);
  g_queue_push_tail_link (&large_arrays, &header->link);
  bytes_in_memory += room;
  g_mutex_unlock (&mutex);
  return header + 1;
}

static void
prefer_huge_pages (Header *header)
{
#ifdef MADV_HUGEPAGE
  if (header->room >= 2 * TG_HUGE_PAGE_BYTES)
    madvise ((char *) (header + 1) + header->in_file, header->room - header->in_file,
             MADV_HUGEPAGE);
#endif
}

gpointer
tg_array_new_bytes (gsize size)
{
  gpointer array = size < TG_LARGE_ARRAY_BYTES ? new_small (size) : new_large (size);

  prefer_huge_pages (get_header (array));
  return array;
}

gpointer
tg_array_new_copy (gconstpointer data, gsize size)
{
  gpointer array = tg_array_new_bytes (size);

  return size > 0 ? memcpy (array, data, size) : array;
}

/* Makes the first @in_file bytes those of @file from @offset on. */
static gboolean
map_head (Header *header, TgArrayFile *file, guint64 offset, gsize in_file)
{
  const gsize mapped = header->in_file;

  if (!tg_array_file_map (file, offset + mapped, (char *) (header + 1) + mapped, in_file - mapped))
    return FALSE;
  if (header->file == NULL)
    header->file = tg_array_file_ref (file);
  g_mutex_lock (&mutex);
  n_spilled += mapped == 0 && !header->is_read_only;
  header->in_file = in_file;
  bytes_in_memory -= in_file - mapped;
  bytes_in_files += in_file - mapped;
  g_mutex_unlock (&mutex);
  return TRUE;
}

/* NULL if @head cannot be mapped. */
static gpointer
new_with_head (TgExtent head, gsize size)
{
  tg_auto_array gpointer array = new_large (size);
  Header *header = get_header (array);

  header->is_read_only = TRUE;
  if (head.size == 0)
    return g_steal_pointer (&array);
  if (!map_head (header, head.file, head.offset, head.size))
    return NULL;
  header->head = (TgExtent){ g_steal_pointer (&header->file), head.offset, head.size };
  return g_steal_pointer (&array);
}

/* Padding that begins a page is left in memory, since the file may end before it. */
gpointer
tg_array_new_mapped (TgExtent head, TgExtent rest)
{
  tg_auto_array gpointer array = new_with_head (head, head.size + rest.size);

  return array != NULL
                 && (rest.size == 0
                     || map_head (get_header (array), rest.file, rest.offset - head.size,
                                  head.size + round_up (rest.size, get_page_size ())))
             ? g_steal_pointer (&array)
             : NULL;
}

/* A guard checks the page, which the new mapping would show unchecked. */
static void
touch_pages (guint begin, guint end, guint worker, gpointer array)
{
  for (gsize page = begin; page < end; page++)
    (void) ((const volatile char *) array)[page * TG_HUGE_PAGE_BYTES];
}

gpointer
tg_array_new_continuing (gconstpointer earlier, gsize n_kept, gsize size)
{
  TgExtent head = earlier != NULL ? get_header (earlier)->head : (TgExtent){ 0 };
  char *array;

  head.size = MIN (head.size, n_kept - n_kept % TG_HUGE_PAGE_BYTES);
  array = head.size > size - size / MOST_NEW_SHARE ? new_with_head (head, size) : NULL;
  if (array == NULL)
    {
      array = tg_array_new_bytes (size);
      head.size = 0;
    }
  tg_parallel_for ((guint) (head.size / TG_HUGE_PAGE_BYTES), 1, touch_pages, (gpointer) earlier);
  if (n_kept > head.size)
    memcpy (array + head.size, (const char *) earlier + head.size, n_kept - head.size);
  return array;
}

gboolean
tg_array_has_head (gconstpointer array)
{
  return array != NULL && get_header (array)->head.size > 0;
}

void
tg_array_guard (gpointer array, TgPageCheck check, gpointer data)
{
  get_header (array)->guard = tg_page_guard_new (array, get_header (array)->in_file, check, data);
}

void
tg_array_move (gconstpointer array, TgExtent head, TgExtent rest)
{
  Header *header = get_header (array);
  const gsize in_file = head.size + round_up (rest.size, get_page_size ());

  if (header->is_read_only
      || (head.size > 0 && !tg_array_file_map (head.file, head.offset, header + 1, head.size))
      || (rest.size > 0
          && !tg_array_file_map (rest.file, rest.offset, (char *) (header + 1) + head.size,
                                 in_file - head.size)))
    return;

  /* Whatever is left of a spill would keep its whole file. */
  if (header->in_file > in_file
      && mmap ((char *) (header + 1) + in_file, header->in_file - in_file, PROT_READ,
               MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0)
             == MAP_FAILED)
    tg_stop (TG_STOP_NO_MEMORY);
  g_clear_pointer (&header->file, tg_array_file_unref);
  header->file = tg_array_file_ref (rest.file);
  g_mutex_lock (&mutex);
  n_spilled -= header->in_file > 0;
  bytes_in_memory += header->in_file - in_file;
  bytes_in_files += in_file - header->in_file;
  header->in_file = in_file;
  header->is_read_only = TRUE;
  g_mutex_unlock (&mutex);
}

gpointer
tg_array_ref (gconstpointer array)
{
  if (array != NULL)
    g_atomic_ref_count_inc (&get_header (array)->references);
  return (gpointer) array;
}

/* Frees all but the last @kept bytes, which have been moved elsewhere. */
static void
free_large (Header *header, gsize kept)
{
  g_mutex_lock (&mutex);
  g_queue_unlink (&large_arrays, &header->link);
  bytes_in_memory -= header->room - header->in_file;
  bytes_in_files -= header->in_file;
  n_spilled -= header->in_file > 0 && !header->is_read_only;
  g_mutex_unlock (&mutex);
  g_clear_pointer (&header->guard, tg_page_guard_free);
  g_clear_pointer (&header->file, tg_array_file_unref);
  g_clear_pointer (&header->head.file, tg_array_file_unref);
  munmap ((char *) (header + 1) - get_page_size (), get_page_size () + header->room - kept);
}

void
tg_array_unref (gconstpointer array)
{
  Header *header = array != NULL ? get_header (array) : NULL;

  if (header == NULL || !g_atomic_ref_count_dec (&header->references))
    return;
  if (header->room > 0)
    free_large (header, 0);
  else
    g_free (header);
}

gsize
tg_array_get_size (gconstpointer array)
{
  return array != NULL ? get_header (array)->size : 0;
}

static gboolean
is_writable (gconstpointer array)
{
  return array != NULL && !get_header (array)->is_read_only
         && g_atomic_ref_count_compare (&get_header (array)->references, 1);
}

/* Moves its pages where the system can, so that memory never holds them twice. */
static gpointer
enlarge (Header *old, gsize size)
{
  char *from = (char *) (old + 1) + old->in_file;
  char *array = new_large (size);
  Header *header = get_header (array);
  gsize n_moved = 0;

  if (old->in_file > 0 && !map_head (header, old->file, 0, old->in_file))
    tg_stop (TG_STOP_NO_MEMORY);
#ifdef MREMAP_FIXED
  n_moved = old->room - old->in_file;
  if (n_moved > 0
      && mremap (from, n_moved, header->room - old->in_file, MREMAP_MAYMOVE | MREMAP_FIXED,
                 array + old->in_file)
             == MAP_FAILED)
    tg_stop (TG_STOP_NO_MEMORY);
#else
  memcpy (array + old->in_file, from, old->room - old->in_file);
#endif
  free_large (old, n_moved);
  prefer_huge_pages (header);
  return array;
}

gpointer
tg_array_reserve (gpointer array, gsize size)
{
  const gsize old_size = tg_array_get_size (array);
  gpointer copy;

  if (is_writable (array) && size <= old_size)
    return array;
  if (is_writable (array) && get_header (array)->room > 0)
    return enlarge (get_header (array), size);
  copy = tg_array_new_bytes (MAX (size, old_size));
  if (old_size > 0)
    memcpy (copy, array, old_size);
  tg_array_release (array);
  tg_array_unref (array);
  return copy;
}

gpointer
tg_array_grow (gpointer array, gsize size)
{
  const gsize old_size = tg_array_get_size (array);

  return tg_array_reserve (array, size > old_size ? MAX (size, old_size + old_size / 2) : size);
}

void
tg_arrays_spill_to (const char *folder, gsize allowance)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);

  g_free (spill_folder);
  spill_folder = g_strdup (folder);
  spill_allowance = allowance;
}

/* NULL while there is no need. */
static char *
dup_spill_folder (const Header *header)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);

  return bytes_in_memory > spill_allowance && (header->file != NULL || n_spilled < MOST_SPILLED)
             ? g_strdup (spill_folder)
             : NULL;
}

void
tg_array_spill_head (gconstpointer array, gsize size)
{
  Header *header = array != NULL ? get_header (array) : NULL;
  const gsize end = header == NULL || header->room == 0 ? 0
                    : size >= header->size              ? header->room
                                                        : size - size % TG_HUGE_PAGE_BYTES;
  g_autofree char *folder =
      end > 0 && end > header->in_file && is_writable (array) ? dup_spill_folder (header) : NULL;
  g_autoptr (TgArrayFile) file = NULL;

  if (folder != NULL)
    file = header->file != NULL ? tg_array_file_ref (header->file)
                                : tg_array_file_new_temporary (folder);
  if (file != NULL
      && tg_array_file_write (file, header->in_file, (const char *) array + header->in_file,
                              end - header->in_file))
    map_head (header, file, 0, end);
}

void
tg_array_spill (gconstpointer array)
{
  tg_array_spill_head (array, G_MAXSIZE);
}

void
tg_array_spill_if_huge (gconstpointer array)
{
  if (tg_array_get_size (array) > HUGE_ARRAY_BYTES)
    tg_array_spill (array);
}

/* This and the next two need the mutex. */
static gboolean
is_worth_releasing (void)
{
  return bytes_in_memory + bytes_in_files > LEAST_RELEASED;
}

static void
release (Header *header)
{
  if (header->in_file > 0 && is_worth_releasing ())
    madvise (header + 1, header->in_file, MADV_DONTNEED);
}

static void
release_all (void)
{
  for (const GList *link = large_arrays.head; link != NULL; link = link->next)
    release (link->data);
}

void
tg_array_release (gconstpointer array)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);

  if (array != NULL)
    release (get_header (array));
}

void
tg_arrays_release (void)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);

  release_all ();
#ifdef __GLIBC__
  if (is_worth_releasing ())
    malloc_trim (0);
#endif
}

struct _TgSweeper
{
  TgJob *job;
  GCond stopped;
  gboolean is_stopped;
};

static gpointer
sweep (gpointer data)
{
  TgSweeper *self = data;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);

  while (!self->is_stopped)
    if (!g_cond_wait_until (&self->stopped, &mutex, g_get_monotonic_time () + SWEEP_INTERVAL))
      release_all ();
  return NULL;
}

TgSweeper *
tg_sweeper_new (void)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);
  TgSweeper *self = bytes_in_files > LEAST_SWEPT ? g_new0 (TgSweeper, 1) : NULL;

  if (self == NULL)
    return NULL;
  g_cond_init (&self->stopped);
  self->job = tg_job_start (sweep, self);
  return self;
}

void
tg_sweeper_free (TgSweeper *self)
{
  g_mutex_lock (&mutex);
  self->is_stopped = TRUE;
  g_cond_signal (&self->stopped);
  g_mutex_unlock (&mutex);
  tg_job_finish (self->job);
  g_cond_clear (&self->stopped);
  g_free (self);
}
