/* Real exports, against the facts that were counted from them independently. */
#include "import/odm/odm-support.h"

static gboolean
has (const TgTrail *trail, TgRow row, TgColumn column, const char *text)
{
  return g_strcmp0 (tg_trail_get_text (trail, row, column), text) == 0;
}

static gint64
count_where (const TgTrail *trail, TgColumn column, const char *text)
{
  gint64 count = 0;

  for (TgRow row = 0; row < tg_trail_get_n_rows (trail); row++)
    count += has (trail, row, column, text);
  return count;
}

/* Whether it has no audit record of its own: a note, or a signature that a change broke. */
static gboolean
is_note (const TgTrail *trail, TgRow row)
{
  return (tg_events_get_flags (tg_trail_get_events (trail), row) & TG_FLAG_DATE_ONLY) != 0
         || has (trail, row, TG_COLUMN_SOURCE_TYPE, "Failed Validation Check")
         || has (trail, row, TG_COLUMN_SOURCE_TYPE, "SignatureBroken");
}

static guint
count_untyped (const TgTrail *trail)
{
  guint count = 0;

  for (TgRow row = 0; row < tg_trail_get_n_rows (trail); row++)
    count += tg_events_get_type (tg_trail_get_events (trail), row) == TG_EVENT_OTHER;
  return count;
}

/* Signatures and discrepancy notes are left out, as the facts count audit records. */
static gint64
count_distinct (const TgTrail *trail, TgColumn column)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);

  for (TgRow row = 0; row < tg_trail_get_n_rows (trail); row++)
    if (!has (trail, row, TG_COLUMN_SOURCE_TYPE, "Signature") && !is_note (trail, row))
      {
        const char *text = tg_trail_get_text (trail, row, column);

        g_hash_table_add (seen, (gpointer) (text != NULL ? text : ""));
      }
  return g_hash_table_size (seen);
}

static gboolean
is_spot (const TgTrail *trail, TgRow row, JsonObject *spot)
{
  static const TgColumn columns[] = { TG_COLUMN_SUBJECT,   TG_COLUMN_ITEM, TG_COLUMN_OLD_VALUE,
                                      TG_COLUMN_NEW_VALUE, TG_COLUMN_USER, TG_COLUMN_REASON };
  TgParsedTime time;

  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    if (!has (trail, row, columns[i],
              json_object_get_string_member (spot, tg_column_get_name (columns[i]))))
      return FALSE;
  tg_time_parse (tg_text (json_object_get_string_member (spot, "timestamp")), TG_DATE_ORDER_UNKNOWN,
                 &time);
  return tg_trail_get_events (trail)->times[row] == time.time
         && tg_events_get_type (tg_trail_get_events (trail), row) == TG_EVENT_ITEM_VALUE_MODIFIED;
}

static void
check_spots (const TgTrail *trail, GBytes *bytes, JsonArray *spots)
{
  for (guint i = 0; i < json_array_get_length (spots); i++)
    {
      JsonObject *spot = json_array_get_object_element (spots, i);
      g_autofree char *quoted = NULL;
      TgRow row = 0;

      while (row < tg_trail_get_n_rows (trail) && !is_spot (trail, row, spot))
        row++;
      g_assert_cmpuint (row, <, tg_trail_get_n_rows (trail));
      quoted = import_quote (trail, row, bytes);
      tg_assert_contains (quoted, json_object_get_string_member (spot, "new_value"));
      tg_assert_contains (quoted, json_object_get_string_member (spot, "timestamp"));
    }
}

static void
check_vendor_counts (const TgTrail *trail, JsonObject *facts)
{
  JsonObject *types = json_object_get_object_member (facts, "event_types");
  g_autoptr (GList) names = json_object_get_members (types);
  g_autofree char *notes = import_list_notes (trail);
  gint64 n_audited = 0;

  for (TgRow row = 0; row < tg_trail_get_n_rows (trail); row++)
    n_audited += !is_note (trail, row);
  g_assert_cmpint (n_audited, ==,
                   json_object_get_int_member (facts, "audit_records")
                       + json_object_get_int_member (facts, "vendor_audit_entries"));
  g_assert_cmpint (count_distinct (trail, TG_COLUMN_SUBJECT), ==,
                   json_object_get_int_member (facts, "subject_keys"));
  for (const GList *name = names; name != NULL; name = name->next)
    g_assert_cmpint (count_where (trail, TG_COLUMN_SOURCE_TYPE, name->data), ==,
                     json_object_get_int_member (types, name->data));
  g_assert_null (strstr (notes, "is not known"));
}

static void
check_standard_counts (const TgTrail *trail, JsonObject *facts)
{
  const TgDataset *unaudited = tg_trail_find_dataset (trail, "study-values");
  gint64 n_values = unaudited != NULL ? tg_dataset_get_n_rows (unaudited) : 0;

  for (TgRow row = 0; row < tg_trail_get_n_rows (trail); row++)
    n_values += tg_event_type_is_value (tg_events_get_type (tg_trail_get_events (trail), row));
  g_assert_cmpint (n_values, ==, json_object_get_int_member (facts, "item_data"));
  g_assert_cmpint (count_where (trail, TG_COLUMN_SOURCE_TYPE, "Signature"), ==,
                   json_object_get_int_member (facts, "signatures"));
}

static TgTime
get_fact_time (JsonObject *facts, const char *name)
{
  const char *text = json_object_get_string_member (facts, name);
  TgParsedTime parsed;

  if (text == NULL)
    return TG_TIME_NONE;
  g_assert_cmpint (tg_time_parse (tg_text (text), TG_DATE_ORDER_UNKNOWN, &parsed), ==,
                   TG_TIME_READ);
  return parsed.time;
}

static void
check_period (const TgTrail *trail, JsonObject *facts)
{
  g_autofree char *notes = import_list_notes (trail);
  TgTime first = TG_TIME_NONE;
  TgTime last = TG_TIME_NONE;

  for (TgRow row = 0; row < tg_trail_get_n_rows (trail); row++)
    if (!has (trail, row, TG_COLUMN_SOURCE_TYPE, "Signature"))
      {
        last = tg_trail_get_events (trail)->times[row];
        first = first == TG_TIME_NONE ? last : first;
      }
  g_assert_cmpint (first, ==, get_fact_time (facts, "earliest_audit_timestamp"));
  g_assert_cmpint (last, ==, get_fact_time (facts, "latest_audit_timestamp"));
  g_assert_cmpint (strstr (notes, "no audit trail") != NULL, ==, first == TG_TIME_NONE);
}

static void
check_sample (JsonObject *facts, const char *path)
{
  g_autoptr (GBytes) bytes = import_load_sample (path);
  g_autoptr (GError) error = NULL;
  g_autoptr (TgTrail) trail = odm_try_read (NULL, bytes, NULL, &error);

  g_test_message ("%s", path);
  g_assert_no_error (error);
  g_assert_cmpuint (tg_trail_get_source (trail, 0)->rejected, ==, 0);
  g_assert_cmpint (count_distinct (trail, TG_COLUMN_USER), ==,
                   json_object_get_int_member (facts, "audit_user_count"));
  if (json_object_has_member (facts, "event_types"))
    check_vendor_counts (trail, facts);
  else
    check_standard_counts (trail, facts);
  g_assert_cmpfloat (count_untyped (trail), <=, 0.02 * tg_trail_get_n_rows (trail));
  check_period (trail, facts);
  check_spots (trail, bytes, json_object_get_array_member (facts, "spots"));
}

static void
test_facts (void)
{
  import_check_samples ("odm/", check_sample);
}

static void
test_openclinica_corrections (void)
{
  g_autoptr (GBytes) bytes = import_load_sample ("odm/openclinica/juno_demo_full.xml");
  g_autoptr (TgTrail) trail = bytes != NULL ? odm_try_read (NULL, bytes, NULL, NULL) : NULL;
  guint n_corrections = 0;
  guint n_explained = 0;

  if (bytes == NULL)
    return;
  for (TgRow row = 0; row < tg_trail_get_n_rows (trail); row++)
    if (tg_events_get_type (tg_trail_get_events (trail), row) == TG_EVENT_ITEM_VALUE_MODIFIED)
      {
        n_corrections++;
        n_explained += !has (trail, row, TG_COLUMN_REASON, NULL);
      }
  g_assert_cmpuint (n_corrections, ==, 7);
  g_assert_cmpuint (n_explained, ==, 5);
  g_assert_cmpint (count_where (trail, TG_COLUMN_REASON, "MRI was abnormal"), ==, 1);
  g_assert_cmpint (count_distinct (trail, TG_COLUMN_STUDY), ==, 1);
  g_assert_cmpint (count_distinct (trail, TG_COLUMN_SITE), ==, 5);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/odm/samples/facts", test_facts);
  g_test_add_func ("/import/odm/samples/openclinica-corrections", test_openclinica_corrections);
  return g_test_run ();
}
