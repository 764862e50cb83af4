/* Which values change as a whole, and by how much. */
#include "analysis/compare/tg-value-diff.h"
#include "support/tg-test.h"

static void
test_amounts (void)
{
  static const struct
  {
    const char *before, *after, *data_type;
    gboolean is_whole;
    const char *amount;
  } cases[] = {
    { "120", "140", NULL, TRUE, "+20" },
    { "98.7", "103", "float", TRUE, "+4.3" },
    { "0.3", "0.1", NULL, TRUE, "−0.2" },
    { "-2", "1,5", NULL, TRUE, "+3.5" },
    { "130", "130.0", NULL, TRUE, "±0.0" },
    { "2024-03-01", "2024-02-28", NULL, TRUE, "−2 days" },
    { "01 JAN 1980", "02 Jan 1980", NULL, TRUE, "+1 day" },
    { "01/02/2024", "13/02/2024", NULL, TRUE, "+12 days" },
    { "20190305", "20190307", "Date (jj.mm.aaaa)", TRUE, "+2 days" },

    /* No amount is better than a wrong one. */
    { "1,200", "1,300", NULL, TRUE, "" },
    { "00004003", "00004004", NULL, TRUE, "" },
    { "20190305", "20190307", NULL, TRUE, "" },
    { "1356", "1400", "Time (hh:mm)", TRUE, "" },
    { "2024-03", "2024-04-02", NULL, TRUE, "" },
    { "01/02/2024", "03/02/2024", NULL, FALSE, "" },
    { "45000", "2024-03-01", NULL, FALSE, "" },
    { "<5", "7", NULL, FALSE, "" },
    { "Mild", "Severe", NULL, FALSE, "" },
    { "[blinded]", "[blinded]", NULL, FALSE, "" },
    { NULL, "7", NULL, FALSE, "" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const TgValueDiff diff =
          tg_value_diff ((TgComparedValue){ .text = cases[i].before },
                         (TgComparedValue){ .text = cases[i].after }, cases[i].data_type);

      g_test_message ("to %s", cases[i].after);
      g_assert_cmpstr (diff.amount, ==, cases[i].amount);
      g_assert_cmpint (diff.is_whole, ==, cases[i].is_whole);
    }
}

static void
test_units_and_codes (void)
{
  const TgComparedValue kilograms = { "70", NULL, "kg" }, more = { "72", NULL, "kg" };
  const TgComparedValue pounds = { "154", NULL, "lb" };
  const TgComparedValue mild = { "1", "Mild", NULL }, severe = { "3", "Severe", NULL };
  TgValueDiff diff = tg_value_diff (kilograms, more, NULL);

  g_assert_cmpstr (diff.amount, ==, "+2 kg");
  diff = tg_value_diff (kilograms, pounds, NULL);
  g_assert_cmpstr (diff.amount, ==, "");
  diff = tg_value_diff (mild, severe, NULL);
  g_assert_cmpstr (diff.amount, ==, "");
  g_assert_true (diff.is_whole);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/compare/values/amounts", test_amounts);
  g_test_add_func ("/compare/values/units-and-codes", test_units_and_codes);
  return g_test_run ();
}
