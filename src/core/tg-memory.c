/* Every hint here is for Linux, and leaving it out elsewhere costs only time and memory. */
#include "core/tg-memory.h"

#include "core/tg-stop.h"

#ifdef __linux__
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

#define HUGE_PAGE_BYTES ((gsize) 2 << 20)

static GMutex mapped_mutex;
static GSList *mapped_files; /* GMappedFile: the long ones. */

void
tg_memory_prefer_huge_pages (gpointer block, gsize size)
{
#ifdef MADV_HUGEPAGE
  /* All of the allocator's mapping: one that advice has split cannot grow without being copied. */
  if (size >= 2 * HUGE_PAGE_BYTES)
    {
      const gsize before = (guintptr) block % (gsize) getpagesize ();

      madvise ((char *) block - before, before + malloc_usable_size (block), MADV_HUGEPAGE);
    }
#endif
}

static void
unmap_file (gpointer file)
{
  g_mutex_lock (&mapped_mutex);
  mapped_files = g_slist_remove (mapped_files, file);
  g_mutex_unlock (&mapped_mutex);
  g_mapped_file_unref (file);
}

/* Where the file system cannot map. */
static GBytes *
read_file (const char *path)
{
  char *text;
  gsize length;

  return g_file_get_contents (path, &text, &length, NULL) ? g_bytes_new_take (text, length) : NULL;
}

GBytes *
tg_memory_map_file (const char *path)
{
  g_autoptr (GError) error = NULL;
  GMappedFile *file =
      g_file_test (path, G_FILE_TEST_IS_REGULAR) ? g_mapped_file_new (path, FALSE, &error) : NULL;
  gsize length;

  if (g_error_matches (error, G_FILE_ERROR, G_FILE_ERROR_NOMEM))
    tg_stop (TG_STOP_NO_MEMORY);
  if (g_error_matches (error, G_FILE_ERROR, G_FILE_ERROR_NODEV))
    return read_file (path);
  if (file == NULL)
    return NULL;
  length = g_mapped_file_get_length (file);
  g_mutex_lock (&mapped_mutex);
  if (length > TG_STRETCH_BYTES)
    mapped_files = g_slist_prepend (mapped_files, file);
  g_mutex_unlock (&mapped_mutex);

  /* An empty mapping has no address, and readers expect one. */
  return g_bytes_new_with_free_func (length > 0 ? g_mapped_file_get_contents (file) : "", length,
                                     unmap_file, file);
}

static void
release (gconstpointer data, gsize size, gboolean forgets)
{
#ifdef __linux__
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mapped_mutex);

  for (const GSList *link = mapped_files; link != NULL; link = link->next)
    {
      char *start = g_mapped_file_get_contents (link->data);
      const gsize length = g_mapped_file_get_length (link->data);
      const gsize offset = (guintptr) data - (guintptr) start;
      const gsize before = offset % HUGE_PAGE_BYTES; /* The system maps around each fault. */
      const gsize extent = before + MIN (size, length - offset);

      /* A huge page that is left in part goes with the next stretch. */
      if (offset < length && forgets)
        madvise (start + offset - before, extent - extent % HUGE_PAGE_BYTES, MADV_PAGEOUT);
      if (offset < length)
        madvise (start + offset - before, extent - (forgets ? extent % HUGE_PAGE_BYTES : 0),
                 MADV_DONTNEED);
    }
#endif
}

void
tg_memory_release_mapped (gconstpointer data, gsize size)
{
  release (data, size, FALSE);
}

void
tg_memory_forget_mapped (gconstpointer data, gsize size)
{
  release (data, size, TRUE);
}
