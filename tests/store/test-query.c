/* Filtering, searching, sorting and counting events, and a field's history. */
#include "import/import-support.h"
#include "store/tg-query.h"

static TgTrail *
read_trail (void)
{
  g_autoptr (TgTrail) sites = import_read_text ("sites.csv", "site,name\n1,North\n2,South\n");

  return import_add_text (sites, "a.csv",
                          "timestamp,site,subject,item,new_value,reason,user\n"
                          "2024-03-01T10:00:00Z,1,S10,PULSE,60,,u1\n"
                          "2024-03-02T10:00:00Z,2,S2,PULSE,70,,u2\n"
                          "2024-03-03T10:00:00Z,1,S10,PULSE,61,Übertrag falsch,u2\n"
                          "2024-03-04T10:00:00Z,1,S9,TEMP,37,,u1\n"
                          "never,1,S10,TEMP,38,,u3\n");
}

static char *
take_rows (GArray *rows)
{
  GString *out = g_string_new (NULL);

  for (guint i = 0; i < rows->len; i++)
    g_string_append_printf (out, "%u", g_array_index (rows, TgRow, i));
  g_array_unref (rows);
  return g_string_free (out, FALSE);
}

#define assert_selects(trail, filter, rows)                                                        \
  assert_listing (take_rows (tg_trail_select (trail, filter, NULL)), rows)

static void
test_terms (void)
{
  g_autoptr (TgTrail) trail = read_trail ();
  g_autoptr (TgFilter) filter = tg_filter_new ();

  assert_selects (trail, filter, "01234");
  tg_filter_add (filter, TG_COLUMN_USER, "u", FALSE);
  assert_selects (trail, filter, "");
  tg_filter_add (filter, TG_COLUMN_USER, "u1", FALSE);
  tg_filter_add (filter, TG_COLUMN_USER, "u2", FALSE);
  assert_selects (trail, filter, "0123");
  tg_filter_add (filter, TG_COLUMN_SITE, "North", FALSE);
  assert_selects (trail, filter, "023");
  tg_filter_add (filter, TG_COLUMN_REASON, "", TRUE);
  assert_selects (trail, filter, "2");
  tg_filter_add (filter, TG_COLUMN_REASON, "", TRUE)->enabled = FALSE;
  tg_filter_add (filter, TG_COLUMN_TYPE, "ITEM_VALUE_ENTERED", FALSE);
  assert_selects (trail, filter, "03");
}

static void
test_period (void)
{
  g_autoptr (TgTrail) trail = read_trail ();
  g_autoptr (TgFilter) filter = tg_filter_new ();

  filter->from = tg_trail_get_events (trail)->times[1];
  assert_selects (trail, filter, "123");
  filter->to = tg_trail_get_events (trail)->times[2];
  assert_selects (trail, filter, "12");
  filter->from = TG_TIME_NONE;
  assert_selects (trail, filter, "012");
}

static void
test_search (void)
{
  static const char *const cases[][2] = { { "üBERTRAG", "2" },  { "pulse  U2", "12" },
                                          { "south", "1" },     { "modified", "2" },
                                          { "pulse temp", "" }, { ".*", "" } };
  g_autoptr (TgTrail) trail = read_trail ();
  g_autoptr (TgFilter) filter = tg_filter_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      tg_filter_set_search (filter, cases[i][0]);
      assert_selects (trail, filter, cases[i][1]);
    }
}

static void
test_sort (void)
{
  g_autoptr (TgTrail) trail = read_trail ();
  g_autoptr (GArray) rows = tg_trail_select (trail, NULL, NULL);

  tg_trail_sort (trail, rows, TG_COLUMN_SUBJECT, FALSE);
  assert_listing (take_rows (tg_trail_select (trail, NULL, rows)), "13024");
  tg_trail_sort (trail, rows, TG_COLUMN_SUBJECT, TRUE);
  assert_listing (take_rows (g_array_ref (rows)), "02431");
  tg_trail_sort (trail, rows, TG_COLUMN_TIMESTAMP, FALSE);
  assert_listing (take_rows (g_array_ref (rows)), "01234");
}

static void
test_counts (void)
{
  const TgColumn columns[] = { TG_COLUMN_SITE, TG_COLUMN_USER };
  g_autoptr (TgTrail) trail = read_trail ();
  g_autoptr (GArray) counts = tg_trail_count_by (trail, NULL, columns, G_N_ELEMENTS (columns));
  TgSummary summary;

  g_assert_cmpuint (counts->len, ==, 4);
  g_assert_cmpuint (g_array_index (counts, TgCount, 0).row, ==, 0);
  g_assert_cmpuint (g_array_index (counts, TgCount, 0).count, ==, 2);
  tg_trail_summarize (trail, NULL, &summary);
  assert_listing (g_strdup_printf ("%u %u %u %u %u", summary.events, summary.subjects,
                                   summary.sites, summary.users, summary.undated),
                  "5 3 2 3 1");
  g_assert_cmpint (summary.last - summary.first, ==, 3 * G_TIME_SPAN_DAY);
}

static void
test_history_and_neighbours (void)
{
  g_autoptr (TgTrail) trail = read_trail ();

  assert_listing (take_rows (tg_trail_get_history (trail, 2)), "02");
  assert_listing (take_rows (tg_trail_get_history (trail, 4)), "4");
  assert_listing (take_rows (tg_trail_get_neighbours (trail, 2, TG_COLUMN_SITE, 1)), "023");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/query/terms", test_terms);
  g_test_add_func ("/query/period", test_period);
  g_test_add_func ("/query/search", test_search);
  g_test_add_func ("/query/sort", test_sort);
  g_test_add_func ("/query/counts", test_counts);
  g_test_add_func ("/query/history-and-neighbours", test_history_and_neighbours);
  return g_test_run ();
}
