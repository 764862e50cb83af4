/* The commands of the signed record: decide, log and verify. */
#include "case/tg-case-verify.h"
#include "cli/tg-command.h"
#include "core/tg-i18n.h"
#include "report/tg-own-trail-listing.h"
#include "review/tg-signature.h"

static char *verdict_name;
static char *comment;

static gboolean
run_decide (TgInvocation *invocation, GError **error)
{
  g_autoptr (TgSnapshot) after = NULL;
  TgVerdict verdict;

  if (verdict_name == NULL || !tg_verdict_parse (verdict_name, &verdict))
    return tg_fail_usage (error, _ ("--decision is no-issue, explained, follow-up or issue."));
  if (comment == NULL)
    return tg_fail_usage (error, _ ("Say why with --comment TEXT."));
  if (!tg_case_decide (invocation->opened, invocation->snapshot, invocation->arguments + 1,
                       invocation->signer, verdict, comment, error))
    return FALSE;

  after = tg_case_dup_snapshot (invocation->opened);
  for (const char *const *id = invocation->arguments + 1; *id != NULL; id++)
    {
      const TgLogEntry *entry = tg_decisions_get_current (after->decisions, *id)->entry;
      g_autofree char *time = tg_time_to_string (entry->time);

      tg_print_line (_ ("%s: %s. Signed by %s at %s, meaning “%s”."), *id, verdict_name,
                     entry->signer_name, time, entry->meaning);
    }
  return TRUE;
}

const TgCommand tg_command_decide = {
  "decide",
  "CASE FINDING... --as ID --decision DECISION --comment TEXT",
  N_ ("Sign a decision on findings"),
  "  trailglass-cli decide study.trailglass f10a1b2c3d4e5f6071 --as monitor1 \\\n      "
  "--decision explained --comment 'Matches the source notes'\n",
  2,
  G_MAXUINT,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_SIGNS,
  (const GOptionEntry[]){
      { "decision", 0, 0, G_OPTION_ARG_STRING, &verdict_name,
        N_ ("no-issue, explained, follow-up or issue"), "DECISION" },
      { "comment", 0, 0, G_OPTION_ARG_STRING, &comment, N_ ("Why you decided so"), "TEXT" },
      G_OPTION_ENTRY_NULL,
  },
  run_decide,
};

static gboolean lists_trail;

static gboolean
list_own_trail (TgInvocation *invocation, GError **error)
{
  g_autoptr (GPtrArray) trail = tg_case_dup_own_trail (invocation->opened, error);

  return trail != NULL && tg_own_trail_write (trail, invocation->output, invocation->format, error);
}

static gboolean
list_entries (TgInvocation *invocation, GError **error)
{
  static const char *const columns[] = { "sequence", "time",  "actor", "type", "name",
                                         "meaning",  "chain", "hash",  "body", NULL };
  const GPtrArray *entries = invocation->snapshot->entries;
  g_autoptr (TgListing) listing = tg_listing_new (invocation->output, invocation->format, columns);

  for (guint i = 0; i < entries->len; i++)
    {
      const TgLogEntry *entry = entries->pdata[i];
      g_autofree char *body = tg_log_entry_dup_body_text (entry);
      const char *const texts[] = {
        entry->actor, entry->type, entry->signer_name, entry->meaning, entry->chain,
        entry->hash,  body
      };

      tg_listing_add_number (listing, entry->sequence);
      tg_listing_add_time (listing, entry->time);
      for (gsize j = 0; j < G_N_ELEMENTS (texts); j++)
        tg_listing_add_text (listing, texts[j]);
    }
  return tg_listing_finish (listing, error);
}

static gboolean
run_log (TgInvocation *invocation, GError **error)
{
  return lists_trail ? list_own_trail (invocation, error) : list_entries (invocation, error);
}

const TgCommand tg_command_log = {
  "log",
  "CASE",
  N_ ("List the case's log: imports, signers and decisions"),
  "  trailglass-cli log study.trailglass --format json\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_SHOWS_NO_DATA | TG_COMMAND_LISTS,
  (const GOptionEntry[]){
      { "trail", 0, 0, G_OPTION_ARG_NONE, &lists_trail,
        N_ ("Only the workstation's own trail, in words"), NULL },
      G_OPTION_ENTRY_NULL,
  },
  run_log,
};

static gboolean
run_verify (TgInvocation *invocation, GError **error)
{
  g_autoptr (TgCaseReport) report =
      tg_case_verify (invocation->arguments[0], &invocation->progress, error);

  if (report == NULL)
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

  tg_print_line (_ ("Verified. Evidence files: %u. Log entries: %u. Signed: %u. Entries after the "
                    "last signature: %u."),
                 report->n_evidence_files, report->log->entries->len, report->log->n_signed,
                 report->log->n_after_last_signature);
  for (guint i = 0; i < report->log->signers->len; i++)
    {
      const TgLogEntry *enrolment = report->log->signers->pdata[i];
      g_autofree char *fingerprint = tg_public_key_dup_fingerprint (enrolment->public_key);

      tg_print_line (_ ("Signer %s (%s), key %s"), enrolment->actor, enrolment->signer_name,
                     fingerprint);
    }
  for (guint i = 0; i < report->log->heads->len; i++)
    {
      const TgLogEntry *head = report->log->heads->pdata[i];

      tg_print_line (_ ("Head of chain %s: %s"), head->chain, head->hash);
    }
  return TRUE;
}

const TgCommand tg_command_verify = {
  "verify",
  "CASE",
  N_ ("Check every byte of evidence and every log entry, writing nothing"),
  "  trailglass-cli verify study.trailglass\n",
  1,
  1,
  0,
  NULL,
  run_verify,
};
