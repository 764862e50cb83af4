/* HL7's examples, against the facts that were counted from them independently. */
#include "import/import-support.h"

static const char *
get_only (JsonObject *spot, const char *name)
{
  JsonArray *values = json_object_get_array_member (spot, name);

  g_assert_cmpuint (json_array_get_length (values), <=, 1);
  return json_array_get_length (values) == 1 ? json_array_get_string_element (values, 0) : NULL;
}

static void
check_spot (const TgTrail *trail, JsonObject *spot)
{
  const char *patient = get_only (spot, "patients");
  g_auto (GStrv) parts = g_strsplit (patient != NULL ? patient : "", "/_history", 2);
  JsonArray *agents = json_object_get_array_member (spot, "agents");
  TgParsedTime time;

  tg_time_parse (tg_text (json_object_get_string_member (spot, "recorded")), TG_DATE_ORDER_UNKNOWN,
                 &time);
  g_assert_cmpint (tg_trail_get_events (trail)->times[0], ==, time.time);
  g_assert_cmpstr (tg_trail_get_text (trail, 0, TG_COLUMN_USER), ==, get_only (spot, "requestors"));
  g_assert_cmpstr (tg_trail_get_text (trail, 0, TG_COLUMN_SUBJECT), ==, parts[0]);
  assert_listing (tg_trail_dup_detail (trail, 0, "id"), json_object_get_string_member (spot, "id"));
  assert_listing (tg_trail_dup_detail (trail, 0, "action"),
                  json_object_get_string_member (spot, "action"));
  for (guint i = 0; i < json_array_get_length (agents); i++)
    tg_assert_contains (tg_trail_get_text (trail, 0, TG_COLUMN_DETAILS),
                        json_array_get_string_element (agents, i));
}

static void
check_sample (JsonObject *sample, const char *path)
{
  JsonObject *facts = json_object_get_object_member (sample, "facts");
  JsonObject *spot =
      json_array_get_object_element (json_object_get_array_member (facts, "spot"), 0);
  g_autoptr (GBytes) bytes = import_load_sample (path);
  g_autoptr (GError) error = NULL;
  g_autoptr (TgTrail) trail = import_try_read (path, NULL, bytes, NULL, &error);
  g_autofree char *quoted = NULL;

  g_assert_no_error (error);
  g_assert_cmpstr (tg_trail_get_source (trail, 0)->format, ==,
                   json_object_get_string_member (sample, "format"));
  g_assert_cmpint (tg_trail_get_n_rows (trail), ==, json_object_get_int_member (facts, "rows"));
  assert_listing (import_list_notes (trail), "");
  check_spot (trail, spot);
  quoted = import_quote (trail, 0, bytes);
  tg_assert_contains (quoted, json_object_get_string_member (spot, "recorded"));
}

static void
test_facts (void)
{
  import_check_samples ("fhir/", check_sample);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/fhir/samples/facts", test_facts);
  return g_test_run ();
}
