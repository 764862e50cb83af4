#include "core/tg-column.h"
#include "core/tg-digest.h"
#include "core/tg-event-type.h"
#include "support/tg-test.h"

static void
test_natural_order (void)
{
  static const char *const sorted[] = { "",   "-3",  "001",    "1",      "9.25",    "9.5",
                                        "10", "1-2", "Site 2", "site 2", "site 10", "é" };

  for (gsize i = 0; i < G_N_ELEMENTS (sorted); i++)
    for (gsize j = 0; j < G_N_ELEMENTS (sorted); j++)
      g_assert_cmpint (CLAMP (tg_text_compare_natural (sorted[i], sorted[j]), -1, 1), ==,
                       (i > j) - (i < j));
}

static void
test_printable (void)
{
  g_autoptr (GString) out = g_string_new (NULL);

  tg_text_append_printable (out, "é\033[2J\n\xc2\x9b\xe2\x80\xa8\xff");
  g_assert_cmpstr (out->str, ==, "é␛[2J␊<U+009B><U+2028>�");
}

static void
test_trim_and_count (void)
{
  g_autofree char *count = tg_text_format_count (1234567);
  g_autofree char *small = tg_text_format_count (999);

  g_assert_true (tg_text_equal (tg_text_trim (tg_text ("\u00a0 a b\t\u00a0")), tg_text ("a b")));
  g_assert_cmpstr (count, ==, "1,234,567");
  g_assert_cmpstr (small, ==, "999");
}

static void
test_digest (void)
{
  g_autofree char *ours = tg_digest_hex_of ("trail", 5);
  g_autofree char *glib = g_compute_checksum_for_string (G_CHECKSUM_SHA256, "trail", -1);

  g_assert_cmpstr (ours, ==, glib);
}

static void
test_names (void)
{
  TgEventType type = TG_EVENT_OTHER;
  gboolean listed[TG_N_COLUMNS] = { FALSE };

  g_assert_true (tg_event_type_parse ("Item value-modified", &type));
  g_assert_cmpint (type, ==, TG_EVENT_ITEM_VALUE_MODIFIED);
  g_assert_false (tg_event_type_parse ("modified", &type));

  for (guint position = 0; position < TG_N_COLUMNS; position++)
    {
      const TgColumn column = tg_column_in_listing_order (position);
      TgColumn parsed = TG_N_COLUMNS;

      g_assert_false (listed[column]);
      listed[column] = TRUE;
      g_assert_true (tg_column_parse (tg_column_get_name (column), &parsed));
      g_assert_cmpint (parsed, ==, column);
    }
}

static void
test_contains (void)
{
  for (gsize length = 5; length < 70; length++)
    for (gsize at = 0; at + 5 <= length; at++)
      {
        g_autofree char *text = g_strnfill (length, 'a');

        g_assert_false (tg_text_contains ((TgText){ text, length }, "abcda"));
        text[at + 1] = 'b';
        text[at + 2] = 'c';
        text[at + 3] = 'd';
        g_assert_true (tg_text_contains ((TgText){ text, length }, "abcda"));
        g_assert_false (tg_text_contains ((TgText){ text, at + 4 }, "abcda"));
      }
  g_assert_false (tg_text_contains (tg_text (NULL), "a"));
}

/* A slice is judged by its length, whatever follows it. */
static void
test_slices (void)
{
  const TgText form = { "Form start", 4 };
  g_autofree char *copy = tg_text_dup (form);
  g_autofree char *empty = tg_text_dup (tg_text (NULL));

  g_assert_true (tg_text_has_prefix (form, "Form"));
  g_assert_false (tg_text_has_prefix (form, "form"));
  g_assert_true (tg_text_has_prefix_caseless (form, "fO"));
  g_assert_false (tg_text_has_prefix_caseless (form, "form s"));
  g_assert_false (tg_text_has_prefix (tg_text (NULL), "F"));
  g_assert_true (tg_text_equal_caseless (form, tg_text ("FORM")));
  g_assert_false (tg_text_equal_caseless (form, tg_text ("FOR")));
  g_assert_cmpstr (copy, ==, "Form");
  g_assert_cmpstr (empty, ==, "");
  g_assert_null (tg_text_dup_unless_empty (tg_text ("")));
}

static void
test_magic (void)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static ("..ustar", 6);
  g_autoptr (GBytes) empty = g_bytes_new (NULL, 0);

  g_assert_true (tg_bytes_have_magic (bytes, 2, "usta"));
  g_assert_false (tg_bytes_have_magic (bytes, 2, "ustar"));
  g_assert_false (tg_bytes_have_magic (bytes, 0, "usta"));
  g_assert_false (tg_bytes_have_magic (empty, 257, "ustar"));
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/text/natural-order", test_natural_order);
  g_test_add_func ("/text/printable", test_printable);
  g_test_add_func ("/text/trim-and-count", test_trim_and_count);
  g_test_add_func ("/text/digest", test_digest);
  g_test_add_func ("/text/names", test_names);
  g_test_add_func ("/text/contains", test_contains);
  g_test_add_func ("/text/slices", test_slices);
  g_test_add_func ("/text/magic", test_magic);
  return g_test_run ();
}
