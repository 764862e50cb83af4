#include "support/tg-test.h"
#include "table/tg-table-write.h"

static const TgTableColumn columns[] = { { .name = "value" },
                                         { .name = "count", .type = TG_TABLE_COUNT },
                                         { 0 } };

static void
assert_writes (const TgTable *table, TgTableFormat format, const char *expected)
{
  g_autofree char *written = tg_table_to_string (table, format);

  g_assert_cmpstr (written, ==, expected);
}

static void
assert_lists (TgTableFormat format, const char *text, const char *expected)
{
  g_autoptr (TgTable) table = tg_table_new (columns);

  tg_table_add (table, text);
  tg_table_add_count (table, 7);
  assert_writes (table, format, expected);
}

static void
test_table (void)
{
  assert_lists (TG_TABLE_FORMAT_TERMINAL, "大阪大阪", "value     count\n大阪大阪  7\n");
  assert_lists (TG_TABLE_FORMAT_TERMINAL, "\033[2J\n", "value  count\n␛[2J␊  7\n");
  assert_lists (TG_TABLE_FORMAT_TERMINAL, NULL, "value  count\n       7\n");
}

static void
test_csv (void)
{
  assert_lists (TG_TABLE_FORMAT_CSV, "a,\"b\"\n", "value,count\n\"a,\"\"b\"\"\n\",7\n");
  assert_lists (TG_TABLE_FORMAT_CSV, "=1+1", "value,count\n'=1+1,7\n");
  assert_lists (TG_TABLE_FORMAT_CSV, "-1+1", "value,count\n'-1+1,7\n");
  assert_lists (TG_TABLE_FORMAT_CSV, "-1.5", "value,count\n-1.5,7\n");
  assert_lists (TG_TABLE_FORMAT_CSV, "+1e5", "value,count\n+1e5,7\n");
  assert_lists (TG_TABLE_FORMAT_CSV, " @SUM(A1)", "value,count\n' @SUM(A1),7\n");
  assert_lists (TG_TABLE_FORMAT_CSV, "\n=1", "value,count\n\"'\n=1\",7\n");
  assert_lists (TG_TABLE_FORMAT_CSV, "＝1", "value,count\n'＝1,7\n");
  assert_lists (TG_TABLE_FORMAT_CSV, "ＡＢ", "value,count\nＡＢ,7\n");
  assert_lists (TG_TABLE_FORMAT_RAW_CSV, "=1+1", "value,count\n=1+1,7\n");
}

static void
test_clipboard (void)
{
  assert_lists (TG_TABLE_FORMAT_CLIPBOARD, "-1.5", "value\tcount\n-1.5\t7\n");
  assert_lists (TG_TABLE_FORMAT_CLIPBOARD, "\"=1+1\"", "value\tcount\n'\"=1+1\"\t7\n");
  assert_lists (TG_TABLE_FORMAT_CLIPBOARD, "a\t=1\n=2", "value\tcount\na␉=1␊=2\t7\n");
}

static void
test_json (void)
{
  assert_lists (TG_TABLE_FORMAT_JSON, NULL, "[\n{\"value\": null, \"count\": 7}\n]\n");
  assert_lists (TG_TABLE_FORMAT_JSON, "\"é\\\n",
                "[\n{\"value\": \"\\\"é\\\\\\u000a\", \"count\": 7}\n]\n");
}

static void
test_failed_write (void)
{
  char room[4];
  g_autoptr (GOutputStream) stream = g_memory_output_stream_new (room, sizeof room, NULL, NULL);
  g_autoptr (TgTable) table = tg_table_new (columns);
  g_autoptr (GError) error = NULL;

  g_assert_false (tg_table_write (table, stream, TG_TABLE_FORMAT_CSV, NULL, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_NO_SPACE);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/table/formats/table", test_table);
  g_test_add_func ("/table/formats/csv", test_csv);
  g_test_add_func ("/table/formats/clipboard", test_clipboard);
  g_test_add_func ("/table/formats/json", test_json);
  g_test_add_func ("/table/formats/failed-write", test_failed_write);
  return g_test_run ();
}
