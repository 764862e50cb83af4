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
