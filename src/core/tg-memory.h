/* A hint for blocks as large as a trail's column. */
#pragma once

#include <glib.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

/* Call before first writing to the block. Faulting in tens of megabytes page by page can take
 * longer than the scan that fills them, above all in a virtual machine. */
static inline void
tg_memory_prefer_huge_pages (gpointer block, gsize size)
{
#ifdef MADV_HUGEPAGE
  const gsize huge_page = (gsize) 2 << 20;
  const gsize skipped = -(guintptr) block % huge_page;

  if (size >= skipped + huge_page)
    madvise ((char *) block + skipped, (size - skipped) / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

/* g_new0() for such a block. */
#define tg_new_column(type, length) ((type *) tg_memory_new_column ((length), sizeof (type)))

static inline gpointer
tg_memory_new_column (gsize length, gsize item_size)
{
  gpointer block = g_malloc0_n (length, item_size);

  tg_memory_prefer_huge_pages (block, length * item_size);
  return block;
}
