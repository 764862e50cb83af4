/* Decisions, actions and signatures. Wherever one is printed, it has its name, time and meaning. */
#include "case/review/tg-review-state.h"
#include "report/kinds/tg-report-parts.h"

void
tg_signature_append (GString *out, const TgLogEntry *entry)
{
  g_autofree char *signature = tg_entry_describe_signature (entry);

  g_string_append (out, signature);
}

static void
append_line (GString *out, const char *name, const char *text)
{
  if (text == NULL)
    return;
  tg_text_separate (out, "\n");
  g_string_append_printf (out, "%s: %s", name, text);
}

void
tg_decision_append (GString *out, const TgDecision *decision)
{
  g_autofree char *origin = tg_decision_describe_origin (decision);

  g_string_append_printf (out, "%s: %s\n", tg_verdict_get_label (decision->verdict),
                          decision->comment);
  tg_signature_append (out, decision->entry);
  append_line (out, _ ("Replaces an earlier decision"), decision->reason);
  append_line (out, _ ("Origin"), origin);
  append_line (out, _ ("Caution"), decision->caution);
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
      tg_signature_append (out, step->entry);
      if (step->kind == TG_STEP_APPROVED && decision->approval == NULL)
        g_string_append (out, _ (" (before later changes)"));
    }
}

void
tg_report_add_open_actions (TgReport *self, const GPtrArray *list)
{
  static const TgTableColumn columns[] = { { .title = N_ ("Finding") },
                                           { .title = N_ ("Decision and actions") },
                                           { .title = N_ ("Due"), .flags = TG_TABLE_STRONG },
                                           { 0 } };
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < list->len; i++)
    {
      const TgQueueItem *item = list->pdata[i];
      const char *due;
      GString *text;

      if (item->decision == NULL || !tg_decision_has_open_actions (item->decision))
        continue;
      text = g_string_new (NULL);
      tg_decision_append (text, item->decision);
      tg_table_take (table, g_strdup_printf ("%s  [%s]", tg_finding_get_summary (item->finding),
                                             item->finding->id));
      tg_table_take (table, g_string_free (text, FALSE));
      due = item->decision->capa.fields[TG_CAPA_DUE];
      if (tg_capa_is_overdue (&item->decision->capa, g_get_real_time ()))
        tg_table_add_toned (table, tg_report_say (self, _ ("%s, overdue"), due), TG_TONE_ALARM);
      else
        tg_table_add (table, due != NULL ? due : _ ("Not set"));
    }
  tg_document_add_table (self->document, table, _ ("No issue or follow-up is open."));
}

static void
add_signature_fact (TgReport *self, const char *name, const TgLogEntry *entry)
{
  g_autoptr (GString) text = g_string_new (entry != NULL ? NULL : _ ("None"));

  if (entry != NULL)
    tg_signature_append (text, entry);
  tg_document_add_fact (self->document, name, text->str);
}

static void
add_sign_off (TgReport *self, const TgSignOff *sign_off)
{
  g_autofree char *period = tg_sign_off_describe_period (sign_off);

  tg_document_addf (self->document, TG_BLOCK_HEADING, _ ("Sign-off: %s"), period);
  add_signature_fact (self, _ ("Signature"), sign_off->entry);
  add_signature_fact (self, _ ("Second signature"), sign_off->approval);
  tg_document_add_fact (self->document, _ ("Comment"), sign_off->comment);
  tg_document_add_fact (
      self->document, _ ("When signed"),
      tg_report_say (self,
                     _ ("Findings: %u. Waiting: %u. Open actions: %u. Checks not assessed: %u."),
                     sign_off->n_findings, sign_off->n_waiting, sign_off->n_open_actions,
                     sign_off->n_unassessed));
  if (!tg_snapshot_matches_sign_off (self->snapshot, sign_off))
    tg_document_add (self->document, TG_BLOCK_CAUTION,
                     _ ("The evidence or the plan has changed since this sign-off."));
}

void
tg_report_add_sign_offs (TgReport *self)
{
  const GArray *sign_offs = tg_decisions_get_sign_offs (tg_snapshot_get_decisions (self->snapshot));

  if (sign_offs->len == 0)
    tg_document_add (self->document, TG_BLOCK_CAUTION, _ ("No one has signed this review off."));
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

      tg_signature_append (signature, review->entry);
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
  TgTable *table = tg_table_new (columns);

  tg_report_add_sign_offs (self);
  add_check_reviews (self);

  for (guint i = 0; i < entries->len; i++)
    {
      const TgLogEntry *entry = entries->pdata[i];

      if (entry->signer_name == NULL)
        continue;
      tg_table_take (table, g_strdup_printf ("%s (%s)", entry->signer_name, entry->actor));
      tg_table_add (table, tg_report_say_utc (self, entry->time));
      tg_table_add (table, tg_meaning_get_label (entry->meaning));
      tg_table_add (table, entry->type);
      tg_table_add (table, entry->hash);
    }
  tg_document_add (self->document, TG_BLOCK_HEADING, _ ("Every signature in the log"));
  tg_document_add_table (self->document, table, _ ("Nothing in this case has been signed."));
}
