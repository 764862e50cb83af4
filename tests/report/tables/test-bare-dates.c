/* An event whose source gives only a date keeps that date, whatever the zones. */
#include "import/import-support.h"
#include "report/tables/tg-event-tables.h"
#include "study/tg-study.h"

#define TRAIL                                                                                      \
  "timestamp,site,subject,form,item,type,new_value\n"                                              \
  "2024-03-01,A,1,VS,HR,ITEM_VALUE_ENTERED,60\n"                                                   \
  "2024-03-05 00:30,A,1,VS,BP,ITEM_VALUE_ENTERED,120\n"

static void
assert_days (const char *given_zone, const char *site_zone, int day_of_timed_event)
{
  const TgImportOptions options = { .timezone = (char *) given_zone };
  g_autoptr (GBytes) bytes = g_bytes_new_static (TRAIL, strlen (TRAIL));
  g_autoptr (TgTrail) read = import_try_read ("trail.csv", NULL, bytes, &options, NULL);
  g_autoptr (GHashTable) zones = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (TgPlan) plan = tg_plan_parse (NULL, "plan.ini", NULL);
  g_autoptr (GString) label = g_string_new (NULL);

  if (site_zone != NULL)
    g_hash_table_insert (zones, (gpointer) "A", (gpointer) tg_zone_lookup (site_zone, NULL));

  g_autoptr (TgTrail) trail = tg_trail_new_with_zones (read, zones);
  g_autoptr (TgStudy) study = tg_study_new (trail, plan);

  g_assert_cmpint (tg_study_get_day (study, 0), ==, tg_day_from_date ((TgDate){ 2024, 3, 1 }));
  g_assert_cmpint (tg_study_get_day (study, 1), ==,
                   tg_day_from_date ((TgDate){ 2024, 3, day_of_timed_event }));
  for (gboolean site_time = FALSE; site_time <= TRUE; site_time++)
    {
      tg_event_append_label (trail, 0, TG_COLUMN_TIMESTAMP, site_time,
                             g_string_truncate (label, 0));
      g_assert_cmpstr (label->str, ==, "2024-03-01");
    }
}

static void
test_any_zones (void)
{
  assert_days (NULL, NULL, 5);
  assert_days (NULL, "America/New_York", 5);
  assert_days ("Europe/Berlin", NULL, 4);
  assert_days ("Europe/Berlin", "Europe/Berlin", 5);
  assert_days ("Europe/Berlin", "America/New_York", 4);
  assert_days ("Pacific/Auckland", NULL, 4);
  assert_days ("America/Los_Angeles", "Asia/Tokyo", 5);
}

static void
test_zone_in_the_row (void)
{
  static const char *const zones[] = { "Europe/Berlin",    "Asia/Kolkata",     "Pacific/Auckland",
                                       "America/New_York", "Pacific/Honolulu", "UTC" };

  for (gsize i = 0; i < G_N_ELEMENTS (zones); i++)
    {
      g_autofree char *text =
          g_strdup_printf ("timestamp,timezone,site,subject,form,item,type,new_value\n"
                           "2024-03-01,%s,A,1,VS,HR,ITEM_VALUE_ENTERED,60\n",
                           zones[i]);
      g_autoptr (TgTrail) trail = import_read_text ("trail.csv", text);
      g_autoptr (TgPlan) plan = tg_plan_parse (NULL, "plan.ini", NULL);
      g_autoptr (TgStudy) study = tg_study_new (trail, plan);

      g_assert_cmpint (tg_study_get_day (study, 0), ==, tg_day_from_date ((TgDate){ 2024, 3, 1 }));
      g_assert_cmpint (tg_trail_get_events (trail)->times[0] % G_TIME_SPAN_DAY == 0, ==,
                       g_str_equal (zones[i], "UTC"));
    }
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/bare-dates/any-zones", test_any_zones);
  g_test_add_func ("/bare-dates/zone-in-the-row", test_zone_in_the_row);
  return g_test_run ();
}
