/* Text from people and files is kept to one line, so that it cannot pass for another record. */
#include "case/handover/tg-seal-texts.h"

#include "case/entries/tg-evidence-history.h"
#include "case/review/tg-review-state.h"
#include "core/tg-json-writer.h"
#include "identity/tg-signature.h"
#include "log/tg-authority.h"

const char *
tg_seal_get_instructions (void)
{
  return "This is a sealed audit trail review, written by Trailglass as a BagIt bag.\n\n"
         "data/review.pdf     the review as a report\n"
         "data/decisions.txt  every signature, for people to read\n"
         "data/findings.json  every finding, with its status when sealed\n"
         "data/plan.ini       the review plan; empty if the defaults were used\n"
         "data/log/           the signed record, from which the above are made\n"
         "data/evidence.txt   the SHA-256 and name of each file that was reviewed\n"
         "data/evidence/      those files, named by SHA-256, unless they were left out\n\n"
         "To check it without Trailglass, run this in this folder. It needs OpenSSL 3:\n\n"
         "  sh check.sh\n\n"
         "Whoever altered the seal could alter that script too, so read it first. These two\n"
         "check the files and the seal's own signature without it:\n\n"
         "  minisign -V -p signer.pub -m tagmanifest-sha256.txt\n"
         "  sha256sum -c tagmanifest-sha256.txt manifest-sha256.txt\n\n"
         "Then compare signer.pub with a copy that you have from the signer.\n";
}

char *
tg_seal_dup_script (void)
{
  g_autoptr (GBytes) bytes = g_resources_lookup_data ("/org/trailglass/Trailglass/seal/check.sh",
                                                      G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);

  return g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
}

static void
append_item (GString *out, const TgQueueItem *item, const TgTrail *trail)
{
  const TgFinding *finding = item->finding;
  g_autofree char *digest = tg_finding_dup_digest (finding, trail);
  g_autofree char *keys = tg_finding_describe_keys (finding, trail);

  g_string_append_c (out, '{');
  tg_json_add_string (out, "id", finding->id);
  tg_json_add_string (out, "check", finding->check->id);
  tg_json_add_string (out, "severity", tg_severity_get_name (finding->severity));
  tg_json_add_string (out, "summary", tg_finding_get_summary (finding));
  tg_json_add_int (out, "events", finding->rows->len);
  tg_json_add_string (out, "events_digest", digest);
  tg_json_add_string (out, "status", tg_finding_status_get_name (item->status));
  if (item->decision != NULL && !item->decision->is_in_conflict)
    tg_json_add_string (out, "decision", tg_verdict_get_name (item->decision->verdict));
  tg_json_add_raw (out, "keys", keys);
  g_string_append_c (out, '}');
}

char *
tg_seal_dup_findings (const TgSnapshot *whole)
{
  GString *text = g_string_new ("[");

  for (guint i = 0; i < tg_queue_get_count (tg_snapshot_get_queue (whole)); i++)
    append_item (g_string_append (text, i > 0 ? ",\n" : "\n"),
                 tg_queue_get (tg_snapshot_get_queue (whole), i), tg_snapshot_get_trail (whole));
  return g_string_free (g_string_append (text, "\n]\n"), FALSE);
}

static void
add_fact (GString *out, int depth, const char *name, const char *value)
{
  g_auto (GStrv) lines = value != NULL ? g_strsplit (value, "\n", -1) : NULL;

  if (lines == NULL)
    return;
  g_string_append_printf (out, "%*s%s: ", 2 * depth, "", name);

  /* The bar keeps a line of a comment from passing for a fact of its own. */
  for (GStrv line = lines; *line != NULL; line++)
    {
      if (line > lines)
        g_string_append_printf (out, "\n%*s| ", 2 * depth + 2, "");
      tg_text_append_printable (out, *line);
    }
  g_string_append_c (out, '\n');
}

static void
add_signature (GString *out, const TgSignatureCautions *cautions, int depth,
               const TgLogEntry *entry)
{
  g_autofree char *signature = tg_entry_describe_signature (entry);
  g_autofree char *caution = tg_signature_cautions_describe (cautions, entry);

  add_fact (out, depth, "Signature", signature);
  add_fact (out, depth, "Caution", caution);
  add_fact (out, depth, "Log entry", entry->hash);
}

static void
add_capa (GString *out, int depth, const TgCapa *capa)
{
  for (TgCapaField field = 0; field < TG_N_CAPA_FIELDS; field++)
    add_fact (out, depth, tg_capa_field_get_label (field), capa->fields[field]);
}

static void
add_decision (GString *out, const TgSignatureCautions *cautions, const TgDecision *decision)
{
  g_autofree char *origin = tg_decision_describe_origin (decision);

  add_fact (out, 1, tg_verdict_get_label (decision->verdict), decision->comment);
  add_fact (out, 2, "State", tg_decision_get_state_label (decision));
  add_fact (out, 2, "Reason for the correction", decision->reason);
  add_capa (out, 2, &decision->stated);
  add_signature (out, cautions, 2, decision->entry);
  add_fact (out, 2, "Origin", origin);
  for (guint i = 0; decision->steps != NULL && i < decision->steps->len; i++)
    {
      const TgStep *step = &g_array_index (decision->steps, TgStep, i);

      add_fact (out, 2, tg_step_kind_get_label (step->kind),
                step->comment != NULL ? step->comment : "");
      add_capa (out, 3, &step->stated);
      add_signature (out, cautions, 3, step->entry);
    }
}

static void
add_heading (GString *out, const char *heading, gboolean is_empty)
{
  g_string_append_printf (out, "\n== %s ==\n", heading);
  if (is_empty)
    g_string_append_printf (out, "%s\n", "None.");
}

static void
add_decisions (GString *out, const TgSignatureCautions *cautions, const TgSnapshot *whole)
{
  add_heading (out, "Decisions", tg_decisions_get_count (tg_snapshot_get_decisions (whole)) == 0);
  for (guint i = 0; i < tg_queue_get_count (tg_snapshot_get_queue (whole)); i++)
    {
      const TgQueueItem *item = tg_queue_get (tg_snapshot_get_queue (whole), i);
      const GPtrArray *history =
          tg_decisions_get_history (tg_snapshot_get_decisions (whole), item->finding->id);

      if (history == NULL)
        continue;
      add_fact (g_string_append_c (out, '\n'), 0, item->finding->id,
                tg_finding_get_summary (item->finding));
      add_fact (out, 1, "Check", tg_queue_get_title (item->finding->check));
      add_fact (out, 1, "Status", tg_finding_status_get_label (item->status));
      for (guint j = 0; j < history->len; j++)
        add_decision (out, cautions, history->pdata[j]);
    }
}

static void
add_checks (GString *out, const TgSignatureCautions *cautions, const TgSnapshot *whole)
{
  add_heading (out, "Checks", FALSE);
  for (guint i = 0; i < tg_queue_get_n_checks (tg_snapshot_get_queue (whole)); i++)
    {
      const TgCheckResult *result = tg_queue_get_check (tg_snapshot_get_queue (whole), i);
      const TgCheckReview *review = tg_snapshot_find_check_review (whole, result);

      add_fact (out, 0, result->check->id, tg_check_status_get_label (result->status));
      add_fact (out, 1, "Why", tg_message_get_text (result->why));
      if (review == NULL)
        continue;
      add_fact (out, 1, "Comment", review->comment);
      add_signature (out, cautions, 1, review->entry);
    }
}

static void
add_sign_offs (GString *out, const TgSignatureCautions *cautions, const TgSnapshot *whole)
{
  const GArray *sign_offs = tg_decisions_get_sign_offs (tg_snapshot_get_decisions (whole));

  add_heading (out, "Periods signed off", sign_offs->len == 0);
  for (guint i = 0; i < sign_offs->len; i++)
    {
      const TgSignOff *sign_off = &g_array_index (sign_offs, TgSignOff, i);
      g_autofree char *period = tg_sign_off_describe_period (sign_off);
      g_autofree char *counts = tg_sign_off_describe_counts (sign_off);
      g_auto (GStrv) changes = tg_snapshot_list_changes (whole, sign_off);

      add_fact (out, 0, "Period", period);
      add_fact (out, 1, "Comment", sign_off->comment);
      add_fact (out, 1, "When signed", counts);
      add_fact (out, 1, "Current", changes[0] == NULL ? "Yes" : "No");
      for (GStrv change = changes; *change != NULL; change++)
        add_fact (out, 2, "Changed since", *change);
      add_signature (out, cautions, 1, sign_off->entry);
      if (sign_off->approval != NULL)
        add_signature (out, cautions, 1, sign_off->approval);
    }
}

static void
add_evidence_history (GString *out, const TgSnapshot *whole)
{
  g_autoptr (GArray) history = tg_evidence_history_new (tg_snapshot_get_entries (whole));

  add_heading (out, "Deliveries, rereads and withdrawals", history->len == 0);
  TG_FOR_EACH (const TgEvidenceChange, change, history)
    {
      g_autofree char *time = tg_time_to_string (change->entry->time);

      add_fact (out, 0, time, change->what);
      add_fact (out, 1, "By", change->entry->actor);
      add_fact (out, 1, "Details", change->details);
      add_fact (out, 1, "Log entry", change->entry->hash);
    }
}

/* Plans, accounts and the like are signed too, and are shown nowhere above. */
static void
add_cautioned (GString *out, const TgSignatureCautions *cautions, const TgLogReport *log)
{
  g_autoptr (GString) lines = g_string_new (NULL);

  for (guint i = 0; i < log->entries->len; i++)
    {
      const TgLogEntry *entry = log->entries->pdata[i];
      g_autofree char *caution = tg_signature_cautions_describe (cautions, entry);

      if (caution == NULL)
        continue;
      add_fact (lines, 0, "Entry", entry->type);
      add_signature (lines, cautions, 1, entry);
    }
  add_heading (out, "Every signature with a caution", lines->len == 0);
  g_string_append (out, lines->str);
}

static void
add_keys_and_heads (GString *out, const TgLogReport *log)
{
  g_autoptr (TgAccounts) accounts = tg_accounts_new_from_entries (log->entries);

  add_heading (out, "Signers’ key fingerprints", FALSE);
  for (guint i = 0; i < log->signers->len; i++)
    {
      const TgLogEntry *enrolment = log->signers->pdata[i];
      g_autofree char *fingerprint = tg_public_key_dup_fingerprint (enrolment->public_key);
      g_autofree char *signer =
          g_strdup_printf ("%s (%s)", enrolment->signer_name, enrolment->actor);
      const TgAccount *account = tg_accounts_find (accounts, enrolment->actor);

      add_fact (out, 0, fingerprint, signer);
      if (account != NULL && account->state != TG_ACCOUNT_ACTIVE)
        add_fact (out, 1, "Account", tg_account_state_get_label (account->state));
    }
  add_heading (out, "Heads of the log’s chains", FALSE);
  for (guint i = 0; i < log->heads->len; i++)
    add_fact (out, 0, ((const TgLogEntry *) log->heads->pdata[i])->chain,
              ((const TgLogEntry *) log->heads->pdata[i])->hash);
}

char *
tg_seal_dup_decisions (const TgSnapshot *whole, const TgLogReport *log, const TgLogEntry *sealing)
{
  g_autoptr (TgSignatureCautions) cautions = tg_snapshot_new_cautions (whole);
  GString *out = g_string_new (NULL);

  add_fact (out, 0, "Audit trail review", tg_snapshot_get_name (whole));
  add_fact (out, 0, "Case", sealing->case_id);
  add_signature (out, cautions, 0, sealing);
  g_string_append_printf (out, "Findings: %u. Waiting for a decision: %u.\n",
                          tg_queue_get_count (tg_snapshot_get_queue (whole)),
                          tg_queue_get_n_waiting (tg_snapshot_get_queue (whole)));
  for (GStrv warning = tg_snapshot_get_warnings (whole); *warning != NULL; warning++)
    add_fact (out, 0, "Caution", *warning);
  add_sign_offs (out, cautions, whole);
  add_decisions (out, cautions, whole);
  add_checks (out, cautions, whole);
  add_evidence_history (out, whole);
  add_cautioned (out, cautions, log);
  add_keys_and_heads (out, log);
  return g_string_free (out, FALSE);
}
