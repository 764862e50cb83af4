/* Dataset-JSON, and tables of plain objects. Fixtures are written with ' for ". */
#include "import/container-support.h"

#define COLUMNS "'columns':[{'name':'A','label':'First','dataType':'string'},{'name':'B'}]"
#define METADATA(records) "{'datasetJSONVersion':'1.1.0','name':'LB','records':" records "," COLUMNS

static GBytes *
to_json (const char *text)
{
  return g_bytes_new_take (g_strdelimit (g_strdup (text), "'", '"'), strlen (text));
}

static TgTrail *
read_json (const char *text)
{
  g_autoptr (GBytes) bytes = to_json (text);
  g_autoptr (GError) error = NULL;
  TgTrail *trail = import_try_read ("lb.txt", NULL, bytes, NULL, &error);

  g_assert_no_error (error);
  return trail;
}

static void
assert_json_refused (const char *text, TgError code, const char *words)
{
  g_autoptr (GBytes) bytes = to_json (text);

  assert_refused (bytes, code, words);
}

static void
test_same_table (void)
{
  static const char *const forms[] = {
    METADATA ("2") ",'rows':[['',1.50],[null,1E400]]}",
    METADATA ("2") "}\r\n['',1.50]\r\n\r\n[null,1E400]",
    "[" METADATA ("2") "},['',1.50],[null,1E400]]",
    METADATA ("2") ",'rows':[]}\n['',1.50]\n[null,1E400]\n",
    "\xEF\xBB\xBF{'rows':[['',1.50],[null,1E400]]," COLUMNS ",'datasetJSONVersion':'1.1'}",
    "{'referenceData':{'itemGroupData':{'IG.LB':{'records':2,'name':'LB',"
    "'items':[{'name':'A'},{'name':'B'}],'itemData':[['',1.50],[null,1E400]]}}}}",
    " [{'A':'','B':1.50},\n{'B':1E400}]",
    "[{'A':'','B':1.50}]\n[]\n[{'A':null,'\\u0042':1E400}]",
    "{'B':1.50,'A':''}\n{'B':1E400}\n",
    "{'page':1,'items':[{'A':'','B':1.50},{'B':1E400}]}",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (forms); i++)
    {
      g_autoptr (TgTrail) trail = read_json (forms[i]);

      assert_listing (import_list_rows (trail, "LB", "A,B"), "|1.50\n-|1E400\n");
    }
}

static void
test_values (void)
{
  g_autoptr (TgTrail) trail = read_json (
      "[{'A':'\\u00e9\\ud83d\\ude00\\n\\/\\\\\\u0000\\ud83d','B':true,'C':{'x': [1, '\\n']}}]");

  assert_listing (import_list_rows (trail, "lb", "A,B,C"),
                  "é😀\n/\\\\u0000\\ud83d|true|{\"x\": [1, \"\\n\"]}\n");
}

static void
test_sas_dates (void)
{
  g_autoptr (TgTrail) trail =
      read_json ("{'creationDateTime':'2024-03-01T10:00:00',"
                 "'clinicalData':{'itemGroupData':{'IG':{'records':1,'name':'AD','items':["
                 "{'name':'A','displayFormat':'DATE9.'},{'name':'B','displayFormat':'E8601DT19.'},"
                 "{'name':'C','displayFormat':'8.2'}],'itemData':[[23436,2024906400,1.0]]}}}}");

  g_assert_cmpstr (tg_source_get_property (tg_trail_get_source (trail, 0), "created"), ==,
                   "2024-03-01T10:00:00");
  assert_listing (import_list_rows (trail, "AD", "A,B,C"), "2024-03-01|2024-03-01T10:00:00|1.0\n");
}

static void
test_events (void)
{
  g_autoptr (GBytes) bytes =
      import_encode ("[\n{\"timestamp\":\"2024-03-01T10:00:00Z\",\"user\":\"é\",\"old_value\":null,"
                     "\"new_value\":\"\"},\n\n {\"timestamp\":\"2024-03-02T10:00:00Z\"}]",
                     "UTF-16");
  g_autoptr (TgTrail) trail = import_try_read ("log", NULL, bytes, NULL, NULL);

  assert_listing (import_list_events (trail, "user,old_value,new_value"), "é|-|\n-|-|-\n");
  g_assert_cmpuint (tg_trail_get_location (trail, 1).line, ==, 4);
  assert_listing (import_quote (trail, 1, bytes), "{\"timestamp\":\"2024-03-02T10:00:00Z\"}");
}

static void
test_rejections (void)
{
  static const char *const forms[] = {
    METADATA ("4") ",'rows':[['a',1],['a'],['a',1,2],{'A':1,'B':2}]}",
    "[{'A':'a','B':1},{'A':1,'A':2},7,['a',1]]",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (forms); i++)
    {
      g_autoptr (TgTrail) trail = read_json (forms[i]);

      assert_listing (import_list_rows (trail, "LB", "A,B"), "a|1\n");
      g_assert_cmpuint (tg_trail_get_source (trail, 0)->rejected, ==, 3);
    }
}

static void
test_damage (void)
{
  static const char *const cases[][2] = {
    { METADATA ("2") "}\n['a',1]\n", "declares 2 records, but holds 1" },
    { METADATA ("0") ",'rows':[['a',1]]}", "declares 0 records, but holds 1" },
    { METADATA ("1") ",'rows':[['a',1]]}\n['b',2]", "Text follows" },
    { METADATA ("1") ",'rows':[['a',1]],'rows':[['b',2]]}", "given twice" },
    { METADATA ("1") ",'rows':[['a',1]", "cut short" },
    { "{'datasetJSONVersion':'1.1','columns':[{}]}", "no name" },
    { "[{'A':1},\n{'A':2}", "line 2 (byte 17): The file is cut short" },
    { "[{'A':1},{'A':NaN}]", "not a JSON value" },
    { "[{'A':1},{'A':007}]", "not a JSON value" },
    { "[{'A':1},]", "not a JSON value" },
    { "[{'A':1}{'A':1}]", "lacks a comma" },
    { "[{'A':1},{'A':'c:\\x'}]", "stray" },
    { "[{'A':1}] x", "Text follows" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    assert_json_refused (cases[i][0], TG_ERROR_MALFORMED, cases[i][1]);
}

static void
test_limits (void)
{
  g_autofree char *deep = dup_repeated ("[{'A':1,'B':", "[", TG_MAX_NESTING_DEPTH, "");
  g_autofree char *long_text =
      dup_repeated ("[{'A':1,'B':'", "12345678", TG_MAX_CELL_BYTES / 8, "9'}]");
  g_autofree char *long_array =
      dup_repeated ("[{'A':1},{'B':[", "1234567,", TG_MAX_CELL_BYTES / 8, "1]}]");
  g_autofree char *long_record =
      dup_repeated ("[{'A':1", "                ", TG_MAX_LINE_BYTES / 16, "}]");
  g_autoptr (GString) wide = g_string_new ("[{'A':1}");

  for (guint i = 0; i < TG_MAX_TABLE_COLUMNS; i++)
    g_string_append_printf (wide, ",{'%u':1}", i);
  assert_json_refused (deep, TG_ERROR_LIMIT, "nested");
  assert_json_refused (long_text, TG_ERROR_LIMIT, "value is far longer");
  assert_json_refused (long_array, TG_ERROR_LIMIT, "value is far longer");
  assert_json_refused (long_record, TG_ERROR_LIMIT, "record is far longer");
  assert_json_refused (g_string_append_c (wide, ']')->str, TG_ERROR_LIMIT, "32767 columns");
}

static void
test_documents (void)
{
  static const TgImportOptions no_options;
  static const char *const documents[] = {
    "{'name':'study','version':1}",
    "[1,2,3]",
    "[]",
    "[{'a':{'b':1},'c':[]}]",
    "{'properties':{'datasetJSONVersion':{'type':'string'}}}",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (documents); i++)
    {
      g_autoptr (GBytes) bytes = to_json (documents[i]);

      g_assert_null (tg_reader_for_input (
          &(TgInput){ .path = "a.json", .bytes = bytes, .options = &no_options }));
    }
}

static void
check_sample (JsonObject *sample, const char *path)
{
  JsonObject *facts = json_object_get_object_member (sample, "facts");
  JsonObject *spot =
      json_array_get_object_element (json_object_get_array_member (facts, "spot"), 0);
  g_autoptr (GBytes) bytes = import_load_sample (path);
  g_autoptr (TgTrail) trail = import_try_read (path, NULL, bytes, NULL, NULL);
  g_autoptr (GHashTable) subjects = g_hash_table_new (g_str_hash, g_str_equal);
  const TgDataset *dataset =
      tg_trail_find_dataset (trail, json_object_get_string_member (facts, "name"));
  const int column =
      tg_dataset_find_column (dataset, json_object_get_string_member (spot, "variable"));

  g_assert_cmpint (tg_dataset_get_n_rows (dataset), ==, json_object_get_int_member (facts, "rows"));
  g_assert_cmpint (tg_dataset_get_n_columns (dataset), ==,
                   json_object_get_int_member (facts, "columns"));
  g_assert_cmpstr (
      tg_dataset_get_cell (dataset, (guint) json_object_get_int_member (spot, "row") - 1, column),
      ==, json_object_get_string_member (spot, "value"));
  for (guint row = 0; row < tg_dataset_get_n_rows (dataset); row++)
    g_hash_table_add (subjects, (char *) tg_dataset_get_cell (
                                    dataset, row, tg_dataset_find_column (dataset, "USUBJID")));
  g_assert_cmpint (g_hash_table_size (subjects), ==,
                   json_object_get_int_member (facts, "distinct_subjects"));
}

static void
test_facts (void)
{
  import_check_samples ("dataset-json/", check_sample);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/json/same-table", test_same_table);
  g_test_add_func ("/import/json/values", test_values);
  g_test_add_func ("/import/json/sas-dates", test_sas_dates);
  g_test_add_func ("/import/json/events", test_events);
  g_test_add_func ("/import/json/rejections", test_rejections);
  g_test_add_func ("/import/json/damage", test_damage);
  g_test_add_func ("/import/json/limits", test_limits);
  g_test_add_func ("/import/json/documents", test_documents);
  g_test_add_func ("/import/json/facts", test_facts);
  return g_test_run ();
}
