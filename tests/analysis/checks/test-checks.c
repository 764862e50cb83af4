/* Runs the checks' cases, which are the self-test's: data/selftest/checks. */
#include "analysis/checks/tg-signal-findings.h"
#include "selftest/tg-selftest.h"
#include "support/tg-test.h"

static TgSelftest *tried;

static void
test_check (gconstpointer check)
{
  g_autoptr (GHashTable) kinds = g_hash_table_new (g_str_hash, g_str_equal);

  if (tried == NULL)
    tried = tg_selftest_run_part (TG_SELFTEST_CHECKS, NULL);
  g_assert_true (tried->compares_wording);
  for (guint i = 0; i < tried->results[TG_SELFTEST_CHECKS]->len; i++)
    {
      const TgSelftestResult *result = tried->results[TG_SELFTEST_CHECKS]->pdata[i];

      if (!g_str_equal (result->subject, ((const TgCheck *) check)->id))
        continue;
      g_hash_table_add (kinds, result->name);
      if (!result->passed)
        {
          g_test_message ("%s:\n%s\nExpected %s\nIt gave %s", result->name, result->given,
                          result->expected, result->actual);
          g_test_fail ();
        }

      /* A check that cannot judge says why. */
      g_assert_cmpstr (result->actual, !=, "Not assessable");
    }
  g_assert_true (g_hash_table_contains (kinds, "fires"));
  g_assert_true (g_hash_table_contains (
      kinds, tg_check_get_pattern_test (check) != NULL ? "lacks" : "threshold"));
  g_assert_true (g_hash_table_contains (kinds, "quiet"));
}

TG_TEST_SUITE (argc, argv)
{
  int status;

  tg_test_init (&argc, &argv);
  g_assert_cmpuint (tg_checks_count_rules (), ==, 61);
  for (guint i = 0; i < tg_checks_get_count (); i++)
    {
      g_autofree char *path = g_strconcat ("/checks/", tg_checks_get (i)->id, NULL);

      g_test_add_data_func (path, tg_checks_get (i), test_check);
    }
  status = g_test_run ();
  g_clear_pointer (&tried, tg_selftest_free);
  return status;
}
