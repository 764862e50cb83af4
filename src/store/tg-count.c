/* Counts rows by their cells: first by their codes where those are few, and then what stands for
 * each code by its text. */
#include "core/tg-array.h"
#include "core/tg-parallel.h"
#include "store/tg-facet.h"
#include "store/tg-query.h"
#include "store/tg-sort.h"
#include "store/tg-store-private.h"

/* The most combinations of codes that are counted in a table, unless they are one column's. */
#define MOST_COMBINATIONS (1U << 20)

/* Counts rows by their combination of codes. A TgCount's row is here a place among the rows. */
typedef struct
{
  const GArray *rows;
  GArray *facets;
  gsize n_combinations;
  TgCount *tables[TG_MOST_WORKERS];
} Tally;

static void
tally_share (guint begin, guint end, guint worker, gpointer data)
{
  Tally *self = data;
  TgCount *table = self->tables[worker];

  if (table == NULL)
    table = self->tables[worker] = tg_array_new (TgCount, self->n_combinations);
  for (; begin < end; begin += TG_BLOCK_ROWS)
    {
      const guint length = MIN (TG_BLOCK_ROWS, end - begin);
      guint32 combinations[TG_BLOCK_ROWS] = { 0 };
      guint32 codes[TG_BLOCK_ROWS] = { 0 };

      for (guint column = 0; column < self->facets->len; column++)
        {
          const TgFacet facet = g_array_index (self->facets, TgFacet, column);

          tg_vector_read_among (facet.codes, self->rows, begin, length, codes);
          for (guint i = 0; i < TG_BLOCK_ROWS; i++)
            combinations[i] = combinations[i] * facet.n_codes + codes[i];
        }
      for (guint i = 0; i < length; i++)
        if (G_UNLIKELY (table[combinations[i]].count++ == 0))
          table[combinations[i]].row = begin + i;
    }
}

static void
read_places (const guint32 *indexes, guint length, guint64 *keys, gconstpointer counts)
{
  for (guint i = 0; i < length; i++)
    keys[i] = ((const TgCount *) counts)[indexes[i]].row;
}

static void
read_falling_counts (const guint32 *indexes, guint length, guint64 *keys, gconstpointer counts)
{
  for (guint i = 0; i < length; i++)
    keys[i] = G_MAXUINT32 - ((const TgCount *) counts)[indexes[i]].count;
}

static GArray *
sort_counts (const GArray *counts, void (*read) (const guint32 *, guint, guint64 *, gconstpointer))
{
  GArray *sorted = g_array_sized_new (FALSE, FALSE, sizeof (TgCount), counts->len);
  tg_auto_array guint32 *indexes = tg_rows_new_counting (counts->len);

  tg_sort_rows (indexes, counts->len, &(TgSortKeys){ read, counts->data, 32 }, NULL);
  g_array_set_size (sorted, counts->len);
  for (guint i = 0; i < counts->len; i++)
    g_array_index (sorted, TgCount, i) = g_array_index (counts, TgCount, indexes[i]);
  return sorted;
}

static GArray *
join_tables (Tally *self)
{
  g_autoptr (GArray) counts = g_array_new (FALSE, FALSE, sizeof (TgCount));

  for (gsize i = 0; i < self->n_combinations; i++)
    {
      TgCount sum = { G_MAXUINT32, 0 };

      for (guint worker = 0; worker < TG_MOST_WORKERS; worker++)
        if (self->tables[worker] != NULL && self->tables[worker][i].count > 0)
          sum = (TgCount){ MIN (sum.row, self->tables[worker][i].row),
                           sum.count + self->tables[worker][i].count };
      if (sum.count > 0)
        g_array_append_val (counts, sum);
    }
  for (guint worker = 0; worker < TG_MOST_WORKERS; worker++)
    tg_array_unref (self->tables[worker]);
  return sort_counts (counts, read_places);
}

/* One row to stand for each combination of codes, in the order met; NULL if they are too many. */
static GArray *
count_codes (const TgTrail *trail, const GArray *rows, const TgColumn *columns, guint n_columns)
{
  g_autoptr (GArray) facets = g_array_new (FALSE, TRUE, sizeof (TgFacet));
  Tally tally = { .rows = rows, .facets = facets, .n_combinations = 1 };
  GArray *counts;

  g_array_set_clear_func (facets, (GDestroyNotify) tg_facet_clear);
  g_array_set_size (facets, n_columns);
  for (guint i = 0; i < n_columns; i++)
    {
      if (!tg_column_has_facet (columns[i]))
        return NULL;
      tg_facet_init (&g_array_index (facets, TgFacet, i), trail, columns[i]);
      tally.n_combinations *= g_array_index (facets, TgFacet, i).n_codes;
      if (i > 0 && tally.n_combinations > MOST_COMBINATIONS)
        return NULL;
    }
  tg_parallel_for (rows != NULL ? rows->len : tg_trail_get_n_rows (trail), TG_ROWS_PER_SHARE,
                   tally_share, &tally);
  counts = join_tables (&tally);
  for (guint i = 0; rows != NULL && i < counts->len; i++)
    g_array_index (counts, TgCount, i).row =
        g_array_index (rows, TgRow, g_array_index (counts, TgCount, i).row);
  return counts;
}

static GArray *
count_each_once (const TgTrail *trail, const GArray *rows)
{
  const guint length = rows != NULL ? rows->len : tg_trail_get_n_rows (trail);
  GArray *counts = g_array_set_size (g_array_new (FALSE, FALSE, sizeof (TgCount)), length);

  for (guint i = 0; i < length; i++)
    g_array_index (counts, TgCount, i) =
        (TgCount){ rows != NULL ? g_array_index (rows, TgRow, i) : i, 1 };
  return counts;
}

/* Numbers @rows in the order of their cells, alike where all are alike. Returns how many differ. */
static guint
find_groups (const TgTrail *trail, const TgRow *rows, guint length, const TgColumn *columns,
             guint n_columns, guint32 *groups)
{
  tg_auto_array guint32 *places = tg_rows_new_counting (length);
  g_autofree guint32 *before = g_new (guint32, length + 1);
  g_autofree guint8 *changes = g_new (guint8, length + 1);
  guint n_groups = MIN (length, 1);

  for (guint column = n_columns; column-- > 0;)
    {
      tg_trail_sort_places (trail, rows, places, length, columns[column], changes);
      memcpy (before, groups, length * sizeof *groups);
      n_groups = 0;
      for (guint i = 0; i < length; i++)
        {
          n_groups += changes[i] != 0 || before[places[i]] != before[places[i - 1]];
          groups[places[i]] = n_groups - 1;
        }
    }
  return n_groups;
}

GArray *
tg_trail_count_by (const TgTrail *self, const GArray *rows, const TgColumn *columns,
                   guint n_columns)
{
  GArray *by_codes = count_codes (self, rows, columns, n_columns);
  g_autoptr (GArray) parts = by_codes != NULL ? by_codes : count_each_once (self, rows);
  g_autoptr (GArray) sums = g_array_new (FALSE, TRUE, sizeof (TgCount));
  g_autofree TgRow *standing = g_new (TgRow, parts->len + 1);
  g_autofree guint32 *groups = g_new0 (guint32, parts->len + 1);

  for (guint i = 0; i < parts->len; i++)
    standing[i] = g_array_index (parts, TgCount, i).row;
  g_array_set_size (sums, find_groups (self, standing, parts->len, columns, n_columns, groups));
  for (guint i = parts->len; i-- > 0;)
    {
      TgCount *sum = &g_array_index (sums, TgCount, groups[i]);

      *sum = (TgCount){ standing[i], sum->count + g_array_index (parts, TgCount, i).count };
    }
  return sort_counts (sums, read_falling_counts);
}
