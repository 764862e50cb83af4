/* Puts a million texts in natural order without comparing them: each becomes a string of bytes in
 * the same order, and those are sorted a few bytes at a time. */
#include "store/tg-facet.h"
#include "store/tg-sort.h"

#define STEP_BYTES (TG_SORT_ROUND_BITS / 8)
#define FEW_TEXTS 200

typedef struct
{
  const char *const *texts;
  GString *keys;
  gsize *starts; /* Of each code's key, and then the end. */
  gsize depth;   /* The bytes that the codes being sorted have in common. */
} Order;

typedef struct
{
  guint begin, end;
  gsize depth;
} Run;

static TgText
get_rest (const Order *order, TgCode code)
{
  const gsize start = MIN (order->starts[code] + order->depth, order->starts[code + 1]);

  return (TgText){ order->keys->str + start, order->starts[code + 1] - start };
}

static void
read_steps (const TgCode *codes, guint length, guint64 *steps, gconstpointer order)
{
  for (guint i = 0; i < length; i++)
    {
      const TgText rest = get_rest (order, codes[i]);

      steps[i] = 0;
      for (gsize at = 0; at < STEP_BYTES; at++)
        steps[i] = steps[i] << 8 | (at < rest.length ? (guchar) rest.data[at] : 0);
    }
}

/* No key is the beginning of another. */
static int
compare_codes (gconstpointer a, gconstpointer b, gpointer data)
{
  const Order *order = data;
  const TgCode first = *(const TgCode *) a, second = *(const TgCode *) b;
  const TgText of_first = get_rest (order, first), of_second = get_rest (order, second);
  const int difference =
      memcmp (of_first.data, of_second.data, MIN (of_first.length, of_second.length));

  return difference != 0 ? difference : g_strcmp0 (order->texts[first], order->texts[second]);
}

static void
sort_codes (Order *order, TgCode *codes, guint n_codes)
{
  g_autoptr (GArray) runs = g_array_new (FALSE, FALSE, sizeof (Run));
  g_autofree guint8 *changes = g_new (guint8, n_codes + 1);

  g_array_append_vals (runs, &(Run){ 0, n_codes, 0 }, 1);
  while (runs->len > 0)
    {
      const Run run = g_array_index (runs, Run, --runs->len);
      const guint length = run.end - run.begin;

      order->depth = run.depth;
      if (length <= FEW_TEXTS || get_rest (order, codes[run.begin]).length == 0)
        {
          g_qsort_with_data (codes + run.begin, (int) length, sizeof *codes, compare_codes, order);
          continue;
        }
      tg_sort_rows (codes + run.begin, length, &(TgSortKeys){ read_steps, order, 8 * STEP_BYTES },
                    changes + run.begin);
      for (guint begin = run.begin, end = begin + 1; end < run.end; begin = end++)
        {
          while (end < run.end && changes[end] == 0)
            end++;
          if (end - begin > 1)
            g_array_append_vals (runs, &(Run){ begin, end, run.depth + STEP_BYTES }, 1);
        }
    }
}

guint32 *
tg_facet_dup_ranks (const TgFacet *self, guint32 *largest)
{
  g_autoptr (GString) keys = g_string_new (NULL);
  g_autofree gsize *starts = g_new0 (gsize, self->n_codes + 1);
  tg_auto_array TgCode *codes = tg_rows_new_counting (self->n_codes);
  guint32 *ranks = g_new0 (guint32, self->n_codes + 1);
  Order order = { self->texts, keys, starts, 0 };

  for (TgCode code = 0; code < self->n_codes; code++)
    {
      tg_text_append_natural_key (keys, self->texts[code]);
      starts[code + 1] = keys->len;
    }
  sort_codes (&order, codes, self->n_codes);

  *largest = 0;
  for (guint i = 1; i < self->n_codes; i++)
    ranks[codes[i]] = *largest += g_strcmp0 (self->texts[codes[i]], self->texts[codes[i - 1]]) != 0;
  return ranks;
}
