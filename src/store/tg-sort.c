/* Rows are dealt into buckets by the top of their keys. A bucket then fits the cache, where it is
 * sorted by the rest, lowest digit first. */
#include "store/tg-sort.h"

#include "core/tg-parallel.h"
#include "store/tg-vector.h"

#define DIGIT_BITS 11
#define N_DIGITS (1U << DIGIT_BITS)
#define BUCKETS_PER_SHARE 4
#define FEW_ITEMS 24

G_STATIC_ASSERT (TG_SORT_ROUND_BITS == DIGIT_BITS + 32);

/* The rest of a key above its row. */
typedef guint64 Item;

typedef struct
{
  guint32 *rows;
  const TgSortKeys *keys;
  guint8 *changes;
  guint shift, bits; /* The part of each key that this round sorts by. */
  guint rest_bits;   /* Of those, the ones below the bucket's. */
  guint grain;

  guint (*places)[N_DIGITS]; /* For each share of the rows, where its next of a bucket goes. */
  guint starts[N_DIGITS + 1];
  Item *items;
  Item *spares[TG_MOST_WORKERS];
  guint spare_lengths[TG_MOST_WORKERS];
} Round;

guint32 *
tg_rows_new_counting (guint length)
{
  guint32 *rows = tg_array_new (guint32, length + 1);

  for (guint32 row = 0; row < length; row++)
    rows[row] = row;
  return rows;
}

/* Counts the share's rows by bucket, or once there are items, places them. */
static void
deal (guint begin, guint end, guint worker, gpointer data)
{
  const Round *round = data;
  const guint64 mask = (G_GUINT64_CONSTANT (1) << round->bits) - 1;
  const guint64 rest_mask = (G_GUINT64_CONSTANT (1) << round->rest_bits) - 1;
  const guint shift = round->shift, rest_bits = round->rest_bits;
  guint *places = round->places[begin / round->grain];
  Item *items = round->items;

  for (; begin < end; begin += TG_BLOCK_ROWS)
    {
      const guint length = MIN (TG_BLOCK_ROWS, end - begin);
      const guint32 *rows = round->rows + begin;
      guint64 keys[TG_BLOCK_ROWS];

      round->keys->read (rows, length, keys, round->keys->data);
      for (guint i = 0; items == NULL && i < length; i++)
        places[(keys[i] >> shift & mask) >> rest_bits]++;
      for (guint i = 0; items != NULL && i < length; i++)
        {
          const guint64 key = keys[i] >> shift & mask;

          items[places[key >> rest_bits]++] = (key & rest_mask) << 32 | rows[i];
        }
    }
}

static void
sort_few (Item *items, guint length)
{
  for (guint i = 1; i < length; i++)
    {
      const Item item = items[i];
      guint place = i;

      for (; place > 0 && items[place - 1] >> 32 > item >> 32; place--)
        items[place] = items[place - 1];
      items[place] = item;
    }
}

/* Into @sorted, or if that is NULL, only their rows into @rows. */
static void
sort_by_digit (const Item *items, guint length, guint shift, guint bits, Item *sorted,
               guint32 *rows)
{
  const guint mask = (1U << bits) - 1;
  guint places[N_DIGITS + 1];

  memset (places, 0, (mask + 2) * sizeof *places);
  for (guint i = 0; i < length; i++)
    places[(items[i] >> shift & mask) + 1]++;
  for (guint digit = 1; digit <= mask; digit++)
    places[digit] += places[digit - 1];
  for (guint i = 0; sorted != NULL && i < length; i++)
    sorted[places[items[i] >> shift & mask]++] = items[i];
  for (guint i = 0; sorted == NULL && i < length; i++)
    rows[places[items[i] >> shift & mask]++] = (guint32) items[i];
}

static Item *
get_spare (Round *round, guint worker, guint length)
{
  if (length > round->spare_lengths[worker])
    {
      tg_array_unref (round->spares[worker]);
      round->spares[worker] = tg_array_new (Item, length);
      round->spare_lengths[worker] = length;
    }
  return round->spares[worker];
}

static void
sort_bucket (Round *round, guint start, guint length, guint worker)
{
  const guint n_passes = length > FEW_ITEMS ? (round->rest_bits + DIGIT_BITS - 1) / DIGIT_BITS : 0;
  const guint bits = n_passes > 0 ? (round->rest_bits + n_passes - 1) / n_passes : 0;
  guint32 *rows = round->rows + start;
  Item *items = round->items + start;

  if (length <= FEW_ITEMS)
    sort_few (items, length);
  for (guint pass = 0; pass < n_passes; pass++)
    {
      Item *sorted = pass + 1 == n_passes && round->changes == NULL ? NULL
                     : pass % 2 == 0 ? get_spare (round, worker, length)
                                     : round->items + start;

      sort_by_digit (items, length, 32 + pass * bits, bits, sorted, rows);
      items = sorted;
    }
  for (guint i = 0; items != NULL && i < length; i++)
    rows[i] = (guint32) items[i];
  for (guint i = 1; items != NULL && round->changes != NULL && i < length; i++)
    round->changes[start + i] = (guint8) tg_count_bits ((items[i] ^ items[i - 1]) >> 32);
}

static void
sort_buckets (guint begin, guint end, guint worker, gpointer data)
{
  Round *round = data;

  for (guint bucket = begin; bucket < end; bucket++)
    sort_bucket (round, round->starts[bucket], round->starts[bucket + 1] - round->starts[bucket],
                 worker);
}

static void
place_buckets (Round *round, guint n_shares)
{
  guint place = 0, last_filled = 0;

  for (guint bucket = 0; bucket < N_DIGITS; bucket++)
    {
      const guint start = place;

      for (guint share = 0; share < n_shares; share++)
        {
          const guint count = round->places[share][bucket];

          round->places[share][bucket] = place;
          place += count;
        }
      round->starts[bucket + 1] = place;
      if (place == start || round->changes == NULL)
        continue;
      round->changes[start] = (guint8) (round->rest_bits + tg_count_bits (bucket ^ last_filled));
      last_filled = bucket;
    }
}

static void
sort_round (Round *round, guint length)
{
  const guint n_shares = length > TG_ROWS_PER_SHARE ? tg_parallel_count_workers () : 1;

  round->rest_bits = MAX (round->bits, DIGIT_BITS) - DIGIT_BITS;
  round->grain = length / n_shares + 1;
  round->places = g_malloc0_n (n_shares, sizeof *round->places);
  tg_parallel_for (length, round->grain, deal, round);
  place_buckets (round, n_shares);
  round->items = tg_array_new (Item, length);
  tg_parallel_for (length, round->grain, deal, round);
  tg_parallel_for (N_DIGITS, n_shares > 1 ? BUCKETS_PER_SHARE : N_DIGITS, sort_buckets, round);

  for (guint worker = 0; worker < TG_MOST_WORKERS; worker++)
    tg_array_unref (round->spares[worker]);
  tg_array_unref (round->items);
  g_free (round->places);
}

static void
find_changes (guint begin, guint end, guint worker, gpointer data)
{
  const Round *round = data;

  for (begin = MAX (begin, 1); begin < end; begin += TG_BLOCK_ROWS - 1)
    {
      const guint length = MIN (TG_BLOCK_ROWS - 1, end - begin);
      guint64 keys[TG_BLOCK_ROWS];

      round->keys->read (round->rows + begin - 1, length + 1, keys, round->keys->data);
      for (guint i = 0; i < length; i++)
        round->changes[begin + i] = (guint8) tg_count_bits (keys[i] ^ keys[i + 1]);
    }
}

void
tg_sort_rows (guint32 *rows, guint length, const TgSortKeys *keys, guint8 *changes)
{
  const guint low_bits = MAX (keys->bits, TG_SORT_ROUND_BITS) - TG_SORT_ROUND_BITS;

  if (length == 0)
    return;
  if (low_bits > 0)
    sort_round (&(Round){ .rows = rows, .keys = keys, .bits = low_bits }, length);
  sort_round (&(Round){ .rows = rows,
                        .keys = keys,
                        .changes = low_bits == 0 ? changes : NULL,
                        .shift = low_bits,
                        .bits = keys->bits - low_bits },
              length);
  if (changes != NULL && low_bits > 0)
    tg_parallel_for (length, TG_ROWS_PER_SHARE, find_changes,
                     &(Round){ .rows = rows, .keys = keys, .changes = changes });
  if (changes != NULL)
    changes[0] = 64;
}
