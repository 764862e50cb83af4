/* SAS transport files: real ones against their facts, and small ones built here. */
#include "import/import-support.h"

#include "core/tg-error.h"
#include "import/binary/tg-sas-value.h"

#include <math.h>

/* 2024-03-01T10:00:00, as seconds since 1960. */
#define MARCH_FIRST "\x48\x78\xB1\x9E\xA0\0\0\0"

static void
pad (GString *file)
{
  while (file->len % 80 != 0)
    g_string_append_c (file, ' ');
}

static void
add_header (GString *file, const char *name, const char *numbers)
{
  g_string_append_printf (file, "HEADER RECORD*******%-8sHEADER RECORD!!!!!!!%-32s", name, numbers);
}

static void
add_variable (GString *file, char type, const char *name, const char *format)
{
  char descriptor[140] = { [1] = type, [5] = 8 };

  g_snprintf (descriptor + 8, 57, "%-48s%-8s", name, format);
  g_string_append_len (file, descriptor, sizeof descriptor);
}

static void
add_member (GString *file, const char *name, const char *const columns[2], const char *format)
{
  static const char rows[] = MARCH_FIRST "caf\xE9    .\0\0\0\0\0\0\0 001    ";

  add_header (file, "MEMBER", "000000000000000001600000000140");
  add_header (file, "DSCRPTR", "");
  g_string_append_printf (file, "SAS     %-152s", name);
  add_header (file, "NAMESTR", "0000000002");
  add_variable (file, 1, columns[0], format);
  add_variable (file, 2, columns[1], "");
  pad (file);
  add_header (file, "OBS", "");
  g_string_append_len (file, rows, sizeof rows - 1);
  pad (file);
}

static GBytes *
build_file (const char *time_format)
{
  GString *file = g_string_new (NULL);

  add_header (file, "LIBRARY", "");
  g_string_append_printf (file, "%-64s%-96s", "SAS     SAS     SASLIB", "01MAR24:10:00:00");
  add_member (file, "LB", (const char *const[]){ "RESULT", "NOTE" }, "");
  add_member (file, "AUDIT", (const char *const[]){ "TIMESTAM", "USER" }, time_format);
  return g_string_free_to_bytes (file);
}

static void
test_members (void)
{
  g_autoptr (GBytes) bytes = build_file ("DATETIME");
  g_autoptr (TgTrail) trail = import_try_read ("a.xpt", NULL, bytes, NULL, NULL);
  g_autofree char *notes = import_list_notes (trail);

  assert_listing (import_list_rows (trail, "LB", "RESULT,NOTE"), "2024906400|café\n-| 001\n");
  assert_listing (import_list_events (trail, "timestamp,user"),
                  "2024-03-01T10:00:00Z|café\n-|001\n");
  assert_listing (import_quote (trail, 0, bytes), "TIMESTAM = 2024-03-01T10:00:00\nUSER = café\n");
  g_assert_cmpstr (tg_source_get_property (tg_trail_get_source (trail, 0), "created"), ==,
                   "2024-03-01T10:00:00");
  tg_assert_contains (notes, "Windows-1252");
}

static void
test_time_without_format (void)
{
  g_autoptr (GBytes) bytes = build_file ("");
  g_autoptr (TgTrail) trail = import_try_read ("a.xpt", NULL, bytes, NULL, NULL);

  assert_listing (import_list_events (trail, "timestamp"), "-\n-\n");
}

static void
test_cut_anywhere (void)
{
  g_autoptr (GBytes) whole = build_file ("DATETIME");

  /* A cut at the end of a record may leave a sound file, which nothing could tell from a whole one.
   */
  for (gsize length = 41; length < g_bytes_get_size (whole); length += 10)
    {
      g_autoptr (GBytes) cut = g_bytes_new (g_bytes_get_data (whole, NULL), length);
      g_autoptr (GError) error = NULL;

      g_assert_null (import_try_read ("a.xpt", NULL, cut, NULL, &error));
      g_assert_error (error, TG_ERROR, TG_ERROR_MALFORMED);
      tg_assert_contains (error->message, "a.xpt, byte ");
    }
}

static void
test_ids_outlast_better_cells (void)
{
  g_autoptr (GBytes) bytes = build_file ("DEUDFDT");
  g_autoptr (TgTrail) trail = import_try_read ("a.xpt", NULL, bytes, NULL, NULL);
  g_autoptr (TgTrail) released =
      import_read_text ("a.csv", "TIMESTAM,USER\n2024906400,café\n, 001\n");
  g_autofree char *ids = import_list_events (released, "id");

  assert_listing (import_list_events (trail, "timestamp"), "2024-03-01T10:00:00Z\n-\n");
  assert_listing (import_list_events (trail, "id"), ids);
}

/* The two rows take 32 bytes of the last record. */
static void
test_nul_padding (void)
{
  static const struct
  {
    gsize n_blanks, n_nuls;
  } cases[] = { { 0, 48 }, { 0, 48 + 800 }, { 48, 160 }, { 48, 101 } };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GBytes) whole = build_file ("DATETIME");
      const gsize kept = g_bytes_get_size (whole) - 48 + cases[i].n_blanks;
      g_autoptr (GBytes) bytes = g_bytes_new_take (
          memcpy (g_malloc0 (kept + cases[i].n_nuls), g_bytes_get_data (whole, NULL), kept),
          kept + cases[i].n_nuls);
      g_autoptr (TgTrail) trail = import_try_read ("a.xpt", NULL, bytes, NULL, NULL);
      g_autofree char *notes = import_list_notes (trail);

      assert_listing (import_list_events (trail, "user"), "café\n001\n");
      tg_assert_contains (notes, "taken as padding");
    }
}

static void
test_values (void)
{
  static const struct
  {
    guint8 bytes[8];
    gsize length;
    const char *format;
    const char *text;
  } cases[] = {
    { { 0 }, 8, "", "0" },
    { { 0xC1, 0x18 }, 3, "BEST", "-1.5" },
    { { 0x40, 0x19, 0x99, 0x99, 0x99, 0x99, 0x99, 0x9A }, 8, "", "0.1" },
    { { 'Z' }, 8, "DATE", ".Z" },
    { { '_' }, 4, "", "._" },
    { { 0xC1, 0x10 }, 8, "YYMMDD", "1959-12-31" },
    { { 0xC1, 0x18 }, 8, "E8601DT", "1959-12-31T23:59:58.5" },
    { { 0x43, 0xE1, 0x00 }, 8, "TIME", "01:00:00" },
    { { 0x48, 0x10 }, 8, "DATE", "268435456" },
    { { 0x42, 0x24, 0x99, 0x99 }, 4, "", "36.6" },
    { { 0xC0, 0x19, 0x99 }, 3, "", "-0.1" },
    { { 0x47, 0x10, 0x00, 0x01 }, 4, "", "16777232" },
    { { 0x43, 0x4C, 0xE0 }, 8, "TOD8.", "00:20:30" },
    { { 0xC3, 0x4C, 0xE0 }, 8, "HOUR", "-00:20:30" },
    { { 0x48, 0x78, 0xB1, 0x9E, 0xA0 }, 8, "TOD", "2024-03-01T10:00:00" },
    { { 0x48, 0x78, 0xB1, 0x9E, 0xA0 }, 8, "DEUDFDT", "2024-03-01T10:00:00" },
    { { 0x48, 0x78, 0xB1, 0x9E, 0xA0 }, 8, "E8601DZ", "2024-03-01T10:00:00Z" },
    { { 0x41, 0x10 }, 8, "NENGO", "1960-01-02" },
    { { 0x41, 0x10 }, 8, "weekv", "1960-01-02" },
    { { 0x41, 0x10 }, 8, "DAYS", "1" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      TgRowBuffer row;
      TgText cell;

      tg_row_buffer_init (&row);
      tg_sas_set_ibm (&row, 0, cases[i].bytes, cases[i].length,
                      tg_sas_type_for_format (cases[i].format));
      cell = *tg_row_buffer_get_cells (&row, 0, 1);
      g_assert_cmpstr (cell.data, ==, cases[i].text);
      tg_row_buffer_clear (&row);
    }
}

/* The facts give dates and times as SAS's own numbers. */
static double
to_sas_number (const char *cell)
{
  g_autofree char *on_day_zero = g_strconcat ("1960-01-01T", cell, NULL);
  const gboolean is_date = strlen (cell) == 10 && cell[4] == '-';
  TgParsedTime parsed;

  if (!is_date && strchr (cell, ':') == NULL)
    return g_ascii_strtod (cell, NULL);
  tg_time_parse (tg_text (cell[2] == ':' ? on_day_zero : cell), TG_DATE_ORDER_UNKNOWN, &parsed);
  return (double) (parsed.time + 3653 * G_TIME_SPAN_DAY)
         / (double) (is_date ? G_TIME_SPAN_DAY : G_TIME_SPAN_SECOND);
}

/* A fact is the stored number, which is ours cut to some whole number of bytes. */
static void
assert_stored_alike (double ours, double stored)
{
  gboolean is_alike = ours == stored;
  int exponent = 0;

  frexp (ours, &exponent);
  for (int bits = 16; bits < 56; bits += 8)
    {
      const int last = 4 * (int) ceil (exponent / 4.0) - bits;

      is_alike |= ldexp (trunc (ldexp (ours, -last)), last) == stored;
    }
  g_assert_true (is_alike);
}

static void
check_spot (const TgDataset *dataset, JsonObject *spot)
{
  const int column =
      tg_dataset_find_column (dataset, json_object_get_string_member (spot, "variable"));
  const char *cell =
      tg_dataset_get_cell (dataset, (guint) json_object_get_int_member (spot, "row") - 1, column);
  JsonNode *value = json_object_get_member (spot, "value");

  if (json_node_get_value_type (value) == G_TYPE_STRING)
    g_assert_cmpstr (cell != NULL ? cell : ".", ==, json_node_get_string (value));
  else
    assert_stored_alike (to_sas_number (cell), json_node_get_double (value));
}

static void
check_member (const TgDataset *dataset, JsonObject *member)
{
  JsonArray *names = json_object_get_array_member (member, "names");
  JsonArray *spots = json_object_get_array_member (member, "spot");

  g_assert_cmpstr (tg_dataset_get_name (dataset), ==,
                   json_object_get_string_member (member, "name"));
  g_assert_cmpint (tg_dataset_get_n_rows (dataset), ==,
                   json_object_get_int_member (member, "rows"));
  g_assert_cmpuint (tg_dataset_get_n_columns (dataset), ==, json_array_get_length (names));
  for (guint i = 0; i < json_array_get_length (names); i++)
    g_assert_cmpstr (tg_dataset_get_column (dataset, i)->name, ==,
                     json_array_get_string_element (names, i));
  for (guint i = 0; i < json_array_get_length (spots); i++)
    check_spot (dataset, json_array_get_object_element (spots, i));
}

static void
check_sample (JsonObject *facts, const char *path)
{
  JsonArray *members =
      json_object_get_array_member (json_object_get_object_member (facts, "facts"), "members");
  g_autoptr (GBytes) bytes = import_load_sample (path);
  g_autoptr (GError) error = NULL;
  g_autoptr (TgTrail) trail = import_try_read (path, NULL, bytes, NULL, &error);

  g_assert_no_error (error);
  g_assert_cmpuint (tg_trail_get_n_datasets (trail), ==, json_array_get_length (members));
  for (guint i = 0; i < json_array_get_length (members); i++)
    check_member (tg_trail_get_dataset (trail, i), json_array_get_object_element (members, i));
}

static void
test_facts (void)
{
  import_check_samples ("xpt/", check_sample);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/xpt/members", test_members);
  g_test_add_func ("/import/xpt/time-without-format", test_time_without_format);
  g_test_add_func ("/import/xpt/cut-anywhere", test_cut_anywhere);
  g_test_add_func ("/import/xpt/values", test_values);
  g_test_add_func ("/import/xpt/facts", test_facts);
  g_test_add_func ("/import/xpt/ids-outlast-better-cells", test_ids_outlast_better_cells);
  g_test_add_func ("/import/xpt/nul-padding", test_nul_padding);
  return g_test_run ();
}
