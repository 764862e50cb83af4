/* The command that qualifies this installation. */
#include "cli/tg-command.h"
#include "core/tg-i18n.h"
#include "selftest/tg-selftest-report.h"

static void
print_part (const TgSelftest *test, TgSelftestPart part)
{
  const GPtrArray *results = test->results[part];

  tg_print_line (_ ("%s: %u of %u passed"), tg_selftest_part_get_title (part),
                 results->len - tg_selftest_count_failures (test, part), results->len);
  for (guint i = 0; i < results->len; i++)
    {
      const TgSelftestResult *result = results->pdata[i];
      g_autofree char *name = g_strndup (result->name, strcspn (result->name, "\n"));

      if (!result->passed)
        tg_print_line ("  %s %s %s%s%s", _ ("FAIL"), result->number,
                       result->subject != NULL ? result->subject : "",
                       result->subject != NULL ? ": " : "", name);
    }
}

static gboolean
run_selftest (TgInvocation *invocation, GError **error)
{
  const TgIdentity *signer = invocation->signer;
  g_autofree char *author =
      signer != NULL
          ? g_strdup_printf ("%s (%s)", tg_identity_get_name (signer), tg_identity_get_id (signer))
          : NULL;
  g_autoptr (TgSelftest) test = NULL;
  g_autofree char *verdict = NULL;

  if (g_ascii_strcasecmp (tg_path_get_extension (invocation->output_path), "pdf") != 0)
    return tg_fail_usage (error, _ ("The report is a PDF, so its name must end in .pdf."));
  test = tg_selftest_run (&invocation->progress, error);
  if (test == NULL
      || !tg_selftest_write_pdf (test, &(TgSelftestOrigin){ .author = author }, invocation->output,
                                 &invocation->progress, error))
    return FALSE;

  for (TgSelftestPart part = 0; part < TG_N_SELFTEST_PARTS; part++)
    print_part (test, part);
  verdict = tg_selftest_dup_verdict (test);
  tg_print_line ("%s", verdict);
  invocation->status = test->n_failed == 0 ? TG_EXIT_DONE : TG_EXIT_FAILED;
  return TRUE;
}

const TgCommand tg_command_selftest = {
  "selftest",
  "--output FILE.pdf",
  N_ ("Test this installation against known answers, and write a report to sign"),
  "  trailglass-cli selftest --output selftest.pdf",
  0,
  0,
  TG_COMMAND_WRITES,
  NULL,
  run_selftest,
};
