#include "store/tg-bounds.h"

#include <string.h>

static inline guint64
load_word (const guint8 *bytes)
{
  guint64 word;

  memcpy (&word, bytes, sizeof word);
  return GUINT64_FROM_LE (word);
}

/* Takes a word of numbers at a time, and adds to each what the largest allowed lacks of all ones.
 * The first that is too large then carries out of its top bit. Not on a big-endian machine, whose
 * vectors and other arrays differ in their order of bytes. */
static gboolean
has_larger (const guint8 *bytes, gsize size, guint width, guint64 largest)
{
  const guint64 all_ones = G_MAXUINT64 >> (64 - width);
  const guint step = 64 / width * width / 8;
  guint64 lacks = 0, tops = 0, carries = 0, word;
  guint8 rest[sizeof word] = { 0 };
  gsize at = 0;

  if (largest >= all_ones || G_BYTE_ORDER != G_LITTLE_ENDIAN)
    return FALSE;
  for (guint shift = 0; shift + width <= 64; shift += width)
    {
      lacks |= (all_ones - largest) << shift;
      tops |= G_GUINT64_CONSTANT (1) << (shift + width - 1);
    }
  for (; at + step <= size; at += step)
    {
      word = load_word (bytes + at);
      carries |= (word & lacks) | ((word | lacks) & ~(word + lacks));
    }
  word = load_word (memcpy (rest, bytes + at, size - at));
  carries |= (word & lacks) | ((word | lacks) & ~(word + lacks));
  return (carries & tops) != 0;
}

static gboolean
falls (gconstpointer numbers, gsize size, guint width)
{
  const guint32 *narrow = numbers;
  const guint64 *wide = numbers;
  gboolean has_fallen = FALSE;

  for (gsize i = 1; width == 32 && i < size / sizeof *narrow; i++)
    has_fallen |= narrow[i] < narrow[i - 1];
  for (gsize i = 1; width == 64 && i < size / sizeof *wide; i++)
    has_fallen |= wide[i] < wide[i - 1];
  return has_fallen;
}

gboolean
tg_bounds_hold (const TgBounds *self, const guint8 *bytes, gsize offset, gsize size,
                gsize whole_size)
{
  const gsize step = MAX (1, self->width / 8), left = whole_size - offset;
  const gsize before = offset % step;
  const gsize length = MIN ((before + size + step - 1) / step * step, before + left);

  return self->width == 0
         || (!has_larger (bytes - before, length, self->width, self->largest)
             && !(self->rises && falls (bytes, MIN (size + step, left), self->width)));
}

gboolean
tg_bounds_imply (const TgBounds *self, const TgBounds *other)
{
  return other->width == 0
         || (self->width == other->width && self->largest <= other->largest
             && (self->rises || !other->rises));
}
