/* The radix sort behind every ordering of rows. Its time is linear in the rows and the bits of
 * their keys, it uses every core, and it needs 8 bytes a row. */
#pragma once

#include "core/tg-array.h"

/* Keys of up to this many bits are sorted in one round; longer ones take two. */
#define TG_SORT_ROUND_BITS 43

typedef struct
{
  /* Gives the keys of at most TG_BLOCK_ROWS rows. Called on any thread, and twice for each row. */
  void (*read) (const guint32 *rows, guint length, guint64 *keys, gconstpointer data);
  gconstpointer data;
  guint bits; /* Every key fits so many. */
} TgSortKeys;

/* Ties keep their order. @changes may be NULL; else for each place it gets the number of bits up
 * to the highest in which its key differs from the one before: 0 for a tie, and 64 at first. */
void tg_sort_rows (guint32 *rows, guint length, const TgSortKeys *keys, guint8 *changes);

/* 0, 1, 2 and so on, as an array of core/tg-array.h. */
guint32 *tg_rows_new_counting (guint length);

/* The bits that numbers up to @largest need: none for 0. */
static inline guint
tg_count_bits (guint64 largest)
{
  return largest > 0 ? 64 - (guint) __builtin_clzll (largest) : 0;
}
