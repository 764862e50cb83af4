/* The scanner's tree and the writer, with json-glib as the second opinion. */
#include "core/tg-json-writer.h"
#include "core/tg-json.h"
#include "support/tg-test.h"

static void
test_agrees_with_json_glib (void)
{
  static const char *const texts[] = {
    "{}",
    "{ \"b\" : [1, -2, 0.1, 3.0, 1.5e300, true, false, null, [], {}], \"a\": {\"\": \"\"} }",
    "{\"n\\\"\\u00e9\":\"\\ud83d\\ude00 \\/ \\\\ \\b\\f\\n\\r\\t \\u0001\\u007f\\u0085 日本\"}",
    "{\"twice\":1,\"other\":9223372036854775807,\"twice\":2}",
  };
  /* Typed by hand. json-glib took this before its version 1.10. */
  const char *lax = "{\"typed\":\"two\nlines\tand \\q\"}";
  g_autoptr (JsonNode) typed = tg_json_parse_object (lax, strlen (lax));

  g_assert_cmpstr (json_object_get_string_member (json_node_get_object (typed), "typed"), ==,
                   "two\nlines\tand q");
  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    {
      g_autoptr (JsonNode) ours = tg_json_parse_object (texts[i], strlen (texts[i]));
      g_autoptr (JsonNode) theirs = json_from_string (texts[i], NULL);
      g_autofree char *written = tg_json_node_to_line (ours);
      g_autofree char *expected = json_to_string (theirs, FALSE);

      g_assert_true (json_node_is_immutable (ours));
      g_assert_cmpstr (written, ==, expected);
    }
}

static void
test_refuses (void)
{
  static const char *const texts[] = {
    "",          "[]",          "{} ",        "{}{}",          "{'a':1}",      "{\"a\":1,}",
    "{\"a\":\"", "{\"a\":\"\\", "{\"a\":01}", "{\"a\":/**/1}", "{\"\xff\":1}",
  };
  g_autofree char *brackets = g_strnfill (100000, '[');
  g_autofree char *deep = g_strconcat ("{\"a\":", brackets, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    g_assert_null (tg_json_parse_object (texts[i], strlen (texts[i])));
  g_assert_null (tg_json_parse_object (deep, strlen (deep)));
}

static void
test_broken_escapes_stay (void)
{
  const char *text = "{\"a\":\"\\u0000 \\ud800 C:\\users\\u1\"}";
  g_autoptr (JsonObject) object = tg_json_parse_editable (text, strlen (text));

  g_assert_cmpstr (tg_json_get_string (object, "a"), ==, "\\u0000 \\ud800 C:\\users\\u1");
}

static void
test_escaping (void)
{
  g_autoptr (GString) out = g_string_new (NULL);

  tg_json_append_string (out, "a\"\\\n\x1f\x7f\xc2\x9bé", TG_JSON_CANONICAL);
  g_assert_cmpstr (out->str, ==, "\"a\\\"\\\\\\n\\u001f\\u007f\xc2\x9bé\"");
  tg_json_append_string (g_string_truncate (out, 0), "a\"\\\n\xc2\x9bé\xff", TG_JSON_PRINTABLE);
  g_assert_cmpstr (out->str, ==, "\"a\\\"\\\\\\u000a\\u009bé\\ufffd\"");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/json/agrees-with-json-glib", test_agrees_with_json_glib);
  g_test_add_func ("/json/refuses", test_refuses);
  g_test_add_func ("/json/broken-escapes-stay", test_broken_escapes_stay);
  g_test_add_func ("/json/escaping", test_escaping);
  return g_test_run ();
}
