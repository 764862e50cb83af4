/* A saved index gives back the same trail, or an error: never another trail. */
#include "core/tg-error.h"
#include "import/import-support.h"
#include "store/tg-index.h"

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

static gboolean
is_refused (const char *data, gsize length, const char *expected)
{
  g_autofree char *path = tg_test_write ("damaged.db", data, (gssize) length);
  g_autoptr (GError) error = NULL;
  g_autoptr (TgTrail) trail = tg_index_load (path, "stamp", &error);

  if (trail != NULL)
    assert_listing (describe (trail), expected);
  else
    g_assert_true (g_error_matches (error, TG_ERROR, TG_ERROR_DAMAGED)
                   || g_error_matches (error, TG_ERROR, TG_ERROR_NOT_FOUND));
  return trail == NULL;
}

static void
test_damage (void)
{
  g_autofree char *path = tg_test_scratch_path ("index.db");
  g_autofree char *expected = save (path);
  g_autofree char *data = NULL;
  gsize length = 0;
  guint n_refused = 0;

  g_assert_true (g_file_get_contents (path, &data, &length, NULL));
  g_assert_true (is_refused (data, length / 2, expected));
  g_assert_true (is_refused (data, 0, expected));
  for (gsize at = 0; at < length; at += 7)
    if (data[at] != 0)
      {
        data[at] ^= 1;
        n_refused += is_refused (data, length, expected) ? 1 : 0;
        data[at] ^= 1;
      }
  g_assert_cmpuint (n_refused, >, 0);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/index/round-trip", test_round_trip);
  g_test_add_func ("/index/absent-or-stale", test_absent_or_stale);
  g_test_add_func ("/index/damage", test_damage);
  g_test_add_func ("/index/empty-trail", test_empty_trail);
  return g_test_run ();
}
