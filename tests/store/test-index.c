/* A saved index gives back the same trail, or an error: never another trail. */
#include "core/tg-array.h"
#include "core/tg-error.h"
#include "core/tg-parallel.h"
#include "core/tg-system.h"
#include "import/import-support.h"
#include "store/tg-column-file.h"
#include "store/tg-fields.h"
#include "store/tg-index.h"
#include "store/tg-sort.h"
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

  tg_trail_unref (tg_index_save (path, trail, NULL, "stamp", NULL));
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

  tg_trail_unref (tg_index_save (path, empty, NULL, "stamp", NULL));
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

static void
write_numbers (gconstpointer array, gsize size)
{
  g_autofree char *path = tg_test_scratch_path ("numbers.db");
  g_autofree char *columns_path = tg_test_scratch_path ("numbers");
  g_autoptr (TgBlocks) blocks = tg_blocks_open (path, TG_BLOCKS_CREATE);
  g_autoptr (TgColumnFile) file =
      tg_column_file_create (columns_path, blocks, "", (TgSharedColumns){ 0 });
  tg_auto_array gpointer copy = tg_array_new_copy (array, size);

  tg_column_file_put (file, "numbers", copy, size);
  tg_column_file_flush (file);
  g_assert_true (tg_blocks_finish (blocks, NULL));
  g_assert_cmpmem (copy, size, array, size);
}

static gpointer
read_numbers (const char *folder, gsize size, const TgBounds *bounds, TgColumnChecks checks)
{
  g_autofree char *path = g_build_filename (folder, "numbers.db", NULL);
  g_autofree char *columns_path = g_build_filename (folder, "numbers", NULL);
  g_autoptr (TgBlocks) blocks = tg_blocks_open (path, TG_BLOCKS_READ);
  g_autoptr (TgColumnFile) file =
      tg_column_file_open (columns_path, blocks, "", (TgSharedColumns){ 0 }, checks);

  return tg_column_file_get (file, "numbers", size, bounds);
}

static gboolean
is_within_bounds (gconstpointer array, gsize size, const TgBounds *bounds)
{
  g_autofree char *folder = tg_test_scratch_path (".");
  tg_auto_array gpointer loaded = NULL;

  write_numbers (array, size);
  loaded = read_numbers (folder, size, bounds, TG_COLUMNS_CHECKED_AT_ONCE);
  return loaded != NULL;
}

/* A forger can mend the checksums. */
static void
test_bounds (void)
{
  static const guint64 limits[] = { 2, 9, 128, 300, 70000, 1 << 24, (guint64) 1 << 40 };
  const guint n_rising = 100000, chunk_edge = 128 * 1024 / 4;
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

/* Numbers of three bytes lie across the edges of chunks and pages. */
static void
test_bounds_at_edges (void)
{
  const guint length = 800000, limit = 70000;
  const guint places[] = { 128 * 1024 / 3, TG_HUGE_PAGE_BYTES / 3, TG_HUGE_PAGE_BYTES / 3 + 1,
                           length - 1 };
  g_auto (TgVector) vector = { 0 };

  for (guint i = 0; i < length; i++)
    tg_vector_append (&vector, limit - i % 300);
  g_assert_true (
      is_within_bounds (vector.data, 3 * (gsize) length, &(TgBounds){ 24, limit, FALSE }));
  for (gsize i = 0; i < G_N_ELEMENTS (places); i++)
    {
      tg_vector_set (&vector, places[i], limit + 1);
      g_assert_false (
          is_within_bounds (vector.data, 3 * (gsize) length, &(TgBounds){ 24, limit, FALSE }));
      tg_vector_set (&vector, places[i], limit);
    }
}

#define N_TOUCHED (3 * (guint) TG_HUGE_PAGE_BYTES / 4 + 5)
#define DAMAGED_NUMBER (N_TOUCHED / 2)

static void
read_sound_numbers (guint begin, guint end, guint worker, gpointer numbers)
{
  for (guint i = begin; i < end; i++)
    if (i * sizeof (guint32) / TG_HUGE_PAGE_BYTES != 1)
      g_assert_cmpuint (((const guint32 *) numbers)[i], ==, i);
}

/* In a process of its own, which damage stops. The suites share a program, so it cannot be one that
 * GLib starts anew. */
static void
touch_numbers (void)
{
  g_autofree char *folder = tg_test_scratch_path (".");
  guint32 *numbers;

  G_GNUC_BEGIN_IGNORE_DEPRECATIONS
  if (!g_test_trap_fork (0, G_TEST_TRAP_SILENCE_STDERR))
    return;
  G_GNUC_END_IGNORE_DEPRECATIONS
  numbers =
      read_numbers (folder, N_TOUCHED * sizeof (guint32), NULL, TG_COLUMNS_CHECKED_AS_TOUCHED);
  tg_parallel_for (N_TOUCHED, 1000, read_sound_numbers, numbers);
  g_printerr ("The rest is sound.\n");
  g_printerr ("Shown: %u\n", numbers[DAMAGED_NUMBER]);
  _Exit (0);
}

static void
test_checked_as_touched (void)
{
  const guint32 marks[] = { DAMAGED_NUMBER, DAMAGED_NUMBER + 1 };
  g_autofree char *path = tg_test_scratch_path ("numbers");
  g_autofree char *settled_path = tg_test_scratch_path ("numbers" TG_SETTLED_SUFFIX);
  tg_auto_array guint32 *numbers = tg_rows_new_counting (N_TOUCHED);
  g_autofree char *data = NULL;
  gsize length;

  write_numbers (numbers, N_TOUCHED * sizeof *numbers);
  touch_numbers ();
  g_test_trap_assert_passed ();
  g_test_trap_assert_stderr ("*Shown*");

  g_assert_true (g_file_get_contents (settled_path, &data, &length, NULL));
  *(char *) tg_bytes_find (data, length, (const char *) marks, sizeof marks) ^= 1;
  g_free (tg_test_write ("numbers" TG_SETTLED_SUFFIX, data, (gssize) length));
  touch_numbers ();
  g_test_trap_assert_failed ();
  g_test_trap_assert_stderr ("*The rest is sound*index is damaged*");
  g_test_trap_assert_stderr_unmatched ("*Shown*");
  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));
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
  g_test_add_func ("/store/index/bounds-at-edges", test_bounds_at_edges);
  g_test_add_func ("/store/index/checked-as-touched", test_checked_as_touched);
  return g_test_run ();
}
