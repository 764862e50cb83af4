#include "core/tg-error.h"
#include "core/tg-time-parse.h"
#include "support/tg-test.h"

static void
assert_reads (const char *text, TgDateOrder order, const char *expected, gboolean has_zone)
{
  g_autofree char *printed = NULL;
  TgParsedTime parsed;

  g_test_message ("%s", text);
  g_assert_cmpint (tg_time_parse (tg_text (text), order, &parsed), ==, TG_TIME_READ);
  printed = tg_time_to_string (parsed.time);
  g_assert_cmpstr (printed, ==, expected);
  g_assert_cmpint (parsed.has_zone, ==, has_zone);
}

static TgTime
utc (const char *text)
{
  TgTime time = 0;

  g_assert_true (tg_time_parse_bound (text, FALSE, &time, NULL));
  return time;
}

static void
test_calendar_agrees_with_glib (void)
{
  const TgDay first = tg_day_from_date ((TgDate){ 1600, 1, 1 });
  GDate date;

  g_date_clear (&date, 1);
  g_date_set_dmy (&date, 1, G_DATE_JANUARY, 1600);
  for (TgDay day = first; g_date_get_year (&date) < 2401; day++, g_date_add_days (&date, 1))
    {
      const TgDate ours = tg_day_to_date (day);

      g_assert_cmpint (ours.year, ==, g_date_get_year (&date));
      g_assert_cmpint (ours.month, ==, g_date_get_month (&date));
      g_assert_cmpint (ours.day, ==, g_date_get_day (&date));
      g_assert_cmpint (tg_day_from_date (ours), ==, day);
      g_assert_cmpint (tg_day_get_weekday (day) + 1, ==, g_date_get_weekday (&date));
    }
  g_assert_cmpint (tg_day_from_date ((TgDate){ 1970, 1, 1 }), ==, 0);
}

static void
test_spellings (void)
{
  static const char *const zoneless[] = {
    "2024-03-25T14:05:09",    "2024-03-25 14:05:09",  "2024/3/25 14:05:09",
    "20240325T140509",        "20240325140509",       "20240325T14:05:09",
    "2024-03-25-T14:05:09",   "25MAR2024:14:05:09",   "25MAR24:14:05:09",
    "25 Mar 2024 14:05:09",   "25-Mar-2024 14:05:09", "March 25, 2024 2:05:09 PM",
    "3/25/2024 2:05:09 pm",   "25.03.2024 14.05.09",  "03/25/24, 14:05:09",
    " 2024-Mar-25 14:05:09 ", "45376.586909722",      "3/25/2024, 2:05:09\u202fPM",
  };
  static const char *const zoned[] = {
    "2024-03-25T14:05:09Z",
    "2024-03-25T9:05:09-05:00",
    "2024-03-25 19:35:09 +0530",
    "2024-03-25 15:05:09+01",
    "2024-03-25 14:05:09 UTC",
    "2024-03-25 16:05:09 (GMT+2)",
    "Mon, 25 Mar 2024 14:05:09 GMT",
    "1711375509",
    "1711375509000",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (zoneless); i++)
    assert_reads (zoneless[i], TG_DATE_ORDER_UNKNOWN, "2024-03-25T14:05:09Z", FALSE);
  for (gsize i = 0; i < G_N_ELEMENTS (zoned); i++)
    assert_reads (zoned[i], TG_DATE_ORDER_UNKNOWN, "2024-03-25T14:05:09Z", TRUE);

  assert_reads ("2020-01-01T12:18:48.865Z", 0, "2020-01-01T12:18:48.865Z", TRUE);
  assert_reads ("1959-12-31T23:59:59.1234567", 0, "1959-12-31T23:59:59.123456Z", FALSE);
  assert_reads ("1/13/2024 12:30 AM", 0, "2024-01-13T00:30:00Z", FALSE);
  assert_reads ("1/13/2024 12:30 PM", 0, "2024-01-13T12:30:00Z", FALSE);
  assert_reads ("2024-02-29T24:00:00", 0, "2024-03-01T00:00:00Z", FALSE);
}

static void
test_unreadable (void)
{
  static const char *const texts[] = {
    "",
    "12",
    "2024",
    "2024-03",
    "NA",
    "2023-02-29",
    "2024-13-01",
    "13/13/2024",
    "01 NNN 2008",
    "2024-03-25T25:00",
    "2024-03-25T10:61",
    "2024-03-25 10:00 IST",
    "2024-03-25 13:00 PM",
    "2024-03-25-05:00",
    "2024-03-25T10:00:00Zx",
    "2024-03-25T10:0",
    "25 Mar 202",
    "Mar 2024 x",
  };
  TgParsedTime parsed;

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    {
      g_test_message ("%s", texts[i]);
      g_assert_cmpint (tg_time_parse (tg_text (texts[i]), 0, &parsed), ==, TG_TIME_UNREADABLE);
    }
  g_assert_cmpint (tg_time_parse (tg_text ("Mar 2024"), 0, &parsed), ==, TG_TIME_UNREADABLE);
}

static void
test_date_order (void)
{
  TgParsedTime parsed;

  g_assert_cmpint (tg_time_parse (tg_text ("01/02/2024"), 0, &parsed), ==, TG_TIME_AMBIGUOUS);
  assert_reads ("01/02/2024", TG_DATE_ORDER_DMY, "2024-02-01T00:00:00Z", FALSE);
  assert_reads ("01/02/2024", TG_DATE_ORDER_MDY, "2024-01-02T00:00:00Z", FALSE);
  assert_reads ("02/02/2024", TG_DATE_ORDER_UNKNOWN, "2024-02-02T00:00:00Z", FALSE);

  g_assert_cmpint (tg_time_parse (tg_text ("31/01/2024"), TG_DATE_ORDER_MDY, &parsed), ==,
                   TG_TIME_UNREADABLE);
  g_assert_cmpint (parsed.proves, ==, TG_DATE_ORDER_DMY);
}

static void
test_bounds (void)
{
  g_autoptr (GError) error = NULL;
  TgTime end = 0;

  g_assert_true (tg_time_parse_bound ("2024-03-25", TRUE, &end, NULL));
  g_assert_cmpint (end, ==, utc ("2024-03-26") - 1);
  g_assert_false (tg_time_parse_bound ("01/02/2024", TRUE, &end, &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_INVALID);
}

static void
assert_wall_time (const char *name, const char *local, const char *expected,
                  TgWallTime expected_kind)
{
  const TgZone *zone = tg_zone_lookup (name, NULL);
  TgWallTime kind;

  g_assert_nonnull (zone);
  g_assert_cmpint (tg_zone_to_utc (zone, utc (local), &kind), ==, utc (expected));
  g_assert_cmpint (kind, ==, expected_kind);
}

static void
test_zones (void)
{
  g_autoptr (GString) text = g_string_new (NULL);

  assert_wall_time ("Europe/Berlin", "2024-03-31 01:59", "2024-03-31 00:59", TG_WALL_TIME_UNIQUE);
  assert_wall_time ("Europe/Berlin", "2024-03-31 02:30", "2024-03-31 01:30", TG_WALL_TIME_SKIPPED);
  assert_wall_time ("Europe/Berlin", "2024-03-31 03:00", "2024-03-31 01:00", TG_WALL_TIME_UNIQUE);
  assert_wall_time ("Europe/Berlin", "2024-10-27 02:30", "2024-10-27 00:30", TG_WALL_TIME_REPEATED);
  assert_wall_time ("Europe/Berlin", "2024-10-27 03:00", "2024-10-27 02:00", TG_WALL_TIME_UNIQUE);
  assert_wall_time ("UTC+2", "2024-06-01 12:00", "2024-06-01 10:00", TG_WALL_TIME_UNIQUE);
  assert_wall_time ("-03:30", "2024-06-01 12:00", "2024-06-01 15:30", TG_WALL_TIME_UNIQUE);

  tg_time_append_local (text, utc ("2024-01-01 02:00"), tg_zone_lookup ("America/St_Johns", NULL));
  g_assert_cmpstr (text->str, ==, "2023-12-31T22:30:00-03:30");

  g_assert_null (tg_zone_lookup ("Europe/Berlim", NULL));
  g_assert_null (tg_zone_lookup ("/etc/localtime", NULL));
  g_assert_null (tg_zone_lookup ("CET+1", NULL));
  g_assert_null (tg_zone_lookup ("", NULL));
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/time/calendar", test_calendar_agrees_with_glib);
  g_test_add_func ("/time/spellings", test_spellings);
  g_test_add_func ("/time/unreadable", test_unreadable);
  g_test_add_func ("/time/date-order", test_date_order);
  g_test_add_func ("/time/bounds", test_bounds);
  g_test_add_func ("/time/zones", test_zones);
  return g_test_run ();
}
