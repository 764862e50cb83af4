/* A trail large enough for every thread, batch and block gives what reading its cells one by one
 * gives, however it was delivered and whether or not it was saved. */
#include "core/tg-array.h"
#include "import/import-support.h"
#include "store/tg-capacity.h"
#include "store/tg-fields.h"
#include "store/tg-index.h"
#include "store/tg-query.h"
#include "store/tg-redaction.h"
#include "store/tg-store-private.h"

#define N_EVENTS 70000
#define HEADER "timestamp,site,subject,form,item,new_value,reason,user\n"
#define SITES "site,timezone\n1,Asia/Tokyo\n2,America/Denver\n"
#define DESIGN                                                                                     \
  "<ODM ODMVersion='1.3'><Study OID='S'><MetaDataVersion OID='1'>"                                 \
  "<ItemDef OID='I1' Name='Smoker' DataType='text'><CodeListRef CodeListOID='YN'/></ItemDef>"      \
  "<CodeList OID='YN'><CodeListItem CodedValue='1'><Decode><TranslatedText>Yes"                    \
  "</TranslatedText></Decode></CodeListItem></CodeList></MetaDataVersion></Study></ODM>"

/* Some times tie, some have no zone or cannot be read, and some rows come twice. */
static char *
dup_rows (guint begin, guint end)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (8);
  GString *text = g_string_new (HEADER);

  for (guint i = 0; i < end; i++)
    {
      const int minute = g_rand_int_range (random, 0, 40000);
      const int subject = g_rand_int_range (random, 0, 900);
      const int value = g_rand_int_range (random, 0, i % 3 == 0 ? 100000 : 3);

      for (guint twice = 0; i >= begin && twice <= (i % 1000 == 0); twice++)
        g_string_append_printf (text, "%s-03-%02dT%02d:%02d:00%s,%d,S%d,F%u,I%u,%d,%s,u%u\n",
                                i % 501 == 0 ? "never" : "2024", minute / 1440 + 1,
                                minute / 60 % 24, minute % 60, i % 7 == 0 ? "" : "Z", subject % 5,
                                subject, i % 4, i % 20, value,
                                i % 9 == 0 ? "\"Typo, Übelkeit\"" : "", i / 100);
    }
  return g_string_free (text, FALSE);
}

static TgTrail *
add_rows (const TgTrail *base, guint begin, guint end)
{
  g_autofree char *rows = dup_rows (begin, end);

  return import_add_text (base, "a.csv", rows);
}

static const TgTrail *
get_trail (void)
{
  static TgTrail *trail;

  if (trail == NULL)
    {
      g_autoptr (TgTrail) sites = import_read_text ("sites.csv", SITES);
      g_autoptr (TgTrail) design = import_add_text (sites, "design.xml", DESIGN);

      trail = add_rows (design, 0, N_EVENTS);
    }
  return trail;
}

#define SAME_IN_ANY_DELIVERY "id,timestamp,subject,item,type,old_value,new_value,reason,user"

static void
test_deliveries (void)
{
  g_autofree char *expected = import_list_events (get_trail (), SAME_IN_ANY_DELIVERY);
  g_autoptr (TgTrail) first = add_rows (NULL, 0, 30000);
  g_autoptr (TgTrail) overlapping = add_rows (first, 10000, 50000);
  g_autoptr (TgTrail) cumulative = add_rows (overlapping, 0, N_EVENTS);

  g_assert_cmpuint (tg_trail_get_n_rows (get_trail ()), ==, N_EVENTS + N_EVENTS / 1000);
  g_assert_cmpuint (tg_trail_get_source (cumulative, 1)->duplicates, ==, 20020);
  g_assert_cmpuint (tg_trail_get_source (cumulative, 2)->duplicates, ==, 50050);
  g_assert_cmpuint (tg_trail_get_source (cumulative, 2)->events, ==, 20020);
  assert_listing (import_list_events (cumulative, SAME_IN_ANY_DELIVERY), expected);
}

static void
test_spilled (void)
{
  g_autofree char *expected = import_list_events (get_trail (), SAME_IN_ANY_DELIVERY);
  g_autofree char *folder = tg_test_scratch_path (".");
  g_autoptr (TgTrail) spilled = NULL;

  tg_arrays_spill_to (folder, 0);
  spilled = add_rows (NULL, 0, N_EVENTS);
  tg_arrays_spill_to (NULL, 0);
  assert_listing (import_list_events (spilled, SAME_IN_ANY_DELIVERY), expected);
}

/* Their fields are put among the earlier ones, and not sorted anew. */
static void
test_small_deliveries (void)
{
  static const char *const texts[] = {
    HEADER "2025-01-01T00:00:00Z,1,,,,,,u1\n",
    HEADER "2023-01-01T00:00:00Z,1,S1,F1,,,,u1\n2025-01-01T00:00:00Z,1,New,F1,I1,5,,u1\n",
    HEADER,
    "timestamp,study,subject,item,new_value\n2025-01-01T00:00:00Z,A,S1,I1,1\nnever,B,S1,I1,2\n",
    "timestamp,study,subject,item,new_value\nnever,A,S1,I1,3\n",
  };
  g_autoptr (TgTrail) trail = add_rows (NULL, 0, 5000);

  for (guint i = 0; i < 3 + G_N_ELEMENTS (texts); i++)
    {
      g_autoptr (TgTrail) base = trail;

      tg_trail_get_fields (base);
      trail = i < 3 ? add_rows (base, 5000 + 400 * i, 5400 + 400 * i)
                    : import_add_text (base, "b.csv", texts[i - 3]);
      g_assert_true (tg_index_has_true_orders (trail));
    }
}

static void
test_masked_view (void)
{
  g_autofree char *path = tg_test_scratch_path ("index.db");
  g_autofree char *view_path = tg_test_scratch_path ("view.db");
  g_autoptr (TgTrail) base = tg_index_save (path, get_trail (), NULL, "stamp", NULL);
  const TgEvents *whole = tg_trail_get_events (base);
  g_autofree char *before = import_list_events (get_trail (), SAME_IN_ANY_DELIVERY);
  g_autoptr (GArray) rows = tg_trail_select (get_trail (), NULL, NULL);
  g_autoptr (GArray) masks = g_array_new (FALSE, FALSE, sizeof (TgEventMask));
  g_autoptr (GPtrArray) none = g_ptr_array_new ();
  const TgEventMask mask = { 9, { { 0 } }, TG_EVENT_OTHER, TRUE, TRUE, 2 };
  g_autoptr (TgTrail) view = NULL;
  g_autoptr (TgTrail) kept = NULL;
  g_autofree char *masked = NULL;
  const TgEvents *shown;

  g_array_append_val (masks, mask);
  view = tg_trail_new_redacted (
      base, &(TgRedaction){ rows, masks, tg_design_new (), base->contents->sources, none });
  shown = tg_trail_get_events (view);
  g_assert_cmpstr (tg_trail_get_text (view, mask.row, TG_COLUMN_NEW_VALUE), ==, "[blinded 2]");
  g_assert_true (shown->times == whole->times);
  g_assert_true (shown->codes[TG_COLUMN_USER].data == whole->codes[TG_COLUMN_USER].data);
  assert_listing (import_list_events (base, SAME_IN_ANY_DELIVERY), before);

  /* It shares them when it is opened again, too. */
  tg_trail_unref (tg_index_save (view_path, view, base, "view", NULL));
  kept = tg_index_open (view_path, base, "view", NULL);
  masked = import_list_events (view, SAME_IN_ANY_DELIVERY);
  assert_listing (import_list_events (kept, SAME_IN_ANY_DELIVERY), masked);
  g_assert_true (tg_trail_get_events (kept)->times == whole->times);
  g_assert_true (tg_trail_get_events (kept)->ids != whole->ids);
  g_assert_null (tg_index_open (view_path, NULL, "view", NULL));
}

static void
test_capacity (void)
{
  static const struct
  {
    TgCapacity capacity;
    double fraction;
    const char *words;
  } trials[] = {
    { { 100000000, G_MAXUINT64 }, 1, NULL },
    { { 100000000, G_MAXUINT64 }, 0.001, NULL },
    { { 20000000, G_MAXUINT64 }, 0.025, "about 1,000,000 events, which need at least 30.0" },
    { { G_MAXUINT64, 2000000 }, 1, "of disk" },
  };
  g_autoptr (TgTrailBuilder) builder = tg_trail_builder_new (NULL);
  g_autoptr (TgSource) source = tg_source_new ("a.csv", "", 0, "csv");

  tg_trail_builder_begin_source (builder, source);
  for (guint i = 0; i < 25000; i++)
    tg_trail_builder_add_event (builder, &(TgEvent){ .identity = { (const char *) &i, sizeof i } },
                                &(TgLocation){ 0 });
  tg_trail_builder_end_source (builder);
  for (gsize i = 0; i < G_N_ELEMENTS (trials); i++)
    {
      g_autoptr (GError) error = NULL;

      tg_trail_builder_set_capacity (builder, &trials[i].capacity);
      g_assert_cmpint (tg_trail_builder_check_capacity (builder, trials[i].fraction, &error), ==,
                       trials[i].words == NULL);
      if (trials[i].words != NULL)
        tg_assert_contains (error->message, trials[i].words);
    }
}

static void
test_saved (void)
{
  g_autofree char *path = tg_test_scratch_path ("index.db");
  g_autofree char *expected = import_list_events (get_trail (), SAME_IN_ANY_DELIVERY);
  g_autofree char *text = dup_rows (0, N_EVENTS);
  g_autoptr (TgTrail) loaded = NULL;

  tg_trail_unref (tg_index_save (path, get_trail (), NULL, "stamp", NULL));
  loaded = tg_index_load (path, "stamp", NULL);
  assert_listing (import_list_events (loaded, SAME_IN_ANY_DELIVERY), expected);
  for (TgRow row = 0; row < tg_trail_get_n_rows (loaded); row++)
    {
      const TgLocation place = tg_trail_get_location (loaded, row);
      const char *user = tg_trail_get_text (loaded, row, TG_COLUMN_USER);

      g_assert_true (text[place.offset - 1] == '\n');
      g_assert_cmpmem (text + place.offset + place.length - strlen (user), strlen (user), user,
                       strlen (user));
    }
}

/* One column of each way in which cells are worked out. */
static const TgColumn columns[] = {
  TG_COLUMN_SITE,       TG_COLUMN_SUBJECT,          TG_COLUMN_ITEM,
  TG_COLUMN_ITEM_LABEL, TG_COLUMN_NEW_VALUE,        TG_COLUMN_NEW_VALUE_LABEL,
  TG_COLUMN_REASON,     TG_COLUMN_DEVICE,           TG_COLUMN_TIMESTAMP,
  TG_COLUMN_LOCAL_TIME, TG_COLUMN_SOURCE_LOCATION,  TG_COLUMN_ID,
  TG_COLUMN_TIME_BASIS, TG_COLUMN_OLD_VALUE_ORIGIN,
};

static GPtrArray *
list_cells (TgColumn column)
{
  GPtrArray *cells = g_ptr_array_new_with_free_func (g_free);

  for (TgRow row = 0; row < tg_trail_get_n_rows (get_trail ()); row++)
    {
      char *cell = tg_trail_dup_cell (get_trail (), row, column);

      g_ptr_array_add (cells, cell != NULL ? cell : g_strdup (""));
    }
  return cells;
}

static int
compare_cells (const GPtrArray *cells, TgColumn column, TgRow a, TgRow b)
{
  const TgTime first = tg_trail_get_local_time (get_trail (), a);
  const TgTime second = tg_trail_get_local_time (get_trail (), b);

  if (column == TG_COLUMN_TIMESTAMP)
    return a < b ? -1 : 1;
  if (column == TG_COLUMN_LOCAL_TIME)
    return (first > second) - (first < second);
  return column == TG_COLUMN_ID ? strcmp (cells->pdata[a], cells->pdata[b])
                                : tg_text_compare_natural (cells->pdata[a], cells->pdata[b]);
}

static void
assert_sorted (const GPtrArray *cells, TgColumn column, gboolean descending)
{
  g_autoptr (GArray) rows = tg_trail_select (get_trail (), NULL, NULL);

  tg_trail_sort (get_trail (), rows, column, descending);
  g_assert_cmpuint (rows->len, ==, cells->len);
  for (guint i = 1; i < rows->len; i++)
    {
      const TgRow a = g_array_index (rows, TgRow, i - 1), b = g_array_index (rows, TgRow, i);
      const int order = compare_cells (cells, column, a, b);

      g_assert_true (order == 0 ? a < b : (order > 0) == descending);
    }
}

static void
assert_filtered (const GPtrArray *cells, TgColumn column, TgRow example, gboolean negated)
{
  g_autoptr (TgFilter) filter = tg_filter_new ();
  g_autoptr (GArray) all = tg_trail_select (get_trail (), NULL, NULL);
  g_autoptr (GArray) expected = g_array_new (FALSE, FALSE, sizeof (TgRow));

  tg_filter_add (filter, column, cells->pdata[example], negated);
  for (TgRow row = 0; row < cells->len; row++)
    if (g_str_equal (cells->pdata[row], cells->pdata[example]) != negated)
      g_array_append_val (expected, row);
  for (guint is_within = 0; is_within < 2; is_within++)
    {
      g_autoptr (GArray) rows = tg_trail_select (get_trail (), filter, is_within ? all : NULL);

      g_assert_cmpmem (rows->data, rows->len * sizeof (TgRow), expected->data,
                       expected->len * sizeof (TgRow));
    }
}

static void
assert_counted (const GPtrArray *cells, TgColumn column)
{
  const TgColumn pair[] = { column, TG_COLUMN_SITE };
  const TgVector *sites = &tg_trail_get_events (get_trail ())->codes[TG_COLUMN_SITE];
  g_autoptr (GArray) counts = tg_trail_count_by (get_trail (), NULL, pair, 2);
  g_autoptr (GHashTable) expected = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (TgRow row = 0; row < cells->len; row++)
    {
      char *key = g_strdup_printf ("%u %s", (guint) tg_vector_get (sites, row),
                                   (const char *) cells->pdata[row]);

      g_hash_table_insert (
          expected, key,
          GUINT_TO_POINTER (GPOINTER_TO_UINT (g_hash_table_lookup (expected, key)) + 1));
    }
  g_assert_cmpuint (counts->len, ==, g_hash_table_size (expected));
  for (guint i = 0; i < counts->len; i++)
    {
      const TgCount count = g_array_index (counts, TgCount, i);
      g_autofree char *key = g_strdup_printf ("%u %s", (guint) tg_vector_get (sites, count.row),
                                              (const char *) cells->pdata[count.row]);

      g_assert_cmpuint (count.count, ==, GPOINTER_TO_UINT (g_hash_table_lookup (expected, key)));
      g_assert_true (i == 0 || count.count <= g_array_index (counts, TgCount, i - 1).count);
    }
}

static void
test_columns (void)
{
  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    {
      g_autoptr (GPtrArray) cells = list_cells (columns[i]);

      g_test_message ("%s", tg_column_get_name (columns[i]));
      assert_sorted (cells, columns[i], FALSE);
      assert_sorted (cells, columns[i], TRUE);
      assert_filtered (cells, columns[i], 4321, FALSE);
      assert_filtered (cells, columns[i], 66000, TRUE);
      assert_counted (cells, columns[i]);
    }
}

static void
test_search_in_period (void)
{
  const TgEvents *events = tg_trail_get_events (get_trail ());
  g_autoptr (GPtrArray) labels = list_cells (TG_COLUMN_NEW_VALUE_LABEL);
  g_autoptr (GPtrArray) old_labels = list_cells (TG_COLUMN_OLD_VALUE_LABEL);
  g_autoptr (GArray) expected = g_array_new (FALSE, FALSE, sizeof (TgRow));
  g_autoptr (TgFilter) filter = tg_filter_new ();
  g_autoptr (GArray) rows = NULL;

  filter->from = events->times[1000];
  filter->to = events->times[69000];
  for (TgRow row = 0; row < events->n_rows; row++)
    if (events->times[row] >= filter->from && events->times[row] <= filter->to
        && tg_trail_get_text (get_trail (), row, TG_COLUMN_REASON) != NULL)
      g_array_append_val (expected, row);
  tg_filter_set_search (filter, "üBEL tYPO");
  rows = tg_trail_select (get_trail (), filter, NULL);
  g_assert_cmpmem (rows->data, rows->len * sizeof (TgRow), expected->data,
                   expected->len * sizeof (TgRow));

  g_array_unref (rows);
  tg_filter_set_search (filter, "yES");
  rows = tg_trail_select (get_trail (), filter, NULL);
  g_array_set_size (expected, 0);
  for (TgRow row = 0; row < events->n_rows; row++)
    if (events->times[row] >= filter->from && events->times[row] <= filter->to
        && (g_str_equal (labels->pdata[row], "Yes") || g_str_equal (old_labels->pdata[row], "Yes")))
      g_array_append_val (expected, row);
  g_assert_cmpuint (expected->len, >, 500);
  g_assert_cmpmem (rows->data, rows->len * sizeof (TgRow), expected->data,
                   expected->len * sizeof (TgRow));
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/large/deliveries", test_deliveries);
  g_test_add_func ("/large/saved", test_saved);
  g_test_add_func ("/large/columns", test_columns);
  g_test_add_func ("/large/search-in-period", test_search_in_period);
  g_test_add_func ("/large/spilled", test_spilled);
  g_test_add_func ("/large/small-deliveries", test_small_deliveries);
  g_test_add_func ("/large/masked-view", test_masked_view);
  g_test_add_func ("/large/capacity", test_capacity);
  return g_test_run ();
}
