/* The checks' cases, whose lines are those of tg-scenario.h. An answer is a number of findings,
 * "clear", "not-assessable" or "off", and a remark is words that the check must say. */
#include "selftest/tg-scenario.h"
#include "selftest/tg-selftest-private.h"

static char *
describe_outcome (guint n_findings, TgCheckStatus status)
{
  if (n_findings == 0)
    return g_strdup (tg_check_status_get_label (status));
  return g_strdup_printf (ngettext ("%u finding", "%u findings", n_findings), n_findings);
}

static char *
describe_answer (const char *answer)
{
  for (TgCheckStatus status = TG_CHECK_CLEAR; status <= TG_CHECK_OFF; status++)
    if (g_str_equal (answer, tg_check_status_get_name (status)))
      return describe_outcome (0, status);
  return describe_outcome ((guint) g_ascii_strtoull (answer, NULL, 10), TG_CHECK_FINDINGS);
}

static char *
describe_findings (const TgResults *results, const TgCheckResult *result)
{
  GString *said = g_string_new (tg_message_get_text (result->why));

  for (guint i = 0; i < results->findings->len; i++)
    {
      const TgFinding *finding = results->findings->pdata[i];

      if (finding->check == result->check)
        g_string_append_printf (g_string_append (said, said->len > 0 ? "\n" : ""),
                                _ ("%s (%s, events: %u)"), tg_finding_get_summary (finding),
                                tg_severity_get_name (finding->severity), finding->rows->len);
    }
  return g_string_free (said, FALSE);
}

static void
try_check (TgSelftestRun *run, const TgKnownCase *known)
{
  g_autofree char *lines = g_strconcat (known->shared, "\n", known->lines, NULL);
  g_autoptr (GError) error = NULL;
  g_autoptr (TgResults) results = tg_scenario_run (lines, &error);
  g_autofree char *expected = describe_answer (known->answer);
  g_autofree char *actual = NULL, *said = NULL;

  if (results != NULL)
    {
      const TgCheckResult *result = tg_results_get_check (results, tg_checks_find (known->subject));

      actual = describe_outcome (result->n_findings, result->status);
      said = describe_findings (results, result);
    }
  tg_selftest_record (run, &(TgObserved){ known->subject, known->shared, known->name, known->lines,
                                          expected, actual, said, known->remark, error });
}

static const char *
get_check (guint index)
{
  return index < tg_checks_get_count () ? tg_checks_get (index)->id : NULL;
}

void
tg_selftest_try_checks (TgSelftestRun *run)
{
  tg_selftest_try_cases (run, "checks/", get_check, try_check);
}
