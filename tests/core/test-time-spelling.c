/* Times as languages and programs write them, and the zones that they state. */
#include "core/tg-time-parse.h"
#include "core/tg-zone-names.h"
#include "support/tg-test.h"

static void
assert_reads (const char *text, const char *given, const char *expected, gboolean has_zone)
{
  const TgZone *zone = given != NULL ? tg_zone_lookup (given, NULL) : NULL;
  g_autofree char *printed = NULL;
  TgParsedTime parsed;

  g_test_message ("%s", text);
  g_assert_cmpint (tg_time_parse_near (tg_text (text), TG_DATE_ORDER_UNKNOWN, zone, &parsed), ==,
                   TG_TIME_READ);
  printed = tg_time_to_string (parsed.time);
  g_assert_cmpstr (printed, ==, expected);
  g_assert_cmpint (parsed.has_zone, ==, has_zone);
}

static void
test_languages (void)
{
  static const char *const texts[] = {
    "2024年7月13日 15:00:00",
    "2024年7月13日(土) 午後3時",
    "2024年7月13日星期六 下午3:00",
    "令和6年7月13日 15時00分00秒",
    "民國113年7月13日 下午 03:00:00",
    "２０２４／０７／１３　１５：００",
    "2024. 7. 13. 오후 3:00:00",
    "2024년 7월 13일 토요일 오후 3시 0분",
    "15:00 13 thg 7, 2024",
    "13 ก.ค. 2567 15:00",
    "١٣\u200f/٠٧\u200f/٢٠٢٤ ٣:٠٠ م",
    "Samstag, 13. Juli 2024 um 15:00 Uhr",
    "samedi 13 juillet 2024 à 15h00",
    "13 de julio de 2024, 3:00\u202fp.\u00a0m.",
    "13 lipca 2024 15:00",
    "13 июля 2024 г., 15:00",
    "13 ΙΟΥΛΙΟΥ 2024 3:00 μ.μ.",
    "13.7.2024 klo 15.00",
    "2024. július 13., szombat du. 3:00",
    "July 13th, 2024 at 3 PM",
    "Jul 13 2024  3:00:00:000PM",
    "13-JUL-24 03.00.00.000000000 PM",
    "2024-07-13-15.00.00.000000",
    "Sat Jul 13 15:00:00 2024",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    assert_reads (texts[i], NULL, "2024-07-13T15:00:00Z", FALSE);
  assert_reads ("2024/7/13 上午 12:30", NULL, "2024-07-13T00:30:00Z", FALSE);
  assert_reads ("2024/7/13 凌晨1:30", NULL, "2024-07-13T01:30:00Z", FALSE);
  assert_reads ("13 juillet 2024 à 12:30", NULL, "2024-07-13T12:30:00Z", FALSE);
  assert_reads ("13MRZ24:15:00:00", NULL, "2024-03-13T15:00:00Z", FALSE);
  assert_reads ("mar 16-07-2024", NULL, "2024-07-16T00:00:00Z", FALSE);
  assert_reads ("mar. 13 août 2024", NULL, "2024-08-13T00:00:00Z", FALSE);
  assert_reads ("13 Jul 2024 15:00:00:120", NULL, "2024-07-13T15:00:00.120Z", FALSE);
}

static void
test_shared_month_names (void)
{
  TgParsedTime parsed;

  g_assert_cmpint (tg_time_parse (tg_text ("13 listopada 2024"), 0, &parsed), ==,
                   TG_TIME_UNREADABLE);
  assert_reads ("13 listopada 2024", "Europe/Warsaw", "2024-11-13T00:00:00Z", FALSE);
  assert_reads ("13 listopada 2024", "Europe/Zagreb", "2024-10-13T00:00:00Z", FALSE);
}

static void
test_no_dates (void)
{
  static const char *const texts[] = { "15-UNK-2024",  "15-UK-2024",           "15 NA 2024",
                                       "13 jui 2024",  "13 Mai Juni 2024",     "2024年7月",
                                       "113年7月13日", "2024/7/13 上午 15:00", "5 mg 20" };
  TgParsedTime parsed;

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    g_assert_cmpint (tg_time_parse (tg_text (texts[i]), 0, &parsed), ==, TG_TIME_UNREADABLE);
}

static void
test_zones_in_times (void)
{
  static const char *const texts[] = {
    "2024-07-01 10:00:00 GMT +2",
    "2024-07-01 05:00:00 UTC\u221203:00",
    "2024-07-01 10:00:00 +0200 CEST",
    "2024-07-01T10:00+02:00[Europe/Berlin]",
    "2024-07-01T08:00Z[UTC]",
    "2024-07-01 03:00 America/Lima",
    "2024-07-01 10:00 W. Europe Standard Time",
    "2024-07-01 01:00 Pacific Standard Time",
    "2024-07-01 09:00 British Summer Time",
    "2024-07-01 18:00 AEST",
    "2024-07-01 04:00 (UTC-05:00) Eastern Time (US & Canada)",
    "1. Juli 2024 um 10:00:00 Mitteleuropäische Sommerzeit",
    "2024年7月1日 中国标准时间 16:00:00",
    "Mon Jul 01 2024 10:00:00 GMT+0200 (Central European Summer Time)",
    "Mon Jul 01 10:00:00 CEST 2024",
    "Mon Jul 01 10:00:00 2024 +0200",
    "01-JUL-24 10.00.00.000000 AM EUROPE/BERLIN",
    "01-JUL-24 01.00.00.000000 AM US/PACIFIC PDT",
    "/Date(1719820800000+0200)/",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    assert_reads (texts[i], NULL, "2024-07-01T08:00:00Z", TRUE);
}

static void
test_shared_zone_names (void)
{
  static const char *const cases[][3] = {
    { "2024-01-15 10:00 PST", "America/Los_Angeles", "2024-01-15T18:00:00Z" },
    { "2024-01-15 10:00 PST", "Asia/Manila", "2024-01-15T02:00:00Z" },
    { "2024-07-15 10:00 IST", "Asia/Kolkata", "2024-07-15T04:30:00Z" },
    { "2024-07-15 10:00 IST", "Europe/Dublin", "2024-07-15T09:00:00Z" },
    { "2024-07-15 10:00 ET", "America/Toronto", "2024-07-15T14:00:00Z" },
    { "2024-11-03 01:30 CDT", "America/Chicago", "2024-11-03T06:30:00Z" },
    { "2024-11-03 01:30 CST", "America/Chicago", "2024-11-03T07:30:00Z" },
  };
  TgParsedTime parsed;

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      assert_reads (cases[i][0], cases[i][1], cases[i][2], TRUE);
      g_assert_cmpint (tg_time_parse_near (tg_text (cases[i][0]), 0,
                                           tg_zone_lookup ("Europe/Berlin", NULL), &parsed),
                       ==, TG_TIME_UNREADABLE);
      g_assert_cmpstr (parsed.unknown_zone, ==, strrchr (cases[i][0], ' ') + 1);
    }
  assert_reads ("2024-07-15 10:00 Mountain Standard Time", "America/Phoenix",
                "2024-07-15T17:00:00Z", TRUE);
}

static void
test_zone_names (void)
{
  static const struct
  {
    const char *name;
    int winter_minutes, summer_minutes;
  } cases[] = {
    { "europe/berlin", 60, 120 },
    { "GMT Standard Time", 0, 60 },
    { "Central European Time", 60, 120 },
    { "Eastern Time (US & Canada)", -300, -240 },
    { "(UTC+01:00) Amsterdam, Berlin, Bern, Rome", 60, 120 },
    { "(GMT) Greenwich Mean Time : Dublin, Edinburgh", 0, 60 },
    { "(GMT-04:00) Eastern Daylight Time (America/New_York)", -300, -240 },
    { "(UTC+05:30) Mumbai", 330, 330 },
    { "UTC+5:30", 330, 330 },
    { "Etc/GMT+5", -300, -300 },
    { "SGT", 480, 480 },
  };
  static const char *const unknown[] = { "PST",
                                         "PT",
                                         "Berlin",
                                         "North",
                                         "(GMT-05:00) Somewhere",
                                         "Eastern Time (Australia)",
                                         "(UTC+09:00) Europe/Berlin" };
  const TgTime winter = tg_day_from_date ((TgDate){ 2024, 1, 15 }) * G_TIME_SPAN_DAY;
  const TgTime summer = winter + 180 * G_TIME_SPAN_DAY;

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const TgZone *zone = tg_zone_lookup (cases[i].name, NULL);

      g_test_message ("%s", cases[i].name);
      g_assert_nonnull (zone);
      g_assert_cmpint (tg_zone_to_local (zone, winter) - winter, ==,
                       cases[i].winter_minutes * G_TIME_SPAN_MINUTE);
      g_assert_cmpint (tg_zone_to_local (zone, summer) - summer, ==,
                       cases[i].summer_minutes * G_TIME_SPAN_MINUTE);
    }
  for (gsize i = 0; i < G_N_ELEMENTS (unknown); i++)
    g_assert_null (tg_zone_lookup (unknown[i], NULL));
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/time-spelling/languages", test_languages);
  g_test_add_func ("/time-spelling/shared-month-names", test_shared_month_names);
  g_test_add_func ("/time-spelling/no-dates", test_no_dates);
  g_test_add_func ("/time-spelling/zones-in-times", test_zones_in_times);
  g_test_add_func ("/time-spelling/shared-zone-names", test_shared_zone_names);
  g_test_add_func ("/time-spelling/zone-names", test_zone_names);
  return g_test_run ();
}
