/* The radix sort behind every ordering of rows. Its time is linear in the bits that differ. */
#include "core/tg-memory.h"
#include "store/tg-store-private.h"

#define DIGIT_BITS 11
#define N_DIGITS (1U << DIGIT_BITS)

TgRow *
tg_rows_new_counting (guint length)
{
  TgRow *rows = tg_new_column (TgRow, length + 1);

  for (TgRow row = 0; row < length; row++)
    rows[row] = row;
  return rows;
}

void
tg_sort_rows (TgRow *rows, guint64 *keys, guint length)
{
  g_autofree TgRow *spare_rows = g_new (TgRow, length);
  g_autofree guint64 *spare_keys = g_new (guint64, length);
  TgRow *row_buffers[2] = { rows, spare_rows };
  guint64 *key_buffers[2] = { keys, spare_keys };
  gboolean is_sorted = TRUE;
  guint64 differing = 0;
  guint from = 0;

  for (guint i = 1; i < length; i++)
    {
      differing |= keys[i] ^ keys[0];
      is_sorted &= keys[i] >= keys[i - 1];
    }

  while (!is_sorted && differing != 0)
    {
      const int shift = __builtin_ctzll (differing);
      guint places[N_DIGITS + 1] = { 0 };

      for (guint i = 0; i < length; i++)
        places[(key_buffers[from][i] >> shift) % N_DIGITS + 1]++;
      for (guint digit = 1; digit < N_DIGITS; digit++)
        places[digit] += places[digit - 1];
      for (guint i = 0; i < length; i++)
        {
          const guint place = places[(key_buffers[from][i] >> shift) % N_DIGITS]++;

          key_buffers[!from][place] = key_buffers[from][i];
          row_buffers[!from][place] = row_buffers[from][i];
        }
      from = !from;
      differing &= ~((guint64) (N_DIGITS - 1) << shift);
    }

  if (from != 0)
    {
      memcpy (rows, spare_rows, length * sizeof *rows);
      memcpy (keys, spare_keys, length * sizeof *keys);
    }
}
