/* Packed columns and the sort give what plain arrays and comparisons give, at sizes that use
 * every core. */
#include "store/tg-facet.h"
#include "store/tg-series.h"
#include "store/tg-sort.h"
#include "support/tg-test.h"

#define MANY 150001

static guint64
draw (GRand *random, guint bits)
{
  const guint64 number = (guint64) g_rand_int (random) << 32 | g_rand_int (random);

  return bits > 0 ? number >> (64 - bits) : 0;
}

static void
test_vector_widens (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (GArray) plain = g_array_new (FALSE, FALSE, sizeof (guint64));
  g_auto (TgVector) vector = { 0 };

  for (guint bits = 0; bits <= 64; bits++)
    {
      guint32 several[37];

      for (guint i = 0; i < G_N_ELEMENTS (several); i++)
        {
          const guint64 number = several[i] = (guint32) draw (random, MIN (bits, 32));

          g_array_append_val (plain, number);
        }
      tg_vector_append_all (&vector, several, G_N_ELEMENTS (several));
      g_array_append_vals (plain, &(guint64){ draw (random, bits) }, 1);
      tg_vector_append (&vector, g_array_index (plain, guint64, plain->len - 1));
      tg_vector_set (&vector, bits, g_array_index (plain, guint64, bits) = draw (random, bits));
      for (guint i = 0; i < plain->len; i++)
        g_assert_cmpuint (tg_vector_get (&vector, i), ==, g_array_index (plain, guint64, i));
    }
}

static void
test_vector_gathers (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  g_autofree guint32 *plain = g_new (guint32, MANY);
  g_autofree guint32 *rows = g_new (guint32, MANY);

  for (guint bits = 1; bits <= 32; bits += bits < 4 ? 1 : 7)
    {
      g_auto (TgVector) first = { 0 };
      g_auto (TgVector) second = { 0 };
      g_auto (TgVector) copy = { 0 };
      guint32 largest = 0;

      for (guint i = 0; i < MANY; i++)
        {
          plain[i] = (guint32) draw (random, i < MANY / 2 ? bits : bits - 1);
          rows[i] = (guint32) g_rand_int_range (random, 0, MANY);
        }
      tg_vector_append_all (&first, plain, MANY / 2);
      tg_vector_append_all (&second, plain + MANY / 2, MANY - MANY / 2);
      tg_vector_gather (&first, &second, 0, rows, MANY, &copy);
      for (guint i = 0; i < MANY; i++)
        {
          g_assert_cmpuint (tg_vector_get (&copy, i), ==, plain[rows[i]]);
          largest = MAX (largest, plain[rows[i]]);
        }
      g_assert_cmpuint (tg_vector_find_largest (&copy), ==, largest);
    }
}

static void
test_series (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);

  for (guint bits = 0; bits <= 64; bits++)
    {
      const guint64 step = bits % 2 == 0 ? 107 : (guint64) -3;
      g_autoptr (TgSeries) series = tg_series_new ();
      g_autoptr (TgSeries) copy = NULL;
      guint64 plain[3 * TG_SERIES_FRAME + 5];

      for (guint i = 0; i < G_N_ELEMENTS (plain); i++)
        plain[i] = 900 + step * i + draw (random, bits);
      tg_series_append (series, plain, 7);
      copy = tg_series_copy (series);
      tg_series_append (copy, plain + 7, G_N_ELEMENTS (plain) - 7);
      for (guint i = 0; i < G_N_ELEMENTS (plain); i++)
        g_assert_cmpuint (tg_series_get (copy, i), ==, plain[i]);

      g_assert_cmpuint (tg_series_get_length (series), ==, 7);
      g_assert_cmpuint (copy->starts[3] * sizeof (guint64), <=,
                        64 + sizeof plain * (bits + 2) / 64);
      g_assert_true (tg_series_has_sound_starts (copy));
      copy->starts[2] = copy->starts[1];
      g_assert_false (tg_series_has_sound_starts (copy));
    }
}

static void
read_plain (const guint32 *rows, guint length, guint64 *keys, gconstpointer plain)
{
  for (guint i = 0; i < length; i++)
    keys[i] = ((const guint64 *) plain)[rows[i]];
}

static void
assert_sorts (const guint64 *plain, guint length, guint bits)
{
  tg_auto_array guint32 *rows = tg_rows_new_counting (length);
  tg_auto_array guint32 *again = tg_rows_new_counting (length);
  g_autofree guint8 *changes = g_new (guint8, length + 1);

  tg_sort_rows (rows, length, &(TgSortKeys){ read_plain, plain, bits }, changes);
  tg_sort_rows (again, length, &(TgSortKeys){ read_plain, plain, bits }, NULL);
  g_assert_cmpmem (rows, length * sizeof *rows, again, length * sizeof *again);
  for (guint i = 1; i < length; i++)
    {
      const guint64 before = plain[rows[i - 1]], key = plain[rows[i]];

      g_assert_true (before < key || (before == key && rows[i - 1] < rows[i]));
      g_assert_cmpuint (changes[i], ==, tg_count_bits (before ^ key));
    }
}

static void
test_sort (void)
{
  static const guint widths[] = { 0, 1, 11, 12, 22, 23, 34, 43, 44, 64 };
  g_autoptr (GRand) random = g_rand_new_with_seed (4);
  g_autofree guint64 *plain = g_new (guint64, MANY);

  for (gsize width = 0; width < G_N_ELEMENTS (widths); width++)
    {
      /* Half are small, so that some buckets are long and many keys tie. */
      for (guint i = 0; i < MANY; i++)
        plain[i] = draw (random, i % 2 == 0 ? widths[width] : widths[width] / 4);
      assert_sorts (plain, MANY, widths[width]);
      for (guint length = 0; length < 60; length += 7)
        assert_sorts (plain, length, widths[width]);
    }
}

static void
test_ranks (void)
{
  static const char *const pieces[] = { "",  "0", "00", "1", "9", "10",  "-",    ".",
                                        "a", "A", "_",  " ", "é", "255", "site " };
  g_autoptr (GRand) random = g_rand_new_with_seed (5);
  g_autoptr (GPtrArray) texts = g_ptr_array_new_with_free_func (g_free);
  g_autofree guint32 *ranks = NULL;
  guint32 largest = 0;

  for (guint i = 0; i < 5000; i++)
    {
      GString *text = g_string_new (i % 5 == 0 ? "A long beginning that many share " : "");

      for (int n = g_rand_int_range (random, 0, 5); n > 0; n--)
        g_string_append (text, pieces[g_rand_int_range (random, 0, G_N_ELEMENTS (pieces))]);
      for (guint n = i % 100 == 0 ? 250 + i / 400 : 0; n > 0; n--)
        g_string_append_c (text, '7');
      g_ptr_array_add (texts, g_string_free (text, FALSE));
    }
  ranks = tg_facet_dup_ranks (
      &(TgFacet){ .texts = (const char **) texts->pdata, .n_codes = texts->len }, &largest);
  for (guint i = 0; i < 100000; i++)
    {
      const guint a = i % texts->len, b = (a + (i / texts->len + 1) * 25) % texts->len;
      const int order = tg_text_compare_natural (texts->pdata[a], texts->pdata[b]);

      g_assert_cmpint ((ranks[a] > ranks[b]) - (ranks[a] < ranks[b]), ==,
                       (order > 0) - (order < 0));
      g_assert_cmpuint (ranks[a], <=, largest);
    }
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/columns/vector-widens", test_vector_widens);
  g_test_add_func ("/columns/vector-gathers", test_vector_gathers);
  g_test_add_func ("/columns/series", test_series);
  g_test_add_func ("/columns/sort", test_sort);
  g_test_add_func ("/columns/ranks", test_ranks);
  return g_test_run ();
}
