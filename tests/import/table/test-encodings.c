/* Labels as browsers read them, stray bytes, and the ids of text that was once decoded otherwise.
 */
#include "import/import-support.h"
#include "import/tg-decode.h"
#include "import/tg-encoding.h"

#define HEADER "timestamp,user,item,new_value\n"
#define ROW "2024-03-01T10:00Z,ann,note,"

static TgTrail *
read_as (const char *text, const char *encoding)
{
  g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));
  g_autoptr (GError) error = NULL;
  TgTrail *trail = import_try_read ("audit.csv", NULL, bytes,
                                    &(TgImportOptions){ .encoding = (char *) encoding }, &error);

  g_assert_no_error (error);
  return trail;
}

static void
test_labels (void)
{
  static const char *const cases[][3] = {
    { "latin1", "\x93x\x94 \x80\x81", "“x” €\xC2\x81" },
    { "ISO_8859-9:1989", "\x80\xFD", "€ı" },
    { "x-sjis", "~\\\x87\x40", "~\\①" },
    { "ks_c_5601-1987", "\xB5\xCE\x81\x41", "두갂" },
    { "GB2312", "\x81\x40\x80", "丂€" },
    { "csBig5", "\xA3\xE1\x88\x40", "€㇀" },
    { "EUC-JP", "\xAD\xA1", "①" },
    { "csISO2022JP", "\033$B\x46\x2C\033(B", "頭" },
    { "tis-620", "\x80\xA1", "€ก" },
    { "x-mac-ukrainian", "\x80", "А" },
    { "x-cp1255", "\xE0", "א" },
    { "logical", "\xE0", "א" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GString) text = g_string_new (NULL);

      g_assert_true (tg_encoding_append (text, tg_text (cases[i][1]), cases[i][0], NULL));
      g_assert_cmpstr (text->str, ==, cases[i][2]);
    }
  g_assert_false (tg_encoding_is_known ("klingon"));
}

static void
test_override (void)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static ("\xE4\xE0", 2);

  for (gboolean yields = FALSE; yields <= TRUE; yields++)
    {
      const TgImportOptions options = { .encoding = (char *) "cp1251", .encoding_yields = yields };
      g_autoptr (GBytes) text = tg_decode_text (
          &(TgInput){ .path = "a.xml", .bytes = bytes, .options = &options }, "latin1", NULL, NULL);

      g_assert_cmpmem (g_bytes_get_data (text, NULL), g_bytes_get_size (text), yields ? "äà" : "да",
                       4);
    }
  assert_listing (tg_decode_settings ("plan.ini", bytes, "cp1251", NULL), "да");
  g_assert_null (tg_decode_settings ("plan.ini", bytes, NULL, NULL));
}

static void
test_strays (void)
{
  static const char text[] = HEADER ROW "Malmö\n" ROW "caf\xE9\n" ROW "頭\xE7\x97\n" ROW "頭痛\n";
  g_autoptr (TgTrail) trail = read_as (text, NULL);
  g_autoptr (TgTrail) told = read_as (text, "utf-8");
  g_autoptr (TgTrail) garbled = read_as (text, "windows-1252");
  g_autofree char *notes = import_list_notes (trail);
  g_autofree char *warning = import_list_notes (garbled);

  assert_listing (import_list_events (trail, "new_value"), "Malmö\ncafé\n頭�\n頭痛\n");
  assert_listing (import_list_events (told, "new_value"), "Malmö\ncafé\n頭�\n頭痛\n");
  g_assert_nonnull (strstr (notes, "line 3 is not UTF-8"));
  g_assert_nonnull (strstr (notes, "line 4 is not UTF-8"));
  g_assert_nonnull (strstr (warning, "most of it is UTF-8"));
}

static void
test_first_spelling (void)
{
  g_autoptr (TgTrail) trail = read_as (HEADER ROW "10~20 \x93\xAA\n", "shift_jis");
  g_autoptr (TgTrail) as_released = read_as (HEADER ROW "10‾20 頭\n", NULL);
  g_autofree char *id = import_list_events (as_released, "id");

  assert_listing (import_list_events (trail, "new_value"), "10~20 頭\n");
  assert_listing (import_list_events (trail, "id"), id);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/encodings/labels", test_labels);
  g_test_add_func ("/import/encodings/override", test_override);
  g_test_add_func ("/import/encodings/strays", test_strays);
  g_test_add_func ("/import/encodings/first-spelling", test_first_spelling);
  return g_test_run ();
}
