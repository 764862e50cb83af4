#include "support/tg-test.h"
#include "table/tg-listing.h"

static const char *const columns[] = { "value", "count", NULL };

static void
assert_lists (TgListingFormat format, const char *text, const char *expected)
{
  g_autoptr (GOutputStream) stream = g_memory_output_stream_new_resizable ();
  g_autoptr (TgListing) listing = tg_listing_new (stream, format, columns);

  tg_listing_add_text (listing, text);
  tg_listing_add_number (listing, 7);
  g_assert_true (tg_listing_finish (listing, NULL));
  g_assert_cmpint (g_output_stream_write (stream, "", 1, NULL, NULL), ==, 1);
  g_assert_cmpstr (g_memory_output_stream_get_data (G_MEMORY_OUTPUT_STREAM (stream)), ==, expected);
}

static void
test_table (void)
{
  assert_lists (TG_LISTING_TABLE, "大阪大阪", "value     count\n大阪大阪  7\n");
  assert_lists (TG_LISTING_TABLE, "\033[2J\n", "value  count\n␛[2J␊  7\n");
  assert_lists (TG_LISTING_TABLE, NULL, "value  count\n       7\n");
}

static void
test_csv (void)
{
  assert_lists (TG_LISTING_CSV, "a,\"b\"\n", "value,count\n\"a,\"\"b\"\"\n\",7\n");
  assert_lists (TG_LISTING_CSV, "=1+1", "value,count\n'=1+1,7\n");
  assert_lists (TG_LISTING_CSV, "-1+1", "value,count\n'-1+1,7\n");
  assert_lists (TG_LISTING_CSV, "-1.5", "value,count\n-1.5,7\n");
  assert_lists (TG_LISTING_CSV, "+1e5", "value,count\n+1e5,7\n");
  assert_lists (TG_LISTING_CSV, " @SUM(A1)", "value,count\n' @SUM(A1),7\n");
  assert_lists (TG_LISTING_CSV, "\n=1", "value,count\n\"'\n=1\",7\n");
  assert_lists (TG_LISTING_CSV, "＝1", "value,count\n'＝1,7\n");
  assert_lists (TG_LISTING_CSV, "ＡＢ", "value,count\nＡＢ,7\n");
  assert_lists (TG_LISTING_RAW_CSV, "=1+1", "value,count\n=1+1,7\n");
}

static void
test_clipboard (void)
{
  assert_lists (TG_LISTING_CLIPBOARD, "-1.5", "value\tcount\n-1.5\t7\n");
  assert_lists (TG_LISTING_CLIPBOARD, "\"=1+1\"", "value\tcount\n'\"=1+1\"\t7\n");
  assert_lists (TG_LISTING_CLIPBOARD, "a\t=1\n=2", "value\tcount\na␉=1␊=2\t7\n");
}

static void
test_json (void)
{
  assert_lists (TG_LISTING_JSON, NULL, "[\n{\"value\": null, \"count\": 7}\n]\n");
  assert_lists (TG_LISTING_JSON, "\"é\\\n",
                "[\n{\"value\": \"\\\"é\\\\\\u000a\", \"count\": 7}\n]\n");
}

static void
test_failed_write (void)
{
  char room[4];
  g_autoptr (GOutputStream) stream = g_memory_output_stream_new (room, sizeof room, NULL, NULL);
  g_autoptr (TgListing) listing = tg_listing_new (stream, TG_LISTING_CSV, columns);
  g_autoptr (GError) error = NULL;

  g_assert_false (tg_listing_finish (listing, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_NO_SPACE);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/listing/table", test_table);
  g_test_add_func ("/listing/csv", test_csv);
  g_test_add_func ("/listing/clipboard", test_clipboard);
  g_test_add_func ("/listing/json", test_json);
  g_test_add_func ("/listing/failed-write", test_failed_write);
  return g_test_run ();
}
