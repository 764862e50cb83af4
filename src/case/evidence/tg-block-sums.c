#include "case/evidence/tg-block-sums.h"

#include "core/tg-memory.h"
#include "core/tg-parallel.h"

#include <string.h>
#include <xxhash.h>

#define BLOCK_BYTES TG_STRETCH_BYTES
#define SUM_DIGITS 16

typedef struct
{
  GBytes *file;
  guint first; /* The block whose sum begins the text. */
  char *text;
} Summing;

static guint
count_blocks (guint64 size)
{
  return (guint) ((size + BLOCK_BYTES - 1) / BLOCK_BYTES);
}

/* The file's size is in every sum, so that none holds for a file that was lengthened. */
static void
sum_block (guint index, guint next, guint worker, gpointer data)
{
  const Summing *self = data;
  const gsize size = g_bytes_get_size (self->file), start = (self->first + index) * BLOCK_BYTES;
  const guint8 *block = (const guint8 *) g_bytes_get_data (self->file, NULL) + start;
  const gsize length = MIN (BLOCK_BYTES, size - start);
  char digits[SUM_DIGITS + 1];

  g_snprintf (digits, sizeof digits, "%016" G_GINT64_MODIFIER "x",
              (guint64) XXH3_64bits (block, length) ^ size);
  memcpy (self->text + (gsize) index * SUM_DIGITS, digits, SUM_DIGITS);
  tg_memory_release_mapped (block, length);
}

static char *
sum_blocks (GBytes *file, guint first, guint end)
{
  Summing summing = { file, first, g_malloc0 ((gsize) (end - first) * SUM_DIGITS + 1) };

  tg_parallel_for (end - first, 1, sum_block, &summing);
  return summing.text;
}

char *
tg_block_sums_new (GBytes *file)
{
  const guint n_blocks = count_blocks (g_bytes_get_size (file));

  return n_blocks > 1 ? sum_blocks (file, 0, n_blocks) : NULL;
}

gboolean
tg_block_sums_match (const char *sums, GBytes *file, guint64 begin, guint64 end)
{
  const gsize size = g_bytes_get_size (file);
  const guint first = (guint) (begin / BLOCK_BYTES);
  g_autofree char *now = NULL;

  if (begin >= end || end > size || strlen (sums) != (gsize) count_blocks (size) * SUM_DIGITS)
    return FALSE;
  now = sum_blocks (file, first, count_blocks (end));
  return g_str_has_prefix (sums + (gsize) first * SUM_DIGITS, now);
}
