/* The commands of the signed record: log and verify. */
#include "case/accounts/tg-own-trail.h"
#include "case/handover/tg-seal.h"
#include "cli/tg-command.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-log-tables.h"

static gboolean lists_trail;

static gboolean
list_own_trail (TgInvocation *invocation, GError **error)
{
  g_autoptr (GPtrArray) trail = tg_case_dup_own_trail (invocation->opened, error);

  return trail != NULL && tg_invocation_list (invocation, tg_own_trail_table_new (trail), error);
}

static gboolean
run_log (TgInvocation *invocation, GError **error)
{
  /* What a restricted reader may see of an entry depends on the findings that they are shown. */
  if (tg_viewer_is_restricted (tg_snapshot_get_viewer (invocation->snapshot))
      && !tg_invocation_run_checks (invocation, error))
    return FALSE;
  return lists_trail
             ? list_own_trail (invocation, error)
             : tg_invocation_list (invocation, tg_log_table_new (invocation->snapshot), error);
}

const TgCommand tg_command_log = {
  "log",
  "CASE",
  N_ ("List the case's log: imports, signers and decisions"),
  "  trailglass-cli log study.trailglass --format json\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_UNCHECKED | TG_COMMAND_SHOWS_NO_DATA | TG_COMMAND_LISTS,
  (const GOptionEntry[]){
      { "trail", 0, 0, G_OPTION_ARG_NONE, &lists_trail,
        N_ ("Only the workstation's own trail, in words"), NULL },
      G_OPTION_ENTRY_NULL,
  },
  run_log,
};

static char *seal_path;

static gboolean
run_verify (TgInvocation *invocation, GError **error)
{
  g_autoptr (TgCaseReport) report =
      tg_case_verify (invocation->arguments[0], &invocation->progress, error);
  g_auto (GStrv) lines = NULL;

  if (report == NULL
      || (seal_path != NULL && !tg_seal_compare (seal_path, report, &invocation->progress, error)))
    return FALSE;
  for (guint i = 0; i < report->notes->len; i++)
    tg_warn_line ("%s", (const char *) report->notes->pdata[i]);
  for (guint i = 0; i < report->problems->len; i++)
    tg_warn_line ("%s", ((const GError *) report->problems->pdata[i])->message);
  if (report->problems->len > 0)
    {
      tg_print_line (ngettext ("NOT VERIFIED: %u problem.", "NOT VERIFIED: %u problems.",
                               report->problems->len),
                     report->problems->len);
      invocation->status = TG_EXIT_FAILED;
      return TRUE;
    }

  lines = tg_case_report_describe (report);
  for (GStrv line = lines; *line != NULL; line++)
    tg_print_line ("%s", *line);
  return TRUE;
}

const TgCommand tg_command_verify = {
  "verify",
  "CASE | SEAL.zip",
  N_ ("Check the evidence, the log and the index, or a seal, writing nothing"),
  "  trailglass-cli verify study.trailglass\n",
  1,
  1,
  0,
  (const GOptionEntry[]){
      { "against", 0, 0, G_OPTION_ARG_FILENAME, &seal_path,
        N_ ("Also check that the case has all that this seal has"), "SEAL.zip" },
      G_OPTION_ENTRY_NULL,
  },
  run_verify,
};
