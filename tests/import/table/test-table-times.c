/* The zones, orders and split columns of a table's times. */
#include "import/container-support.h"

static TgTrail *
try_read (const char *csv, TgImportOptions options, GError **error)
{
  g_autoptr (GBytes) bytes = g_bytes_new (csv, strlen (csv));

  return import_try_read ("audit.csv", NULL, bytes, &options, error);
}

static void
assert_times (const char *csv, TgImportOptions options, const char *expected, const char *note)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TgTrail) trail = try_read (csv, options, &error);

  g_test_message ("%s", csv);
  g_assert_no_error (error);
  assert_listing (import_list_events (trail, "timestamp"), expected);
  if (note != NULL)
    assert_noted (trail, note);
}

static void
test_zone_in_header (void)
{
  static const char *const cases[][2] = {
    { "Timestamp (PST)", "2024-07-01T17:00:00Z\n" },
    { "timestamp_pst", "2024-07-01T17:00:00Z\n" },
    { "Timestamp (CET)", "2024-07-01T08:00:00Z\n" },
    { "Timestamp UTC+5:30", "2024-07-01T04:30:00Z\n" },
    { "Timestamp [Asia/Tokyo]", "2024-07-01T01:00:00Z\n" },
    { "Timestamp (Eastern Time)", "2024-07-01T14:00:00Z\n" },
    { "Timestamp (local time)", "2024-07-01T17:00:00Z\n" },
  };
  const TgImportOptions options = { .timezone = (char *) "America/Los_Angeles" };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *csv = g_strconcat (cases[i][0], ",user,item\n2024-07-01 10:00,a,I\n", NULL);

      assert_times (csv, options, cases[i][1], NULL);
    }
  assert_times ("Timestamp (IST),user,item\n2024-07-01 10:00,a,I\n", options, "-\n", "“IST”");
}

static void
test_zone_in_column (void)
{
  const TgImportOptions options = { .timezone = (char *) "Europe/London" };
  g_autoptr (TgMapping) mapping = tg_mapping_parse (
      "[table]\ntimezone = Tokyo Standard Time\n[columns]\ntimestamp = timestamp\n", "", NULL);
  static const char mixed[] = "timestamp,tz,user\n2024-07-01 10:00,Mars,a\n2024-07-01 10:00,BST,a\n"
                              "2024-07-01 11:00,,a\n2024-07-01 10:00 CST,America/Chicago,a\n";

  assert_times (mixed, options,
                "2024-07-01T09:00:00Z\n2024-07-01T10:00:00Z\n2024-07-01T16:00:00Z\n-\n", "“Mars”");
  assert_times ("timestamp,tz,user\n2024-07-01 10:00,Mars,a\n2024-07-01 10:00,CEST,a\n",
                (TgImportOptions){ .mapping = mapping },
                "2024-07-01T01:00:00Z\n2024-07-01T08:00:00Z\n", "mapping's zone");
  assert_times ("timestamp,tz,user\n2024-10-27 02:30,CET,a\n2024-10-27 02:30,CEST,a\n", options,
                "2024-10-27T00:30:00Z\n2024-10-27T01:30:00Z\n", NULL);
  assert_times ("timestamp,utc offset,user\n2024-07-01 10:00,5.5,a\n", options,
                "2024-07-01T04:30:00Z\n", NULL);
  assert_times ("timestamp_utc,tz,user\n2024-07-01 10:00,JST,a\n", options,
                "2024-07-01T10:00:00Z\n", NULL);
}

static void
test_two_digit_years (void)
{
  static const char csv[] =
      "timestamp,user\n24/03/15 10:00,a\n24/04/02 10:00,a\n24/04/45 10:00,a\n";
  g_autoptr (GError) error = NULL;

  g_assert_null (try_read (csv, (TgImportOptions){ 0 }, &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_NEEDS_DATE_ORDER);
  tg_assert_contains (error->message, "ymd");
  assert_times (csv, (TgImportOptions){ .date_order = TG_DATE_ORDER_YMD },
                "2024-03-15T10:00:00Z\n2024-04-02T10:00:00Z\n-\n", NULL);
  assert_times (csv, (TgImportOptions){ .was_accepted = TRUE },
                "2002-04-24T10:00:00Z\n2015-03-24T10:00:00Z\n2045-04-24T10:00:00Z\n",
                "Nothing proves");
  assert_times ("timestamp,user\n03/04/24,a\n03/25/24,a\n", (TgImportOptions){ 0 },
                "2024-03-04T00:00:00Z\n2024-03-25T00:00:00Z\n", "month first");
  assert_times ("timestamp,user\n03.04.2024,a\n",
                (TgImportOptions){ .date_order = TG_DATE_ORDER_DMY }, "2024-04-03T00:00:00Z\n",
                NULL);
}

static void
test_date_and_clock (void)
{
  assert_times ("date,time,user,item\n45352,0.4375,a,I\n2024-03-01,0.75,a,I\n"
                "2024-03-02,1899-12-30 09:15:00,a,I\n",
                (TgImportOptions){ 0 },
                "2024-03-01T10:30:00Z\n2024-03-01T18:00:00Z\n2024-03-02T09:15:00Z\n", NULL);
  assert_times ("date,time,user,item\n2024-03-01,0.30,a,I\n2024-03-01,9.15,a,I\n",
                (TgImportOptions){ 0 }, "2024-03-01T00:30:00Z\n2024-03-01T09:15:00Z\n", NULL);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/table-times/zone-in-header", test_zone_in_header);
  g_test_add_func ("/import/table-times/zone-in-column", test_zone_in_column);
  g_test_add_func ("/import/table-times/two-digit-years", test_two_digit_years);
  g_test_add_func ("/import/table-times/date-and-clock", test_date_and_clock);
  return g_test_run ();
}
