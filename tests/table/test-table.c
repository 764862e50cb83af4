/* The model itself: values and labels, stored and made on demand, and picks of either. */
#include "support/tg-test.h"
#include "table/tg-table-pick.h"
#include "table/tg-table-write.h"

#include <math.h>

static const TgTableColumn columns[] = {
  { .name = "site", .title = "Site" },
  { .name = "count", .type = TG_TABLE_COUNT, .flags = TG_TABLE_NUMBER },
  { .title = "Remark" },
  { .name = "rate", .type = TG_TABLE_DECIMAL },
  { .name = "time", .flags = TG_TABLE_DETAIL },
  { 0 },
};

static TgTable *
new_sites (void)
{
  TgTable *table = tg_table_new (columns);

  tg_table_add_labelled (table, "204", "Osaka", TG_TONE_ALARM);
  tg_table_add_count (table, 12345);
  tg_table_add (table, "only for people");
  tg_table_add_decimal (table, 1.0 / 3);
  tg_table_add_time (table, 86400 * G_TIME_SPAN_SECOND);

  tg_table_add (table, "");
  tg_table_add (table, "many");
  tg_table_add (table, NULL);
  tg_table_add_decimal (table, NAN);
  tg_table_add_time (table, TG_TIME_NONE);
  return table;
}

static void
assert_writes (const TgTable *table, TgTableFormat format, const char *expected)
{
  g_autofree char *written = tg_table_to_string (table, format);

  g_assert_cmpstr (written, ==, expected);
}

static void
assert_label (const TgTable *table, guint row, guint column, const char *expected, TgTone tone)
{
  g_autoptr (GString) label = g_string_new ("left over");

  g_assert_cmpint (tg_table_read_label (table, row, column, label), ==, tone);
  g_assert_cmpstr (label->str, ==, expected);
}

static void
test_values (void)
{
  g_autoptr (TgTable) table = new_sites ();

  assert_writes (table, TG_TABLE_FORMAT_JSON,
                 "[\n{\"site\": \"204\", \"count\": 12345, \"rate\": 0.333333333333333, "
                 "\"time\": \"1970-01-02T00:00:00Z\"},\n"
                 "{\"site\": \"\", \"count\": \"many\", \"rate\": null, \"time\": null}\n]\n");
  assert_writes (table, TG_TABLE_FORMAT_TERMINAL,
                 "site  count  rate\n204   12345  0.3333\n      many\n");
}

static void
test_labels (void)
{
  g_autoptr (TgTable) table = new_sites ();

  assert_label (table, 0, 0, "Osaka", TG_TONE_ALARM);
  assert_label (table, 0, 1, "12,345", TG_TONE_PLAIN);
  assert_label (table, 0, 4, "1970-01-02 00:00:00", TG_TONE_PLAIN);
  assert_label (table, 1, 4, "", TG_TONE_PLAIN);
}

static void
test_namesakes (void)
{
  g_autoptr (TgTable) table = tg_table_new (NULL);

  assert_writes (table, TG_TABLE_FORMAT_JSON, "[]\n");
  tg_table_add_column (table, &(TgTableColumn){ .name = "value" });
  tg_table_add_column (table, &(TgTableColumn){ .name = "VALUE" });
  tg_table_add_column (table, &(TgTableColumn){ .name = "value" });
  assert_writes (table, TG_TABLE_FORMAT_CSV, "value,VALUE (2),value (3)\n");
}

static void
test_picks (void)
{
  TgTable *base = new_sites ();
  g_autoptr (TgTable) some = NULL;
  g_autoptr (TgTable) reversed = NULL;
  g_autoptr (TgTable) beyond = NULL;

  tg_table_add_note (base, "%d left out.", 2);
  some = tg_table_pick_columns (base, "count site");
  tg_table_unref (base);
  tg_table_rename_column (some, "site", "key");
  reversed = tg_table_reverse (some);
  beyond = tg_table_pick_range (some, G_MAXINT64, G_MAXINT64);

  assert_writes (reversed, TG_TABLE_FORMAT_CSV, "count,key\nmany,\n12345,204\n");
  assert_label (reversed, 1, 0, "12,345", TG_TONE_PLAIN);
  assert_label (reversed, 1, 1, "Osaka", TG_TONE_ALARM);
  g_assert_cmpstr (tg_table_get_notes (reversed)->pdata[0], ==, "2 left out.");
  assert_writes (beyond, TG_TABLE_FORMAT_CSV, "count,key\n");
}

static void
test_shared_table_is_fixed (void)
{
  g_autoptr (TgTable) table = new_sites ();
  g_autoptr (TgTable) shared = tg_table_ref (table);

  g_test_expect_message (G_LOG_DOMAIN, G_LOG_LEVEL_CRITICAL, "*tg_table_set_name*");
  tg_table_set_name (table, "other");
  g_test_assert_expected_messages ();
  g_assert_cmpstr (tg_table_get_name (shared), ==, "table");
}

static guint n_cells_made;

static gboolean
append_number (gconstpointer data, guint row, guint id, GString *out)
{
  n_cells_made++;
  return tg_table_append_count (out, row);
}

static TgTable *
new_endless (void)
{
  static const TgTableSource source = { .append_value = append_number };
  static const TgTableColumn number[] = { { .name = "number" }, { 0 } };

  n_cells_made = 0;
  return tg_table_new_lazy (number, G_MAXUINT, &source, NULL);
}

static void
test_on_demand (void)
{
  g_autoptr (TgTable) table = new_endless ();
  g_autoptr (TgTable) last = tg_table_pick_range (table, G_MAXUINT - 2, 10);

  assert_writes (last, TG_TABLE_FORMAT_CSV, "number\n4294967293\n4294967294\n");
  g_assert_cmpuint (n_cells_made, ==, 2);
}

/* Rows reach the stream as they are made, and none is made once it has failed. */
static void
test_streams (void)
{
  for (TgTableFormat format = TG_TABLE_FORMAT_TERMINAL; format <= TG_TABLE_FORMAT_JSON; format++)
    {
      char room[4];
      g_autoptr (GOutputStream) stream = g_memory_output_stream_new (room, sizeof room, NULL, NULL);
      g_autoptr (TgTable) table = new_endless ();
      g_autoptr (GError) error = NULL;

      g_assert_false (tg_table_write (table, stream, format, NULL, &error));
      g_assert_error (error, G_IO_ERROR, G_IO_ERROR_NO_SPACE);
      g_assert_cmpuint (n_cells_made, <, 20000);
    }
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/table/values", test_values);
  g_test_add_func ("/table/labels", test_labels);
  g_test_add_func ("/table/namesakes", test_namesakes);
  g_test_add_func ("/table/picks", test_picks);
  g_test_add_func ("/table/shared-table-is-fixed", test_shared_table_is_fixed);
  g_test_add_func ("/table/on-demand", test_on_demand);
  g_test_add_func ("/table/streams", test_streams);
  return g_test_run ();
}
