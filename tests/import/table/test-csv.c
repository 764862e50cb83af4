/* Delimited text: its dialects, its layouts and its faults. */
#include "import/import-support.h"

#include "core/tg-error.h"

#define HEADER "timestamp,subject,item,type,old_value,new_value\n"
#define ROW "2024-03-01T10:00:00Z,001,A,ITEM_VALUE_MODIFIED,1,2\n"

static void
assert_events (const char *csv, const char *columns, const char *expected)
{
  g_autoptr (TgTrail) trail = import_read_text ("audit.csv", csv);

  assert_listing (import_list_events (trail, columns), expected);
}

static void
assert_refused (const char *csv, TgError code, const char *message)
{
  g_autoptr (GBytes) bytes = g_bytes_new (csv, strlen (csv));
  g_autoptr (GError) error = NULL;

  g_assert_null (import_try_read ("audit.csv", NULL, bytes, NULL, &error));
  g_assert_error (error, TG_ERROR, (int) code);
  tg_assert_contains (error->message, message);
}

static void
test_dialects (void)
{
  static const char *const files[] = {
    "timestamp,subject,reason\n2024-03-01,001,\"a, \"\"b\"\"\"\n",
    "Timestamp;Subject ID;Reason for Change\r\n2024-03-01;001;a, \"b\"\r\n;;\r\n",
    "timestamp\tsubject\treason\r2024-03-01\t 001 \ta, \"b\"",
    "sep=|\ntimestamp|subject|reason\n\n2024-03-01|001|a, \"b\"\n",
    ("Audit, 2024\n\ntimestamp;subject;reason\n2024-03-01;001;a, "
     "\"b\"\ntimestamp;subject;reason\n"),
    "\"timestamp\", \"subject\", \"reason\"\n\"2024-03-01\", \"001\", \"a, \"\"b\"\"\"\n",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (files); i++)
    assert_events (files[i], "timestamp,subject,reason", "2024-03-01T00:00:00Z|001|a, \"b\"\n");
  assert_events ("timestamp, old_value, new_value\n2024-03-01, , 1\n", "old_value,new_value",
                 "-|1\n");
  assert_events ("timestamp,user\n2024-03-01,a,\n2024-03-02,b,\n2024-03-03,c,\n", "user",
                 "a\nb\nc\n");
}

static void
test_encodings (void)
{
  static const char *const encodings[] = { "UTF-8", "UTF-16LE", "UTF-16BE" };
  static const char csv[] = "\xEF\xBB\xBFtimestamp,reason\n2024-03-01,\"é\n€\"\n2024-03-02,x\n";
  g_auto (TgImportOptions) options = { .encoding = g_strdup ("windows-1252") };
  g_autoptr (GBytes) legacy = import_encode (csv + 3, options.encoding);
  g_autoptr (TgTrail) named = import_try_read ("audit.csv", NULL, legacy, &options, NULL);

  for (gsize i = 0; i < 2 * G_N_ELEMENTS (encodings); i++)
    {
      g_autoptr (GBytes) bytes = import_encode (csv + 3 * (i % 2), encodings[i / 2]);
      g_autoptr (TgTrail) trail = import_try_read ("audit", NULL, bytes, NULL, NULL);

      assert_listing (import_list_events (trail, "reason"), "é\n€\nx\n");
      assert_listing (import_quote (trail, 0, bytes), "2024-03-01,\"é\n€\"");
      g_assert_cmpuint (tg_trail_get_location (trail, 1).line, ==, 4);
    }
  assert_listing (import_list_events (named, "reason"), "é\n€\nx\n");
  assert_refused ("timestamp,reason\n2024-03-01,\xB5\xCE\xC5\xEB\n", TG_ERROR_NEEDS_ENCODING,
                  "line 2");
}

static void
test_faults (void)
{
  g_autoptr (TgTrail) trail = import_read_text (
      "audit.csv", HEADER ROW "2024-03-02,001,A,OTHER,1,5,\n"
                              "2024-03-03,001\n2024-03-04,001,A,OTHER,\"1,\"x,2,3\n" ROW);

  g_assert_cmpuint (tg_trail_get_n_rows (trail), ==, 2);
  g_assert_cmpuint (tg_trail_get_source (trail, 0)->rejected, ==, 3);
  assert_refused (HEADER ROW "2024-03-02,00", TG_ERROR_MALFORMED, "line 3");
  assert_refused (HEADER ROW "2024-03-02,001,A,OTHER,1,\"2\n", TG_ERROR_MALFORMED, "line 3");
  assert_events (HEADER ROW "Total,,,,1,2\n", "subject", "001\n");
  assert_events (HEADER ROW "Total,14,,,,\n", "subject", "001\n");
  assert_refused ("\n", TG_ERROR_MALFORMED, "empty");
}

static void
test_times (void)
{
  assert_events ("timestamp,user\n01/02/2024 10:00,a\n13/02/2024 10:00,b\nsoon,c\n",
                 "timestamp,details",
                 "2024-02-01T10:00:00Z|-\n2024-02-13T10:00:00Z|-\n-|timestamp: soon\n");
  assert_events ("date,time,user,action\n2024-03-01,10:30,a,Login\n", "timestamp,type",
                 "2024-03-01T10:30:00Z|USER_LOGIN\n");
  assert_events ("timestamp,user\n2024-03-02,c\n2024-03-01,b\n2024-03-01,a\n", "user", "a\nb\nc\n");
  assert_refused ("timestamp,user\n01/02/2024,a\n", TG_ERROR_NEEDS_DATE_ORDER, "01/02/2024");
  assert_refused ("timestamp,user\n13/02/2024,a\n02/13/2024,a\n", TG_ERROR_NEEDS_DATE_ORDER,
                  "line 3");
}

static void
test_types (void)
{
  assert_events ("timestamp,item,old_value,new_value\n2024-03-01,A,1,1\n2024-03-02,A,,\n", "type",
                 "ITEM_VALUE_ENTERED\nOTHER\n");
  assert_events (HEADER
                 "2024-03-01,1,A,Update,,1\n2024-03-02,1,A,Update,1,\n2024-03-03,1,,Delete,,\n"
                 "2024-03-04,1,A,Amend,1,2\n2024-03-05,1,A,Viewed,,\n2024-03-06,,,Create,,\n",
                 "type,source_type",
                 "ITEM_VALUE_ENTERED|Update\nITEM_VALUE_DELETED|Update\nRECORD_DELETED|Delete\n"
                 "ITEM_VALUE_MODIFIED|Amend\nOTHER|Viewed\nOTHER|Create\n");
  assert_events ("timestamp,subject,item,new_value,ward\n2024-03-01,1,A, 01,B\n2024-03-02,1,A,2,\n",
                 "type,old_value,new_value,details",
                 "ITEM_VALUE_ENTERED|-| 01|ward: B\nITEM_VALUE_MODIFIED| 01|2|-\n");
}

static void
test_overlapping_export (void)
{
  g_autoptr (TgTrail) first = import_read_text ("a.csv", "timestamp,user\n2024-03-01,a\n");
  g_autoptr (GBytes) later =
      import_encode ("User;Timestamp\na;2024-03-01\na;2024-03-01\nb;2024-03-02\n", "UTF-8");
  g_autoptr (TgTrail) both = import_try_read ("b.csv", first, later, NULL, NULL);

  assert_listing (import_list_events (both, "user"), "a\na\nb\n");
}

static void
test_datasets (void)
{
  static const char *const cases[][2] = {
    { "Site ID,Country\n101,DE\n", "sites" },
    { "user,role,site\ncra,Monitor,\n", "users" },
    { "user,course,completed\ncra,EDC,2024-01-01\n", "training" },
    { "USUBJID,SITEID,COUNTRY\n1,101,DE\n", NULL },
    { "subject,date,type\n1,2024-01-01,Blood\n", NULL },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (TgTrail) trail = import_read_text ("folder/table.csv", cases[i][0]);
      const TgDataset *dataset = tg_trail_find_dataset (trail, "table");

      g_assert_cmpstr (tg_dataset_get_role (dataset), ==, cases[i][1]);
      g_assert_cmpuint (tg_dataset_get_n_rows (dataset), ==, 1);
      if (i == 0)
        assert_listing (import_list_rows (trail, "table", "site"), "101\n");
    }
}

static void
test_attachments (void)
{
  static const char *const others[] = { "", "Dear monitor,\nhere is the export, as agreed.\n",
                                        "%PDF-1.7\n", "{\"a\":1,\"b\":2}" };

  for (gsize i = 0; i < G_N_ELEMENTS (others); i++)
    {
      g_autoptr (GBytes) bytes = g_bytes_new_static (others[i], strlen (others[i]));

      g_assert_null (tg_reader_for_input (&(TgInput){ .path = "readme.txt", .bytes = bytes }));
    }
}

static void
test_plan (void)
{
  g_autoptr (TgTrail) trail =
      import_read_text ("review.ini", "\xEF\xBB\xBF[study]\r\nname = Pilot\r\n");

  g_assert_cmpstr (tg_source_get_property (tg_trail_get_source (trail, 0), "plan"), ==,
                   "[study]\r\nname = Pilot\r\n");
}

static void
test_date_with_separate_time (void)
{
  assert_events ("date,time,user,action\n"
                 "2024-03-01 00:00:00,10:30,a,Login\n"
                 "2024-03-02T00:00:00.000,10:30,a,Login\n"
                 "03MAR2024:00:00:00,10:30,a,Login\n"
                 "4 Mar 2024 12:00:00 AM,10:30,a,Login\n"
                 "2024-03-05 10:00:00,10:00,a,Login\n",
                 "timestamp",
                 "2024-03-01T10:30:00Z\n2024-03-02T10:30:00Z\n2024-03-03T10:30:00Z\n"
                 "2024-03-04T10:30:00Z\n2024-03-05T10:00:00Z\n");
}

static void
test_no_new_value_column (void)
{
  assert_events ("timestamp,subject,item,old_value,Inhalt\n2024-03-01,1,A,1,2\n", "type,details",
                 "ITEM_VALUE_MODIFIED|Inhalt: 2\n");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/csv/dialects", test_dialects);
  g_test_add_func ("/import/csv/encodings", test_encodings);
  g_test_add_func ("/import/csv/faults", test_faults);
  g_test_add_func ("/import/csv/times", test_times);
  g_test_add_func ("/import/csv/date-with-separate-time", test_date_with_separate_time);
  g_test_add_func ("/import/csv/no-new-value-column", test_no_new_value_column);
  g_test_add_func ("/import/csv/types", test_types);
  g_test_add_func ("/import/csv/overlapping-export", test_overlapping_export);
  g_test_add_func ("/import/csv/datasets", test_datasets);
  g_test_add_func ("/import/csv/attachments", test_attachments);
  g_test_add_func ("/import/csv/plan", test_plan);
  return g_test_run ();
}
