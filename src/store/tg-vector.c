#include "store/tg-vector.h"

#include "core/tg-array.h"
#include "core/tg-parallel.h"

/* Calls @func with the width as a constant, so that each gets a loop of its own. */
#define WITH_WIDTH(width, func, ...)                                                               \
  G_STMT_START                                                                                     \
  {                                                                                                \
    switch (width)                                                                                 \
      {                                                                                            \
      case 1:                                                                                      \
        func (1, __VA_ARGS__);                                                                     \
        break;                                                                                     \
      case 2:                                                                                      \
        func (2, __VA_ARGS__);                                                                     \
        break;                                                                                     \
      case 4:                                                                                      \
        func (4, __VA_ARGS__);                                                                     \
        break;                                                                                     \
      case 8:                                                                                      \
        func (8, __VA_ARGS__);                                                                     \
        break;                                                                                     \
      case 16:                                                                                     \
        func (16, __VA_ARGS__);                                                                    \
        break;                                                                                     \
      case 24:                                                                                     \
        func (24, __VA_ARGS__);                                                                    \
        break;                                                                                     \
      case 32:                                                                                     \
        func (32, __VA_ARGS__);                                                                    \
        break;                                                                                     \
      default:                                                                                     \
        func (64, __VA_ARGS__);                                                                    \
        break;                                                                                     \
      }                                                                                            \
  }                                                                                                \
  G_STMT_END

/* The compiler gives a loop the processor's wide instructions if it runs a multiple of this. */
#define LANES 16

#define SPECIALISED static inline __attribute__ ((always_inline))

SPECIALISED guint32
load (guint width, const guint8 *data, gsize index)
{
  guint32 word;

  if (width <= 8)
    return data[index / (8 / width)] >> index % (8 / width) * width & ((1U << width) - 1);
  memcpy (&word, data + index * (width / 8), sizeof word);
  return GUINT32_FROM_LE (word) & G_MAXUINT32 >> (32 - MIN (width, 32));
}

SPECIALISED void
store (guint width, guint8 *data, gsize index, guint64 value)
{
  const guint64 word = GUINT64_TO_LE (value);
  const guint shift = index * width % 8;

  if (width >= 8)
    memcpy (data + index * (width / 8), &word, width / 8);
  else
    data[index * width / 8] =
        (guint8) ((data[index * width / 8] & ~(((1U << width) - 1) << shift)) | value << shift);
}

void
tg_vector_init (TgVector *self, guint length, guint64 largest)
{
  const guint bits = largest > 0 ? g_bit_storage (largest) : 0;

  *self = (TgVector){ .length = length, .capacity = length };
  if (bits == 0)
    return;
  self->width = bits <= 2 ? bits : bits <= 4 ? 4 : bits <= 32 ? (bits + 7) / 8 * 8 : 64;
  self->largest = G_MAXUINT64 >> (64 - self->width);
  self->data = tg_array_new_bytes (tg_vector_count_bytes (length, self->width));
}

void
tg_vector_clear (TgVector *self)
{
  tg_array_unref (self->data);
  *self = (TgVector){ 0 };
}

static void
copy_numbers (const TgVector *self, guint count, TgVector *copy)
{
  for (guint begin = 0; self->width > 0 && begin < count; begin += TG_BLOCK_ROWS)
    {
      const guint length = MIN (TG_BLOCK_ROWS, count - begin);
      guint32 numbers[TG_BLOCK_ROWS];

      tg_vector_read_range (self, begin, length, numbers);
      tg_vector_write_range (copy, begin, length, numbers);
    }
}

void
tg_vector_reserve (TgVector *self, guint capacity, guint64 value)
{
  TgVector wider;

  capacity = MAX (capacity, self->capacity);
  if (value <= self->largest)
    {
      if (self->width > 0 && capacity > self->capacity)
        self->data = tg_array_reserve (self->data, tg_vector_count_bytes (capacity, self->width));
      self->capacity = capacity;
      return;
    }

  tg_vector_init (&wider, capacity, value);
  wider.length = self->length;
  copy_numbers (self, self->length, &wider);
  tg_array_unref (self->data);
  *self = wider;
}

void
tg_vector_set (TgVector *self, guint index, guint64 value)
{
  if (G_UNLIKELY (value > self->largest))
    tg_vector_reserve (self, self->capacity, value);
  if (self->width == 0 || (index < self->n_shared && tg_vector_get (self, index) == value))
    return;
  if (G_UNLIKELY (index < self->n_shared))
    {
      self->data = tg_array_reserve (self->data, 0);
      self->n_shared = 0;
    }
  WITH_WIDTH (self->width, store, self->data, index, value);
}

static void
make_room (TgVector *self, guint count, guint64 largest)
{
  const gboolean is_short = self->capacity - self->length < count;

  if (is_short || largest > self->largest)
    tg_vector_reserve (self, is_short ? self->length + MAX (count, 16 + self->length / 2) : 0,
                       largest);
}

void
tg_vector_append (TgVector *self, guint64 value)
{
  make_room (self, 1, value);
  tg_vector_set (self, self->length++, value);
}

SPECIALISED void
read_rows (guint width, const guint8 *data, const guint32 *rows, guint length, guint32 *numbers)
{
  for (guint i = 0; i < length; i++)
    numbers[i] = load (width, data, rows[i]);
}

void
tg_vector_read (const TgVector *self, const guint32 *rows, guint length, guint32 *numbers)
{
  if (self->width == 0)
    memset (numbers, 0, length * sizeof *numbers);
  else
    WITH_WIDTH (self->width, read_rows, self->data, rows, length, numbers);
}

SPECIALISED void
read_range (guint width, const guint8 *restrict data, gsize begin, gsize length,
            guint32 *restrict numbers)
{
  gsize i = 0;

  for (; begin % 8 == 0 && i + 8 <= length; i += 8)
    {
      const guint8 *eight = data + (begin + i) / 8 * width;

#pragma GCC unroll 8
      for (guint j = 0; j < 8; j++)
        numbers[i + j] = load (width, eight, j);
    }
  for (; i < length; i++)
    numbers[i] = load (width, data, begin + i);
}

void
tg_vector_read_range (const TgVector *self, guint begin, guint length, guint32 *numbers)
{
  if (self->width == 0)
    memset (numbers, 0, length * sizeof *numbers);
  else
    WITH_WIDTH (self->width, read_range, self->data, begin, length, numbers);
}

SPECIALISED void
write_range (guint width, guint8 *restrict data, gsize begin, gsize length,
             const guint32 *restrict numbers)
{
  gsize i = 0;

  for (; (width == 8 || width == 16) && i < length / LANES * LANES; i++)
    if (width == 8)
      data[begin + i] = (guint8) numbers[i];
    else
      memcpy (data + (begin + i) * 2, &(guint16){ GUINT16_TO_LE (numbers[i]) }, 2);

  /* Each spills a byte into the place of the next, so the last is left to the loop below. */
  for (; width == 24 && i + 1 < length; i++)
    memcpy (data + (begin + i) * 3, &(guint32){ GUINT32_TO_LE (numbers[i]) }, 4);
  for (; i < length && (width > 8 || (begin + i) % 8 != 0); i++)
    store (width, data, begin + i, numbers[i]);
  for (; width <= 8 && i + 8 <= length; i += 8)
    {
      guint64 eight = 0;

#pragma GCC unroll 8
      for (guint j = 0; j < 8; j++)
        eight |= (guint64) numbers[i + j] << j * MIN (width, 8);
      store (8 * MIN (width, 8), data, (begin + i) / 8, eight);
    }
  for (; i < length; i++)
    store (width, data, begin + i, numbers[i]);
}

void
tg_vector_write_range (TgVector *self, guint begin, guint length, const guint32 *numbers)
{
  if (self->width > 0)
    WITH_WIDTH (self->width, write_range, self->data, begin, length, numbers);
}

static guint32
join_bits (const guint32 *numbers, gsize length)
{
  const gsize n_even = length / LANES * LANES;
  guint32 bits = 0;

  for (gsize i = 0; i < n_even; i++)
    bits |= numbers[i];
  for (gsize i = n_even; i < length; i++)
    bits |= numbers[i];
  return bits;
}

void
tg_vector_append_all (TgVector *self, const guint32 *numbers, guint length)
{
  make_room (self, length, numbers != NULL ? join_bits (numbers, length) : 0);
  if (numbers != NULL)
    tg_vector_write_range (self, self->length, length, numbers);
  self->length += length;
}

typedef struct
{
  const TgVector *first, *second;
  guint n_kept;
  const guint32 *rows;
  TgVector *copy;
} Gathering;

static void
read_from_both (const Gathering *self, const guint32 *rows, guint length, guint32 *numbers)
{
  const guint boundary = self->first->length;

  for (guint begin = 0, end = 0; begin < length; begin = end)
    {
      while (end < length && rows[end] < boundary)
        end++;
      tg_vector_read (self->first, rows + begin, end - begin, numbers + begin);
      for (; end < length && rows[end] >= boundary; end++)
        numbers[end] = (guint32) tg_vector_get (self->second, rows[end] - boundary);
    }
}

static void
gather_share (guint begin, guint end, guint worker, gpointer data)
{
  const Gathering *self = data;

  for (; begin < end; begin += TG_BLOCK_ROWS)
    {
      const guint length = MIN (TG_BLOCK_ROWS, end - begin);
      guint32 numbers[TG_BLOCK_ROWS];

      if (self->second == NULL)
        tg_vector_read (self->first, self->rows + begin, length, numbers);
      else
        read_from_both (self, self->rows + begin, length, numbers);
      tg_vector_write_range (self->copy, self->n_kept + begin, length, numbers);
    }
}

void
tg_vector_gather (const TgVector *first, const TgVector *second, guint n_kept, const guint32 *rows,
                  guint length, TgVector *copy)
{
  const guint64 largest = first->largest | (second != NULL ? second->largest : 0);
  const guint total = n_kept + length;
  Gathering gathering = { first, second, n_kept, rows, copy };

  if (largest > 0 && largest == first->largest)
    *copy = (TgVector){ tg_array_new_continuing (first->data,
                                                 tg_vector_count_bytes (n_kept, first->width),
                                                 tg_vector_count_bytes (total, first->width)),
                        largest,
                        total,
                        total,
                        first->width,
                        n_kept };
  else
    {
      tg_vector_init (copy, total, largest);
      copy_numbers (first, n_kept, copy);
    }
  if (second != NULL && first->length == 0)
    gathering = (Gathering){ second, NULL, 0, rows, copy };
  if (copy->width > 0)
    tg_parallel_for (length, TG_ROWS_PER_SHARE, gather_share, &gathering);
}

typedef struct
{
  const TgVector *vector;
  guint32 largest[TG_MOST_WORKERS];
} Search;

static void
search_share (guint begin, guint end, guint worker, gpointer data)
{
  Search *self = data;
  guint32 largest = self->largest[worker];
  guint32 numbers[TG_BLOCK_ROWS] = { 0 };

  for (; begin < end; begin += TG_BLOCK_ROWS)
    {
      tg_vector_read_range (self->vector, begin, MIN (TG_BLOCK_ROWS, end - begin), numbers);
      for (guint i = 0; i < TG_BLOCK_ROWS; i++)
        largest = MAX (largest, numbers[i]);
    }
  self->largest[worker] = largest;
}

guint64
tg_vector_find_largest (const TgVector *self)
{
  Search search = { .vector = self };
  guint64 largest = 0;

  for (guint i = 0; self->width > 32 && i < self->length; i++)
    largest = MAX (largest, tg_vector_get (self, i));
  if (self->width > 0 && self->width <= 32)
    tg_parallel_for (self->length, TG_ROWS_PER_SHARE, search_share, &search);
  for (guint worker = 0; worker < TG_MOST_WORKERS; worker++)
    largest = MAX (largest, search.largest[worker]);
  return largest;
}
