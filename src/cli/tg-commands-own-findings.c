/* The commands for a reviewer's own findings and checks: raise, save-check and retire-check. */
#include "case/review/tg-case-review.h"
#include "cli/tg-command.h"
#include "core/tg-i18n.h"

static char *summary, *severity_name, *unit_name, *name, *reason;

#define SEVERITY_OPTION                                                                            \
  {                                                                                                \
    "severity", 0, 0, G_OPTION_ARG_STRING, &severity_name,                                         \
        N_ ("high, medium (the default) or low"), "SEVERITY"                                       \
  }

static gboolean
read_severity (TgSeverity *severity, GError **error)
{
  return tg_severity_parse (severity_name != NULL ? severity_name : "medium", severity)
         || tg_fail_usage (error, _ ("--severity is high, medium or low."));
}

static gboolean
run_raise (TgInvocation *invocation, GError **error)
{
  g_autofree char *id = NULL;
  TgSeverity severity;

  if (summary == NULL)
    return tg_fail_usage (error, _ ("Say what you found with --summary TEXT."));
  if (read_severity (&severity, error))
    id = tg_case_raise_finding (invocation->opened, invocation->arguments + 1, summary, severity,
                                invocation->signer, error);
  if (id != NULL)
    tg_print_line ("%s", id);
  return id != NULL;
}

const TgCommand tg_command_raise = {
  "raise",
  "CASE EVENT... --summary TEXT",
  N_ ("Raise a finding by hand on some events, and print its id"),
  "  trailglass-cli raise study.trailglass e10a1b2c3d4e5f60718293a4b5 --severity high \\\n"
  "      --summary 'The weight was copied from another subject'\n",
  2,
  G_MAXUINT,
  TG_COMMAND_OPENS_CASE,
  (const GOptionEntry[]){
      { "summary", 0, 0, G_OPTION_ARG_STRING, &summary, N_ ("What you found"), "TEXT" },
      SEVERITY_OPTION,
      G_OPTION_ENTRY_NULL,
  },
  run_raise,
};

static gboolean
run_save_check (TgInvocation *invocation, GError **error)
{
  TgCheckDefinition definition = { .name = name, .filter = invocation->filter };
  g_autoptr (TgSnapshot) after = NULL;
  g_autofree char *id = NULL;

  if (name == NULL)
    return tg_fail_usage (error, _ ("Name the check with --name NAME."));
  if (!tg_finding_unit_parse (unit_name != NULL ? unit_name : "field", &definition.unit))
    return tg_fail_usage (error, _ ("--per is field, event, subject, site or user."));
  if (read_severity (&definition.severity, error))
    id = tg_case_save_check (invocation->opened, &definition, invocation->signer, error);
  if (id == NULL)
    return FALSE;

  after = tg_case_dup_snapshot (invocation->opened);
  tg_print_line ("%s", id);
  if (tg_queue_find_check (tg_snapshot_get_queue (after), id)->n_findings == 0)
    tg_warn_line (_ ("No event matches it yet. If some should, try the filter with “events”."));
  return TRUE;
}

const TgCommand tg_command_save_check = {
  "save-check",
  "CASE --name NAME FILTER...",
  N_ ("Save a filter as a check of this study, and print its id"),
  "  trailglass-cli save-check study.trailglass --name 'Dose changed' --form EX \\\n"
  "      --type ITEM_VALUE_MODIFIED --per subject\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_FILTERS,
  (const GOptionEntry[]){
      { "name", 0, 0, G_OPTION_ARG_STRING, &name, N_ ("What the check is called"), "NAME" },
      { "per", 0, 0, G_OPTION_ARG_STRING, &unit_name,
        N_ ("One finding per field (the default), event, subject, site or user"), "UNIT" },
      SEVERITY_OPTION,
      G_OPTION_ENTRY_NULL,
  },
  run_save_check,
};

static gboolean
run_retire_check (TgInvocation *invocation, GError **error)
{
  if (reason == NULL)
    return tg_fail_usage (error, _ ("Say why with --reason TEXT."));
  if (!tg_case_retire_check (invocation->opened, invocation->arguments[1], reason,
                             invocation->signer, error))
    return FALSE;
  tg_print_line (_ ("Retired %s. Its decided findings stay on view."), invocation->arguments[1]);
  return TRUE;
}

const TgCommand tg_command_retire_check = {
  "retire-check",
  "CASE CHECK --reason TEXT",
  N_ ("Stop running a saved check"),
  "  trailglass-cli retire-check study.trailglass study-dose-changed --reason 'Dosing has ended'\n",
  2,
  2,
  TG_COMMAND_OPENS_CASE,
  (const GOptionEntry[]){
      { "reason", 0, 0, G_OPTION_ARG_STRING, &reason, N_ ("Why it is no longer needed"), "TEXT" },
      G_OPTION_ENTRY_NULL,
  },
  run_retire_check,
};
