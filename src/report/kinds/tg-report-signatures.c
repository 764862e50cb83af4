/* Decisions, actions and signatures. Wherever one is printed, it has its name, time, meaning
 * and cautions. */
#include "identity/tg-signature.h"
#include "report/kinds/tg-report-parts.h"
#include "report/tables/tg-log-words.h"

static void
append_line (GString *out, const char *name, const char *text)
{
  if (text == NULL)
    return;
  tg_text_separate (out, "\n");
  g_string_append_printf (out, "%s: %s", name, text);
}

void
tg_report_append_signature (const TgReport *self, const TgLogEntry *entry, GString *out)
{
  g_autofree char *signature = tg_entry_describe_signature (entry);
  g_autofree char *caution = tg_signature_cautions_describe (self->cautions, entry);

  append_line (g_string_append (out, signature), _ ("Caution"), caution);
}

void
tg_report_append_decision (const TgReport *self, const TgDecision *decision, GString *out)
{
  g_autofree char *origin = tg_decision_describe_origin (decision);

  g_string_append_printf (out, "%s: %s\n", tg_verdict_get_label (decision->verdict),
                          decision->comment);
  tg_report_append_signature (self, decision->entry, out);
  append_line (out, _ ("Replaces an earlier decision"), decision->reason);
  append_line (out, _ ("Origin"), origin);
  for (TgCapaField field = 0; field < TG_N_CAPA_FIELDS; field++)
    append_line (out, tg_capa_field_get_label (field), decision->capa.fields[field]);
  if (decision->steps == NULL)
    return;
  TG_FOR_EACH (const TgStep, step, decision->steps)
    {
      g_string_append_c (out, '\n');
      if (step->kind < TG_STEP_APPROVED || step->comment != NULL)
        g_string_append_printf (out, "%s%s%s\n", tg_step_kind_get_label (step->kind),
                                step->comment != NULL ? ": " : "",
                                step->comment != NULL ? step->comment : "");
      tg_report_append_signature (self, step->entry, out);
      if (step->kind == TG_STEP_APPROVED && decision->approval == NULL)
        g_string_append (out, _ (" (before later changes)"));
    }
}

void
tg_report_add_superseded (TgReport *self, const GPtrArray *list)
{
  static const TgTableColumn columns[] = { { .title = N_ ("Finding") },
                                           { .title = N_ ("Decision that no longer stands") },
                                           { 0 } };
  const TgDecisions *decisions = tg_snapshot_get_decisions (self->snapshot);
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < list->len; i++)
    {
      const TgFinding *finding = ((const TgQueueItem *) list->pdata[i])->finding;
      const GPtrArray *history = tg_decisions_get_history (decisions, finding->id);

      for (guint j = 0; history != NULL && j < history->len; j++)
        {
          const TgDecision *decision = history->pdata[j];
          GString *text;

          if (!decision->is_superseded)
            continue;
          text = g_string_new (NULL);
          tg_report_append_decision (self, decision, text);
          tg_table_take (table,
                         g_strdup_printf ("%s  [%s]", decision->target.summary, finding->id));
          tg_table_take (table, g_string_free (text, FALSE));
        }
    }
  tg_document_add_table (self->document, table, _ ("No decision has been superseded."));
}

static void
add_signature_fact (TgReport *self, const char *name, const TgLogEntry *entry)
{
  g_autoptr (GString) text = g_string_new (entry != NULL ? NULL : _ ("None"));

  if (entry != NULL)
    tg_report_append_signature (self, entry, text);
  tg_document_add_fact (self->document, name, text->str);
}

static void
add_sign_off (TgReport *self, const TgSignOff *sign_off)
{
  g_autofree char *period = tg_sign_off_describe_period (sign_off);
  g_autofree char *counts = tg_sign_off_describe_counts (sign_off);
  g_autofree char *changes = tg_snapshot_describe_changes (self->snapshot, sign_off);

  tg_document_addf (self->document, TG_BLOCK_HEADING, _ ("Sign-off: %s"), period);
  add_signature_fact (self, _ ("Signature"), sign_off->entry);
  add_signature_fact (self, _ ("Second signature"), sign_off->approval);
  tg_document_add_fact (self->document, _ ("Comment"), sign_off->comment);
  tg_document_add_fact (self->document, _ ("When signed"), counts);
  if (changes != NULL)
    tg_document_add (self->document, TG_BLOCK_CAUTION, changes);
}

const char *
tg_report_explain_no_sign_off (const TgReport *self)
{
  return tg_snapshot_get_viewer (self->snapshot)->sites != NULL
             ? _ ("A sign-off covers every site, and so is not shown to this reader.")
             : _ ("No one has signed this review off.");
}

void
tg_report_add_sign_offs (TgReport *self)
{
  const GArray *sign_offs = tg_decisions_get_sign_offs (tg_snapshot_get_decisions (self->snapshot));

  if (sign_offs->len == 0)
    tg_document_add (self->document, TG_BLOCK_CAUTION, tg_report_explain_no_sign_off (self));
  TG_FOR_EACH (const TgSignOff, sign_off, sign_offs)
    add_sign_off (self, sign_off);
}

static void
add_check_reviews (TgReport *self)
{
  static const TgTableColumn columns[] = { { .title = N_ ("Check signed as reviewed") },
                                           { .title = N_ ("Comment") },
                                           { .title = N_ ("Standing") },
                                           { .title = N_ ("Signature") },
                                           { 0 } };
  const GArray *reviews =
      tg_decisions_get_check_reviews (tg_snapshot_get_decisions (self->snapshot));
  TgTable *table = tg_table_new (columns);

  TG_FOR_EACH (const TgCheckReview, review, reviews)
    {
      const TgCheckResult *result =
          tg_queue_find_check (tg_snapshot_get_queue (self->snapshot), review->check);
      GString *signature = g_string_new (NULL);

      tg_report_append_signature (self, review->entry, signature);
      tg_table_add (table, result != NULL ? tg_queue_get_title (result->check) : review->check);
      tg_table_add (table, review->comment);
      tg_table_add (
          table, result != NULL && tg_snapshot_find_check_review (self->snapshot, result) == review
                     ? _ ("Current")
                     : _ ("Outdated"));
      tg_table_take (table, g_string_free (signature, FALSE));
    }
  tg_document_add_table (self->document, table, NULL);
}

static void
add_keys (TgReport *self)
{
  static const TgTableColumn columns[] = { { .title = N_ ("Name"), .flags = TG_TABLE_STRONG },
                                           { .title = N_ ("Account") },
                                           { .title = N_ ("Key fingerprint"),
                                             .flags = TG_TABLE_CODE },
                                           { 0 } };
  const GPtrArray *entries = tg_snapshot_get_entries (self->snapshot);
  const TgAccounts *accounts = tg_snapshot_get_viewer (self->snapshot)->accounts;
  g_autoptr (GHashTable) listed = g_hash_table_new (g_str_hash, g_str_equal);
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < entries->len; i++)
    {
      const TgLogEntry *entry = entries->pdata[i];
      const TgAccount *account;

      if (entry->public_key == NULL || !g_hash_table_add (listed, (gpointer) entry->public_key))
        continue;
      account = tg_accounts_find (accounts, entry->actor);
      tg_table_take (table, g_strdup_printf ("%s (%s)", entry->signer_name, entry->actor));
      tg_table_add (table,
                    account != NULL && g_strcmp0 (account->public_key, entry->public_key) == 0
                        ? tg_account_state_get_label (account->state)
                        : _ ("Not the account’s key"));
      tg_table_take (table, tg_public_key_dup_fingerprint (entry->public_key));
    }
  if (g_hash_table_size (listed) > 0)
    tg_document_add (self->document, TG_BLOCK_HEADING, _ ("Signers’ keys"));
  tg_document_add_table (self->document, table, NULL);
}

void
tg_report_add_signatures (TgReport *self)
{
  static const TgTableColumn columns[] = { { .title = N_ ("Name"), .flags = TG_TABLE_STRONG },
                                           { .title = N_ ("Time") },
                                           { .title = N_ ("Meaning") },
                                           { .title = N_ ("What was signed") },
                                           { .title = N_ ("Log entry"), .flags = TG_TABLE_CODE },
                                           { 0 } };
  const GPtrArray *entries = tg_snapshot_get_entries (self->snapshot);
  g_autoptr (TgLogWords) words = tg_log_words_new (self->snapshot);
  TgTable *table = tg_table_new (columns);

  tg_report_add_sign_offs (self);
  add_check_reviews (self);
  add_keys (self);

  for (guint i = 0; i < entries->len; i++)
    {
      const TgLogEntry *entry = entries->pdata[i];
      g_autofree char *caution = tg_signature_cautions_describe (self->cautions, entry);
      g_autofree char *deed = NULL;
      GString *what;

      if (entry->signer_name == NULL)
        continue;
      deed = tg_log_words_describe (words, entry);
      what = g_string_new (deed);
      append_line (what, _ ("Caution"), caution);
      tg_table_take (table, g_strdup_printf ("%s (%s)", entry->signer_name, entry->actor));
      tg_table_add (table, tg_report_say_utc (self, entry->time));
      tg_table_add (table, tg_meaning_get_label (entry->meaning));
      tg_table_take (table, g_string_free (what, FALSE));
      tg_table_add (table, entry->hash);
    }
  tg_document_add (self->document, TG_BLOCK_HEADING, _ ("Every signature in the log"));
  tg_document_add_table (self->document, table, _ ("Nothing in this case has been signed."));
}
