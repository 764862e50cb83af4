/* Building a trail: event ids, duplicates, order and replay. */
#include "import/import-support.h"
#include "store/tg-trail-builder.h"

#define HEADER "timestamp,subject,form,item,type,new_value\n"
#define ON(day, rest) "2024-03-0" #day "T10:00:00Z," rest "\n"
#define WRITE(day, value) ON (day, "S1,VS,PULSE,," value)

static void
test_ids_are_permanent (void)
{
  g_autoptr (TgTrailBuilder) builder = tg_trail_builder_new (NULL);
  g_autoptr (TgSource) source = tg_source_new ("a.csv", "", 0, "csv");
  g_autoptr (TgTrail) trail = NULL;
  const TgEvent event = { .identity = tg_text ("record") };

  tg_trail_builder_begin_source (builder, source);
  for (guint i = 0; i < 2; i++)
    tg_trail_builder_add_event (builder, &event, &(TgLocation){ 0 });
  trail = tg_trail_builder_finish (builder);
  /* SHA-256 of "e1record"; then of "r1", that id and the count 2. */
  assert_listing (import_list_events (trail, "id"),
                  "e11835be68f3b7a91e5c2dd67a\ne105dc20d7f81948815f298a10\n");
}

static void
test_table_ids_are_permanent (void)
{
  g_autoptr (TgTrail) trail = import_read_text ("a.csv", HEADER WRITE (1, "60"));

  assert_listing (import_list_events (trail, "id"), "e12eec67441366e689d3bbcdf9\n");
}

static void
test_duplicates_across_sources (void)
{
  const char *delivery = HEADER WRITE (1, "60") WRITE (1, "60") WRITE (1, "60") WRITE (2, "61");
  g_autoptr (TgTrail) first = import_read_text ("a.csv", HEADER WRITE (1, "60") WRITE (1, "60"));
  g_autoptr (TgTrail) both = import_add_text (first, "b.csv", delivery);
  g_autoptr (TgTrail) again = import_add_text (both, "c.csv", delivery);
  g_autoptr (TgTrail) alone = import_read_text ("d.csv", delivery);
  g_autofree char *ids = import_list_events (alone, "id");

  g_assert_cmpuint (tg_trail_get_n_rows (first), ==, 2);
  assert_listing (import_list_events (again, "source_file"), "a.csv\na.csv\nb.csv\nb.csv\n");
  assert_listing (import_list_events (again, "id"), ids);
  g_assert_cmpuint (tg_trail_get_source (again, 1)->duplicates, ==, 2);
  g_assert_cmpuint (tg_trail_get_source (again, 2)->duplicate_ids->len, ==, 4);
}

static void
test_duplicates_in_a_long_trail (void)
{
  g_autoptr (GString) text = g_string_new (HEADER);
  g_autoptr (TgTrail) first = NULL;
  g_autoptr (TgTrail) both = NULL;

  for (guint i = 0; i < 70000; i++)
    g_string_append_printf (text, WRITE (1, "%u"), i);
  first = import_read_text ("a.csv", text->str);
  both = import_add_text (first, "b.csv", g_string_append (text, WRITE (2, "last"))->str);
  g_assert_cmpuint (tg_trail_get_n_rows (both), ==, 70001);
  g_assert_cmpstr (tg_trail_get_text (both, 70000, TG_COLUMN_OLD_VALUE), ==, "69999");
}

static void
test_ties_keep_source_order (void)
{
  g_autoptr (TgTrail) first =
      import_read_text ("a.csv", HEADER "never,S1,VS,PULSE,,undated\n" WRITE (2, "z") WRITE (2, "a")
                                     WRITE (3, "late"));
  g_autoptr (TgTrail) both =
      import_add_text (first, "b.csv", HEADER WRITE (1, "early") WRITE (2, "m"));

  assert_listing (import_list_events (both, "new_value"), "early\nz\na\nm\nlate\nundated\n");
}

static void
test_replay (void)
{
  g_autoptr (TgTrail) trail =
      import_read_text ("a.csv", HEADER WRITE (1, "60") ON (2, "S2,VS,PULSE,,70") WRITE (3, "61")
                                     WRITE (4, "") WRITE (5, "62"));

  assert_listing (import_list_events (trail, "type"),
                  "ITEM_VALUE_ENTERED\nITEM_VALUE_ENTERED\nITEM_VALUE_MODIFIED\nITEM_VALUE_"
                  "DELETED\nITEM_VALUE_ENTERED\n");
  g_assert_null (tg_trail_get_text (trail, 1, TG_COLUMN_OLD_VALUE));
  g_assert_cmpstr (tg_trail_get_text (trail, 2, TG_COLUMN_OLD_VALUE), ==, "60");
  g_assert_cmpstr (tg_trail_get_text (trail, 3, TG_COLUMN_OLD_VALUE), ==, "61");
}

static void
test_replay_after_an_earlier_delivery (void)
{
  g_autoptr (TgTrail) first = import_read_text ("a.csv", HEADER WRITE (2, "61"));
  g_autoptr (TgTrail) both = import_add_text (first, "b.csv", HEADER WRITE (1, "60"));

  assert_listing (import_list_events (both, "type,old_value"),
                  "ITEM_VALUE_ENTERED|-\nITEM_VALUE_MODIFIED|60\n");
  assert_listing (import_list_events (first, "type,old_value"), "ITEM_VALUE_ENTERED|-\n");
}

static void
test_replay_across_a_deleted_form (void)
{
  g_autoptr (TgTrail) deleted = import_read_text (
      "a.csv", HEADER WRITE (1, "60") ON (2, "S1,VS,,RECORD_DELETED,") WRITE (4, "61"));
  g_autoptr (TgTrail) restored =
      import_add_text (deleted, "b.csv", HEADER ON (3, "S1,VS,,RECORD_RESTORED,"));

  g_assert_null (tg_trail_get_text (deleted, 2, TG_COLUMN_OLD_VALUE));
  g_assert_cmpstr (tg_trail_get_text (restored, 3, TG_COLUMN_OLD_VALUE), ==, "60");
}

static void
test_sequence_outranks_clock (void)
{
  g_autoptr (TgTrailBuilder) builder = tg_trail_builder_new (NULL);
  g_autoptr (TgSource) source = tg_source_new ("a.xml", "", 0, "odm");
  g_autoptr (TgTrail) trail = NULL;
  static const char *const values[] = { "second", NULL, "first" };

  tg_trail_builder_begin_source (builder, source);
  for (guint i = 0; i < G_N_ELEMENTS (values); i++)
    {
      TgEvent event = { .time = i, .type = TG_EVENT_QUERY_CREATED, .identity = tg_text ("record") };

      if (values[i] != NULL)
        {
          event.type = TG_EVENT_ITEM_VALUE_ENTERED;
          event.flags = TG_FLAG_FILE_SEQUENCE | TG_FLAG_DERIVE_OLD_VALUE;
          event.sequence = 9 - i;
        }
      event.text[TG_COLUMN_ITEM] = tg_text ("PULSE");
      event.text[TG_COLUMN_NEW_VALUE] = tg_text (values[i]);
      tg_trail_builder_add_event (builder, &event, &(TgLocation){ 0 });
    }
  trail = tg_trail_builder_finish (builder);
  assert_listing (import_list_events (trail, "old_value,new_value"),
                  "first|second\n-|-\n-|first\n");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/store/trail/sequence-outranks-clock", test_sequence_outranks_clock);
  g_test_add_func ("/trail/ids-are-permanent", test_ids_are_permanent);
  g_test_add_func ("/trail/table-ids-are-permanent", test_table_ids_are_permanent);
  g_test_add_func ("/trail/duplicates-across-sources", test_duplicates_across_sources);
  g_test_add_func ("/trail/duplicates-in-a-long-trail", test_duplicates_in_a_long_trail);
  g_test_add_func ("/trail/ties-keep-source-order", test_ties_keep_source_order);
  g_test_add_func ("/trail/replay", test_replay);
  g_test_add_func ("/trail/replay-after-an-earlier-delivery",
                   test_replay_after_an_earlier_delivery);
  g_test_add_func ("/trail/replay-across-a-deleted-form", test_replay_across_a_deleted_form);
  return g_test_run ();
}
