/* Hints for large blocks of the heap, and files as large as a trail's source. See also tg-array.h.
 */
#pragma once

#include <glib.h>

/* Call on a block from g_malloc() before first writing to it. Faulting in tens of megabytes page
 * by page can take longer than the scan that fills them, above all in a virtual machine. */
void tg_memory_prefer_huge_pages (gpointer block, gsize size);

/* The whole file, read as it is touched. NULL if it is not a regular file that can be read. */
GBytes *tg_memory_map_file (const char *path);

/* Whoever walks a long text calls this on each stretch that it has passed. If that is part of a
 * mapped file it stops counting as this program's memory, and can still be read. */
void tg_memory_release_mapped (gconstpointer data, gsize size);

/* The same on a last pass. The stretch leaves the system's cache too, to make room for what is made
 * from it. */
void tg_memory_forget_mapped (gconstpointer data, gsize size);

/* A good length for such a stretch. */
#define TG_STRETCH_BYTES ((gsize) 4 << 20)

/* The processor reads ahead only within a page, so a scan of a mapped file asks this far ahead. */
#define TG_PREFETCH_BYTES 2048

/* For memory that another core has read last, which takes as long to get back as to load. */
static inline void
tg_prefetch_for_writing (gconstpointer address)
{
#ifdef __x86_64__
  __asm__("prefetchw (%0)" : : "r"(address));
#else
  __builtin_prefetch (address, 1);
#endif
}
