/* A saved index gives back the same trail, or an error: never another trail. */
#include "core/tg-array.h"
#include "core/tg-error.h"
#include "import/import-support.h"
#include "store/tg-column-file.h"
#include "store/tg-fields.h"
#include "store/tg-index.h"
#include "store/tg-status.h"

#define EVENTS                                                                                     \
  "timestamp,site,subject,item,new_value,user,extra\n"                                             \
  "2024-03-01T23:00:00Z,1,S1,TERM,Übelkeit,u1,x\n"                                                \
  "2024-03-02T10:00:00Z,1,S1,TERM,,u2,\n"                                                          \
  "short,row\n"                                                                                    \
  "never,1,S2,TERM,\"a\nb\",u1,\n"

static char *
describe (const TgTrail *trail)
{
  g_autofree char *sites = import_list_rows (trail, "sites", "site,name,timezone");
  GString *out = g_string_new (sites);

  for (TgColumn column = 0; column < TG_N_COLUMNS; column++)
    {
      g_autofree char *cells = import_list_events (trail, tg_column_get_name (column));

      g_string_append (out, cells);
    }
  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    {
      const TgSource *source = tg_trail_get_source (trail, i);

      g_string_append_printf (out, "%s %u %u %u %u\n", source->path, (guint) source->records,
                              source->rejections->len, source->notes->len,
                              g_hash_table_size (source->properties));
    }
  return g_string_free (out, FALSE);
}

/* Returns the description of what it saved. */
static char *
save (const char *path)
{
  g_autoptr (TgTrail) sites =
      import_read_text ("sites.csv", "site,name,timezone\n1,North,Asia/Tokyo\n");
  g_autoptr (TgTrail) trail = import_add_text (sites, "a.csv", EVENTS);

  g_assert_true (tg_index_save (path, trail, "stamp", NULL));
  return describe (trail);
}

static void
test_round_trip (void)
{
  g_autofree char *path = tg_test_scratch_path ("index.db");
  g_autofree char *expected = save (path);
  g_autoptr (TgTrail) loaded = tg_index_load (path, "stamp", NULL);
  g_autoptr (TgTrail) again = import_add_text (loaded, "b.csv", EVENTS);

  tg_assert_contains (expected, "1|North|Asia/Tokyo");
  assert_listing (describe (loaded), expected);
  g_assert_cmpuint (tg_trail_get_source (again, 2)->duplicates, ==, 3);
}

static void
test_empty_trail (void)
{
  g_autofree char *path = tg_test_scratch_path ("index.db");
  g_autoptr (TgTrail) empty = import_read_text ("a.csv", "timestamp,user\n");
  g_autoptr (TgTrail) loaded = NULL;

  g_assert_true (tg_index_save (path, empty, "stamp", NULL));
  loaded = tg_index_load (path, "stamp", NULL);
  g_assert_nonnull (loaded);
  g_assert_cmpuint (tg_trail_get_n_rows (loaded), ==, 0);
}

static void
test_absent_or_stale (void)
{
  g_autofree char *path = tg_test_scratch_path ("index.db");
  g_autoptr (GError) error = NULL;

  g_assert_null (tg_index_load (path, "stamp", &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_NOT_FOUND);
  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));
  g_clear_error (&error);
  g_free (save (path));
  g_assert_null (tg_index_load (path, "other", &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_NOT_FOUND);
}

/* With @data in place of the index's file @name. */
static gboolean
is_refused (const char *name, const char *data, gsize length, const char *expected)
{
  g_autofree char *path = tg_test_scratch_path ("index.db");
  g_autoptr (GError) error = NULL;
  g_autoptr (TgTrail) trail = NULL;

  g_free (tg_test_write (name, data, (gssize) length));
  trail = tg_index_load (path, "stamp", &error);
  if (trail != NULL)
    assert_listing (describe (trail), expected);
  else
    g_assert_true (g_error_matches (error, TG_ERROR, TG_ERROR_DAMAGED)
                   || g_error_matches (error, TG_ERROR, TG_ERROR_NOT_FOUND));
  return trail == NULL;
}

static void
test_damage (gconstpointer name)
{
  g_autofree char *index = tg_test_scratch_path ("index.db");
  g_autofree char *path = tg_test_scratch_path (name);
  g_autofree char *expected = save (index);
  g_autofree char *data = NULL;
  gsize length = 0;
  guint n_refused = 0;

  g_assert_true (g_file_get_contents (path, &data, &length, NULL));
  g_assert_true (is_refused (name, data, length / 2, expected));
  g_assert_true (is_refused (name, data, 0, expected));
  g_assert_false (is_refused (name, data, length, expected));
  for (gsize at = 0; at < length; at += 13)
    if (data[at] != 0)
      {
        data[at] ^= 1;
        n_refused += is_refused (name, data, length, expected) ? 1 : 0;
        data[at] ^= 1;
      }
  g_assert_cmpuint (n_refused, >, 0);
}

static gboolean
is_within_bounds (gconstpointer array, gsize size, const TgBounds *bounds)
{
  g_autofree char *path = tg_test_scratch_path ("bounds.db");
  g_autofree char *columns_path = tg_test_scratch_path ("bounds");
  g_autoptr (TgBlocks) written = tg_blocks_open (path, TG_BLOCKS_CREATE);
  g_autoptr (TgColumnFile) out = tg_column_file_create (columns_path, written, "");
  g_autoptr (TgBlocks) read = NULL;
  g_autoptr (TgColumnFile) in = NULL;
  tg_auto_array gpointer loaded = NULL;

  tg_column_file_put (out, "numbers", array, size);
  tg_column_file_flush (out);
  g_assert_true (tg_blocks_finish (written, NULL));
  read = tg_blocks_open (path, TG_BLOCKS_READ);
  in = tg_column_file_open (columns_path, read, "");
  loaded = tg_column_file_get (in, "numbers", size, bounds);
  return loaded != NULL;
}

/* A forger can mend the checksums. */
static void
test_bounds (void)
{
  static const guint64 limits[] = { 2, 9, 128, 300, 70000, 1 << 24, (guint64) 1 << 40 };
  const guint n_rising = 100000, chunk_edge = 192 * 1024 / 4;
  tg_auto_array guint32 *rising = tg_array_new (guint32, n_rising);

  for (gsize i = 0; i < G_N_ELEMENTS (limits); i++)
    for (guint place = 30; place < 37; place += 3)
      {
        g_auto (TgVector) vector = { 0 };
        gsize size;

        for (guint index = 0; index < 37; index++)
          tg_vector_append (&vector, limits[i] + (index == place));
        size = tg_vector_count_bytes (vector.length, vector.width);
        g_assert_true (is_within_bounds (vector.data, size,
                                         &(TgBounds){ vector.width, limits[i] + 1, FALSE }));
        g_assert_false (
            is_within_bounds (vector.data, size, &(TgBounds){ vector.width, limits[i], FALSE }));
      }

  for (guint i = 0; i < n_rising; i++)
    rising[i] = i;
  g_assert_true (
      is_within_bounds (rising, n_rising * sizeof *rising, &(TgBounds){ 32, n_rising, TRUE }));
  rising[chunk_edge] = 0;
  g_assert_false (
      is_within_bounds (rising, n_rising * sizeof *rising, &(TgBounds){ 32, n_rising, TRUE }));
}

static void
test_forged_orders (void)
{
  g_autoptr (TgTrail) trail = import_read_text ("a.csv", EVENTS);
  TgRow *rows = tg_trail_get_fields (trail)->rows;
  TgStatusStep *step = tg_trail_get_statuses (trail)->steps;

  g_assert_true (tg_index_has_true_orders (trail));
  step->day++;
  g_assert_false (tg_index_has_true_orders (trail));
  step->day--;
  rows[1] = rows[0];
  g_assert_false (tg_index_has_true_orders (trail));
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/index/round-trip", test_round_trip);
  g_test_add_func ("/index/absent-or-stale", test_absent_or_stale);
  g_test_add_data_func ("/index/damage/database", "index.db", test_damage);
  g_test_add_data_func ("/index/damage/columns", "index.db-columns", test_damage);
  g_test_add_func ("/index/bounds", test_bounds);
  g_test_add_func ("/index/forged-orders", test_forged_orders);
  g_test_add_func ("/index/empty-trail", test_empty_trail);
  return g_test_run ();
}
