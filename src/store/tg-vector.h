/* A column of unsigned numbers, each as narrow as the largest allows: 0, 1, 2, 4, 8, 16, 24, 32 or
 * 64 bits. Most columns of a trail have few distinct values, so its texts take some 20 bytes an
 * event. */
#pragma once

#include <glib.h>
#include <string.h>

/* Any number is read with one load of 8 bytes, so that many follow the last. */
#define TG_VECTOR_PADDING 8

/* How many numbers a scan should take at a time, so that they stay in the cache. */
#define TG_BLOCK_ROWS 1024U

/* All zeroes is an empty vector. */
typedef struct
{
  guint8 *data;    /* Little-endian, and the lowest bits of a byte first. */
  guint64 largest; /* The most that fits the present width. */
  guint length;
  guint capacity;
  guint width; /* In bits. */
  guint
      n_shared; /* So many at its start may be another's too, and are copied before one changes. */
} TgVector;

/* Makes @self @length zeroes, with room in each for @largest. */
void tg_vector_init (TgVector *self, guint length, guint64 largest);
void tg_vector_clear (TgVector *self);

/* Makes room for @capacity numbers as large as @value. */
void tg_vector_reserve (TgVector *self, guint capacity, guint64 value);

static inline gsize
tg_vector_count_bytes (guint length, guint width)
{
  return ((gsize) length * width + 7) / 8;
}

static inline guint64
tg_vector_get (const TgVector *self, guint index)
{
  const gsize bit = (gsize) index * self->width;
  guint64 word;

  if (self->width == 0)
    return 0;
  memcpy (&word, self->data + bit / 8, sizeof word);
  return GUINT64_FROM_LE (word) >> bit % 8 & self->largest;
}

/* GCC drops the calls to a function that only prefetches, unless it holds something volatile. */
static inline void
tg_vector_prefetch (const TgVector *self, guint index)
{
  __asm__ volatile("");
  if (self->width > 0)
    __builtin_prefetch (self->data + (gsize) index * self->width / 8);
}

/* Both widen the vector if need be. */
void tg_vector_set (TgVector *self, guint index, guint64 value);
void tg_vector_append (TgVector *self, guint64 value);

/* The rest move many numbers at once, which is far quicker, and need them to fit 32 bits. */

void tg_vector_read (const TgVector *self, const guint32 *rows, guint length, guint32 *numbers);
void tg_vector_read_range (const TgVector *self, guint begin, guint length, guint32 *numbers);

/* Of part of an array of rows, where NULL stands for every row in turn. */
static inline void
tg_vector_read_among (const TgVector *self, const GArray *rows, guint begin, guint length,
                      guint32 *numbers)
{
  if (rows != NULL)
    tg_vector_read (self, &g_array_index (rows, guint32, begin), length, numbers);
  else
    tg_vector_read_range (self, begin, length, numbers);
}

/* The numbers must fit the width. Threads may write ranges that begin at multiples of 8. */
void tg_vector_write_range (TgVector *self, guint begin, guint length, const guint32 *numbers);

/* NULL @numbers are zeroes. */
void tg_vector_append_all (TgVector *self, const guint32 *numbers, guint length);

/* @copy begins with @n_kept numbers of @first, a multiple of 8. Then come the @length numbers at
 * @rows of @first followed by @second, which may be NULL. */
void tg_vector_gather (const TgVector *first, const TgVector *second, guint n_kept,
                       const guint32 *rows, guint length, TgVector *copy);

guint64 tg_vector_find_largest (const TgVector *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgVector, tg_vector_clear)
