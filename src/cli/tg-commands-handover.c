/* The commands that carry a review elsewhere: export-log, merge, conflicts, rejoin, cite, seal and
 * restore. */
#include "case/handover/tg-case-changes.h"
#include "case/handover/tg-case-handover.h"
#include "case/handover/tg-case-rejoin.h"
#include "case/handover/tg-seal.h"
#include "cli/tg-command.h"
#include "core/tg-i18n.h"
#include "identity/tg-signature.h"
#include "report/kinds/tg-sealed-review.h"
#include "report/tables/tg-conflicts-table.h"

/* The library writes these files itself, so that both front ends do it alike. */
static char *output;
static gboolean hashes_only;

static gboolean
require_output (GError **error)
{
  return output != NULL || tg_fail_usage (error, _ ("Say where to write with --output FILE."));
}

static gboolean
run_export_log (TgInvocation *invocation, GError **error)
{
  if (!require_output (error) || !tg_case_export_log (invocation->opened, output, error))
    return FALSE;
  if (!tg_viewer_may_read_log_file (tg_snapshot_get_viewer (invocation->snapshot)))
    tg_warn_line (_ ("The log is exported encrypted, for another copy of this case to merge."));
  return TRUE;
}

const TgCommand tg_command_export_log = {
  "export-log",
  "CASE --output FILE",
  N_ ("Write the log as one small file, for another copy to merge"),
  "  trailglass-cli export-log study.trailglass --output visit.tglog\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_UNCHECKED,
  (const GOptionEntry[]){
      { "output", 0, 0, G_OPTION_ARG_FILENAME, &output, N_ ("Write to FILE"), "FILE" },
      G_OPTION_ENTRY_NULL,
  },
  run_export_log,
};

static gboolean
print_intake (const TgInvocation *invocation, const TgIntake *intake)
{
  g_autoptr (TgSnapshot) after = tg_case_dup_snapshot (invocation->opened);
  g_auto (GStrv) changes = tg_snapshot_describe_merge (after, invocation->snapshot);
  g_autofree char *text = tg_intake_describe (intake);

  tg_print_line ("%s", text);
  for (GStrv change = changes; *change != NULL; change++)
    tg_print_line ("%s", *change);
  return TRUE;
}

static gboolean
run_merge (TgInvocation *invocation, GError **error)
{
  TgIntake intake;

  return tg_case_merge (invocation->opened, invocation->arguments[1], &invocation->progress,
                        &intake, error)
         && print_intake (invocation, &intake);
}

const TgCommand tg_command_merge = {
  "merge",
  "CASE FILE",
  N_ ("Verify another copy's exported log, seal or folder, and add what is new"),
  "  trailglass-cli merge study.trailglass visit.tglog\n",
  2,
  2,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_SHOWS_NO_DATA,
  NULL,
  run_merge,
};

static gboolean
run_conflicts (TgInvocation *invocation, GError **error)
{
  return tg_invocation_list (invocation, tg_conflicts_table_new (invocation->snapshot), error);
}

const TgCommand tg_command_conflicts = {
  "conflicts",
  "CASE",
  N_ ("List what merges could not combine, and how to resolve each"),
  "  trailglass-cli conflicts study.trailglass\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_LISTS,
  NULL,
  run_conflicts,
};

static gboolean
run_rejoin (TgInvocation *invocation, GError **error)
{
  g_autofree char *outcome = tg_case_rejoin (invocation->arguments[0], error);

  if (outcome != NULL)
    tg_print_line ("%s", outcome);
  return outcome != NULL;
}

const TgCommand tg_command_rejoin = {
  "rejoin",
  "CASE",
  N_ ("Take back the entries that a case lost when a backup or another copy replaced it"),
  "  trailglass-cli rejoin study.trailglass\n",
  1,
  1,
  0,
  NULL,
  run_rejoin,
};

static gboolean
run_cite (TgInvocation *invocation, GError **error)
{
  TgIntake intake;

  return tg_case_cite (invocation->opened, invocation->arguments[1], invocation->signer,
                       &invocation->progress, &intake, error)
         && print_intake (invocation, &intake);
}

const TgCommand tg_command_cite = {
  "cite",
  "CASE FILE --as ID",
  N_ ("Take in the signed decisions of another case of the same package"),
  "  trailglass-cli cite study.trailglass colleague.tglog --as monitor1\n",
  2,
  2,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_SIGNS,
  NULL,
  run_cite,
};

static gboolean
run_seal (TgInvocation *invocation, GError **error)
{
  g_autofree char *fingerprint =
      tg_public_key_dup_fingerprint (tg_identity_get_public_key (invocation->signer));

  if (!require_output (error)
      || !tg_case_seal (invocation->opened, invocation->signer, output,
                        hashes_only ? TG_SEAL_HASHES_ONLY : TG_SEAL_WITH_EVIDENCE,
                        tg_sealed_review_render, &invocation->progress, error))
    return FALSE;
  tg_warn_lines (tg_snapshot_get_warnings (invocation->snapshot));
  tg_print_line (_ ("Sealed by %s, with key %s."), tg_identity_get_name (invocation->signer),
                 fingerprint);
  return TRUE;
}

const TgCommand tg_command_seal = {
  "seal",
  "CASE --as ID --output FILE.zip",
  N_ ("Write the case as one signed ZIP, for the trial master file or as a backup"),
  "  trailglass-cli seal study.trailglass --as manager1 --output review.zip\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_SIGNS,
  (const GOptionEntry[]){
      { "output", 0, 0, G_OPTION_ARG_FILENAME, &output, N_ ("Write to FILE"), "FILE" },
      { "hashes-only", 0, 0, G_OPTION_ARG_NONE, &hashes_only,
        N_ ("Leave the evidence out, and list its hashes"), NULL },
      G_OPTION_ENTRY_NULL,
  },
  run_seal,
};

static gboolean
run_restore (TgInvocation *invocation, GError **error)
{
  g_autoptr (TgCase) opened = NULL;
  g_autoptr (TgSnapshot) snapshot = NULL;

  if (tg_seal_restore (invocation->arguments[1], invocation->arguments[0], &invocation->progress,
                       error))
    opened = tg_case_open (invocation->arguments[0], &invocation->progress, error);
  if (opened == NULL)
    return FALSE;
  snapshot = tg_case_dup_snapshot (opened);
  tg_warn_lines (tg_snapshot_get_warnings (snapshot));
  tg_print_line (_ ("Restored. Log entries: %u."), tg_snapshot_get_entries (snapshot)->len);
  return TRUE;
}

const TgCommand tg_command_restore = {
  "restore",
  "CASE SEAL.zip",
  N_ ("Verify a seal, and make a new case folder of it"),
  "  trailglass-cli restore restored.trailglass review.zip\n",
  2,
  2,
  0,
  NULL,
  run_restore,
};
