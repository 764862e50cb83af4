/* Differences by characters and by words, by example and on random texts. */
#include "analysis/compare/tg-text-diff.h"
#include "support/tg-test.h"

static void
test_examples (void)
{
  static const char *const cases[][3] = {
    { "01 JAN 1980", "01 JAN 1990", "01 JAN 19[-8-]{+9+}0" },
    { "same", "same", "same" },
    { NULL, "12", "{+12+}" },
    { "12", "", "[-12-]" },
    { NULL, NULL, "" },
    { "100", "1000", "100{+0+}" },
    { "Mild headache, left", "Severe headache, both",
      "[-Mild-]{+Severe+} headache, [-left-]{+both+}" },
    { "Kraków", "Krakow", "Krak[-ó-]{+o+}w" },
    /* An accent written apart, a skin tone, a family and a flag each stay whole. */
    { "cafe\u0301", "cafe\u0300", "caf[-e\u0301-]{+e\u0300+}" },
    { "ok 👍🏻", "ok 👍🏿", "ok [-👍🏻-]{+👍🏿+}" },
    { "👩\u200d👦", "👩\u200d👧", "[-👩\u200d👦-]{+👩\u200d👧+}" },
    { "🇩🇪", "🇩🇰", "[-🇩🇪-]{+🇩🇰+}" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GString) text = g_string_new (NULL);

      tg_text_diff_append (text, cases[i][0], cases[i][1]);
      g_assert_cmpstr (text->str, ==, cases[i][2]);
    }
}

static void
test_words (void)
{
  static const char *const cases[][3] = {
    { "Mild headache, left", "Mild headaches, left", "Mild [headache]{headaches}, left" },
    { "took 2.5 mg daily", "took 2.75 mg daily", "took [2.5]{2.75} mg daily" },
    { "seen 2024-03-01 at 10:30", "seen 2024-03-07 at 10:30",
      "seen [2024-03-01]{2024-03-07} at 10:30" },
    { "pain in left knee", "ache in left hip", "[pain]{ache} in left [knee]{hip}" },
    { "red rash", "blue spot", "[red rash]{blue spot}" },
    { "軽い頭痛", "重い頭痛", "[軽]{重}い頭痛" },
  };
  static const char *const brackets[][2] = { { "", "" }, { "[", "]" }, { "{", "}" } };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GArray) pieces = tg_text_diff (cases[i][0], cases[i][1], TG_DIFF_WORDS);
      g_autoptr (GString) text = g_string_new (NULL);

      for (guint k = 0; k < pieces->len; k++)
        {
          const TgPiece *piece = &g_array_index (pieces, TgPiece, k);

          g_string_append_printf (text, "%s%.*s%s", brackets[piece->kind][0],
                                  (int) piece->text.length, piece->text.data,
                                  brackets[piece->kind][1]);
        }
      g_assert_cmpstr (text->str, ==, cases[i][2]);
    }
}

static char *
make_text (GRand *random, int most)
{
  static const char *const graphemes[] = { "a", "b", " ", "é", "e\u0301", "頭", "👍🏿" };
  GString *text = g_string_new (NULL);

  for (int n = g_rand_int_range (random, 0, most); n > 0; n--)
    g_string_append (text, graphemes[g_rand_int_range (random, 0, G_N_ELEMENTS (graphemes))]);
  return g_string_free (text, FALSE);
}

static void
test_pieces_spell_both_texts (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (5);

  for (guint round = 0; round < 2000; round++)
    {
      g_autofree char *before = make_text (random, round < 4 ? 20000 : 30);
      g_autofree char *after = make_text (random, round < 4 ? 20000 : 30);
      g_autoptr (GArray) pieces = tg_text_diff (before, after, round % 3);
      g_autoptr (GString) first = g_string_new (NULL);
      g_autoptr (GString) second = g_string_new (NULL);

      for (guint i = 0; i < pieces->len; i++)
        {
          const TgPiece *piece = &g_array_index (pieces, TgPiece, i);

          g_assert_true (g_utf8_validate_len (piece->text.data, piece->text.length, NULL));
          g_assert_false (g_unichar_ismark (g_utf8_get_char (piece->text.data)));
          g_assert_false (g_str_has_prefix (piece->text.data, "🏿"));
          if (piece->kind != TG_PIECE_ADDED)
            g_string_append_len (first, piece->text.data, (gssize) piece->text.length);
          if (piece->kind != TG_PIECE_REMOVED)
            g_string_append_len (second, piece->text.data, (gssize) piece->text.length);
        }
      g_assert_cmpstr (first->str, ==, before);
      g_assert_cmpstr (second->str, ==, after);
    }
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/compare/text/examples", test_examples);
  g_test_add_func ("/compare/text/words", test_words);
  g_test_add_func ("/compare/text/pieces-spell-both-texts", test_pieces_spell_both_texts);
  return g_test_run ();
}
