/* Messages in English. tests/language has them in German. */
#include "core/tg-message.h"
#include "support/tg-test.h"

#define ASSERT_AS_PRINTF(...)                                                                      \
  G_STMT_START                                                                                     \
  {                                                                                                \
    g_autoptr (TgMessage) message = tg_message_new (__VA_ARGS__);                                  \
    g_autofree char *printed = g_strdup_printf (__VA_ARGS__);                                      \
                                                                                                   \
    g_assert_cmpstr (tg_message_get_english (message), ==, printed);                               \
  }                                                                                                \
  G_STMT_END

static void
assert_says (TgMessage *taken, const char *expected)
{
  g_autoptr (TgMessage) message = taken;

  g_assert_cmpstr (tg_message_get_text (message), ==, expected);
}

/* The log keeps what printf would have written. */
static void
test_conversions (void)
{
  const char unended[] = { 'a', 'b', 'c' };
  g_autofree char *long_text = g_strnfill (5000, 'x');

  ASSERT_AS_PRINTF ("100%% plain");
  ASSERT_AS_PRINTF ("%s|%.2s|%.*s|%5s|%-5s|", "50%s", "abc", 3, unended, "a", "b");
  ASSERT_AS_PRINTF ("%d %u %02d:%+d %x %04X %c", G_MININT, G_MAXUINT, 5, 6, 255U, 171U, 'q');
  ASSERT_AS_PRINTF ("%lu %ld %zu %" G_GINT64_FORMAT, G_MAXULONG, G_MINLONG, G_MAXSIZE, G_MININT64);
  ASSERT_AS_PRINTF ("%.2f %.1f %g %g %.*f %e %f", 0.125, -0.25, 1e-7, 30.0, 3, 2.0, 1.5, 1e300);
  ASSERT_AS_PRINTF ("%*d|%*d|", 4, 1, -4, 2);
  ASSERT_AS_PRINTF ("%3$s %1$d %2$.1f %3$s", 1, 2.5, "c");
  ASSERT_AS_PRINTF ("%s and %s", long_text, long_text);
}

static TgMessage *
new_nested (guint n)
{
  g_autofree char *inner = tg_phrase_new (NN_ ("%s row", "%s rows", n), TG_COUNT (n));
  TgPhrase room;
  const char *const items[] = { "a", inner, tg_phrase_init_day (&room, 19723) };
  g_autoptr (TgMessage) list = tg_message_new_list ("; ", items, G_N_ELEMENTS (items));

  return tg_message_new ("%s: %s (%.1f, %d)", TG_WORDS ("100%"), tg_message_as_phrase (list), 0.5,
                         -3);
}

static void
test_phrases (void)
{
  assert_says (new_nested (0), "100%: a; 0 rows; 2024-01-01 (0.5, -3)");
  assert_says (new_nested (1), "100%: a; 1 row; 2024-01-01 (0.5, -3)");
  assert_says (new_nested (1113), "100%: a; 1,113 rows; 2024-01-01 (0.5, -3)");
  assert_says (tg_message_new_list (", ", NULL, 0), "");
}

static void
test_imported_text (void)
{
  g_autofree char *like_a_mark = g_strnfill (TG_PHRASE_MARK_BYTES - 1, '\xff');

  like_a_mark[1] = 'a';
  g_assert_false (tg_is_phrase (like_a_mark));
  g_assert_true (tg_is_phrase (TG_COUNT (1)));
  assert_says (tg_message_new ("“%s”", "\xff\x07%n"), "“\uFFFD\x07%n”");
}

static TgMessage *
look_up (TgReference reference, gconstpointer values)
{
  return tg_message_new_text (((const char *const *) values)[reference.row]);
}

static void
test_references (void)
{
  static const char *const open[] = { "Placebo", "Active" }, *const masked[] = { "•", "•" };
  g_autoptr (TgMessage) message = tg_message_new (
      "%s to %s", tg_phrase_init_reference (&(TgPhrase){ 0 }, (TgReference){ .row = 0 }),
      tg_phrase_init_reference (&(TgPhrase){ 0 }, (TgReference){ .row = 1 }));
  g_autoptr (TgMessage) copy = tg_message_copy (message);

  g_assert_cmpstr (tg_message_get_resolved_text (message, look_up, open), ==, "Placebo to Active");
  g_assert_cmpstr (tg_message_get_resolved_text (copy, look_up, masked), ==, "• to •");
  assert_says (tg_message_new_resolved (message, look_up, masked), "• to •");
}

static void
test_saving (void)
{
  g_autoptr (TgMessage) message = new_nested (2);
  g_autoptr (TgMessage) other = new_nested (3);
  gsize size;
  const char *data = tg_message_get_data (message, &size);
  g_autoptr (TgMessage) read = tg_message_new_from_data (data, size);

  g_assert_true (tg_message_equal (read, message));
  g_assert_false (tg_message_equal (other, message));
  g_assert_cmpstr (tg_message_get_text (read), ==, tg_message_get_text (message));
  for (gsize cut = 0; cut < size; cut++)
    g_assert_null (tg_message_new_from_data (data, cut));
}

/* Whatever one damaged byte leaves readable is still text. */
static void
test_damage (void)
{
  g_autoptr (TgMessage) message = new_nested (2);
  gsize size;
  const char *data = tg_message_get_data (message, &size);
  guint n_refused = 0;

  for (gsize at = 0; at < size; at++)
    for (guint byte = 0; byte < 256; byte++)
      {
        g_autofree guint8 *damaged = g_memdup2 (data, size);
        g_autoptr (TgMessage) read = NULL;

        damaged[at] = (guint8) byte;
        read = tg_message_new_from_data (damaged, size);
        n_refused += read == NULL;
        g_assert_true (read == NULL || g_utf8_validate (tg_message_get_text (read), -1, NULL));
      }
  g_assert_cmpuint (n_refused, >, 0);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/message/conversions", test_conversions);
  g_test_add_func ("/message/phrases", test_phrases);
  g_test_add_func ("/message/imported-text", test_imported_text);
  g_test_add_func ("/message/references", test_references);
  g_test_add_func ("/message/saving", test_saving);
  g_test_add_func ("/message/damage", test_damage);
  return g_test_run ();
}
