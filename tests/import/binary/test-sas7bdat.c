/* sas7bdat: a file from SAS against its facts, and small ones written by ReadStat. */
#include "import/container-support.h"

#include <readstat.h>

#define ENCODING_OFFSET 70
#define CODE_OF_UTF_8 20
#define CODE_OF_WINDOWS_1251 61
#define HEADER_BYTES 8192
#define PAGE_TYPE_OFFSET 32

static ssize_t
append (const void *data, size_t length, void *out)
{
  g_byte_array_append (out, data, (guint) length);
  return (ssize_t) length;
}

/* Two rows: one of 1 March 2024 by @user, and one whose time is the special missing value A. */
static GByteArray *
build_file (const char *time_name, const char *user, guint8 encoding)
{
  readstat_writer_t *writer = readstat_writer_init ();
  readstat_variable_t *time = readstat_add_variable (writer, time_name, READSTAT_TYPE_DOUBLE, 8);
  readstat_variable_t *who = readstat_add_variable (writer, "USER", READSTAT_TYPE_STRING, 8);
  GByteArray *out = g_byte_array_new ();

  readstat_set_data_writer (writer, append);
  readstat_writer_set_file_timestamp (writer, 1709287200);
  readstat_variable_set_format (time, "DATETIME");
  readstat_variable_set_label (who, "Changed by");
  readstat_begin_writing_sas7bdat (writer, out, 2);
  readstat_begin_row (writer);
  readstat_insert_double_value (writer, time, 2024906400.25);
  readstat_insert_string_value (writer, who, user);
  readstat_end_row (writer);
  readstat_begin_row (writer);
  readstat_insert_tagged_missing_value (writer, time, 'A');
  readstat_insert_string_value (writer, who, "001");
  readstat_end_row (writer);
  g_assert_cmpint (readstat_end_writing (writer), ==, READSTAT_OK);
  readstat_writer_free (writer);
  out->data[ENCODING_OFFSET] = encoding;
  return out;
}

static void
test_events (void)
{
  g_autoptr (GBytes) bytes =
      g_byte_array_free_to_bytes (build_file ("TIMESTAMP", "crc1", CODE_OF_UTF_8));
  g_autoptr (TgTrail) trail = import_try_read ("a", NULL, bytes, NULL, NULL);

  g_assert_cmpstr (tg_source_get_property (tg_trail_get_source (trail, 0), "created"), ==,
                   "2024-03-01T10:00:00");
  assert_listing (import_list_events (trail, "user"), "crc1\n001\n");
  assert_listing (import_quote (trail, 0, bytes),
                  "TIMESTAMP = 2024-03-01T10:00:00.25\nUSER = crc1\n");
  assert_listing (import_quote (trail, 1, bytes), "TIMESTAMP = .A\nUSER = 001\n");
}

static void
test_encodings (void)
{
  static const struct
  {
    const char *stored;
    guint8 declared;
    const char *given;
    const char *rows;
    const char *note;
  } cases[] = {
    { "café", CODE_OF_WINDOWS_1251, NULL, "café\n001\n", "" },
    { "\xE4\xE0", CODE_OF_WINDOWS_1251, NULL, "да\n001\n", "" },
    { "\xE4\xE0", CODE_OF_WINDOWS_1251, "WINDOWS-1252", "äà\n001\n", "" },
    { "\x92s", CODE_OF_UTF_8, NULL, "’s\n001\n", "Windows-1252" },
    { "ab\xE6\x97", CODE_OF_UTF_8, NULL, "ab�\n001\n", "middle of a character" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GBytes) bytes =
          g_byte_array_free_to_bytes (build_file ("X", cases[i].stored, cases[i].declared));
      const TgImportOptions options = { .encoding = (char *) cases[i].given };
      g_autoptr (TgTrail) trail = import_try_read ("lb.sas7bdat", NULL, bytes, &options, NULL);

      assert_listing (import_list_rows (trail, "lb", "USER"), cases[i].rows);
      g_assert_cmpstr (tg_dataset_get_column (tg_trail_get_dataset (trail, 0), 1)->label, ==,
                       "Changed by");
      assert_noted (trail, cases[i].note);
    }
}

static void
test_undecodable (void)
{
  g_autoptr (GBytes) bytes = g_byte_array_free_to_bytes (build_file ("X", "\x81s", CODE_OF_UTF_8));

  assert_refused (bytes, TG_ERROR_NEEDS_ENCODING, "row 1: The text of USER");
}

static void
test_deleted_rows (void)
{
  GByteArray *file = build_file ("X", "a", CODE_OF_UTF_8);
  g_autoptr (GBytes) bytes = NULL;

  file->data[HEADER_BYTES + PAGE_TYPE_OFFSET] |= 0x80;
  bytes = g_byte_array_free_to_bytes (file);
  assert_refused (bytes, TG_ERROR_UNSUPPORTED, "marked as deleted");
}

static void
check_sample (JsonObject *sample, const char *path)
{
  JsonObject *facts = json_object_get_object_member (sample, "facts");
  JsonArray *names = json_object_get_array_member (facts, "names");
  g_autoptr (GBytes) bytes = import_load_sample (path);
  g_autoptr (TgTrail) trail = import_try_read (path, NULL, bytes, NULL, NULL);
  const TgDataset *dataset = tg_trail_get_dataset (trail, 0);

  /* The facts' first row, which they give as pandas prints it. */
  const char *const first_row[] = { "a", "1.1", "2018-05-06", "2018-05-06T10:10:10",
                                    "1", "1",   "10:10:10" };

  g_assert_cmpint (tg_dataset_get_n_rows (dataset), ==, json_object_get_int_member (facts, "rows"));
  g_assert_cmpint (tg_dataset_get_n_columns (dataset), ==,
                   json_object_get_int_member (facts, "columns"));
  for (guint i = 0; i < G_N_ELEMENTS (first_row); i++)
    {
      g_assert_cmpstr (tg_dataset_get_column (dataset, i)->name, ==,
                       json_array_get_string_element (names, i));
      g_assert_cmpstr (tg_dataset_get_cell (dataset, 0, (int) i), ==, first_row[i]);
    }
}

static void
test_facts (void)
{
  import_check_samples ("sas7bdat/", check_sample);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/sas7bdat/events", test_events);
  g_test_add_func ("/import/sas7bdat/encodings", test_encodings);
  g_test_add_func ("/import/sas7bdat/undecodable", test_undecodable);
  g_test_add_func ("/import/sas7bdat/deleted-rows", test_deleted_rows);
  g_test_add_func ("/import/sas7bdat/facts", test_facts);
  return g_test_run ();
}
