/* Decisions, actions and signatures. Wherever one is printed, it has its name, time and meaning. */
#include "report/kinds/tg-report-parts.h"

void
tg_signature_append (GString *out, const TgLogEntry *entry)
{
  g_string_append_printf (out, "%s: %s (%s), ", tg_meaning_get_label (entry->meaning),
                          entry->signer_name, entry->actor);
  tg_time_append_display (out, entry->time - entry->time % G_TIME_SPAN_SECOND, NULL);
  g_string_append (out, " UTC");
}

void
tg_decision_append (GString *out, const TgDecision *decision)
{
  g_string_append_printf (out, "%s: %s\n", tg_verdict_get_label (decision->verdict),
                          decision->comment);
  tg_signature_append (out, decision->entry);
}

void
tg_report_add_open_actions (TgReport *self, const GPtrArray *list)
{
  static const TgTableColumn columns[] = { { .title = N_ ("Finding") },
                                           { .title = N_ ("Decision and actions") },

                                           { 0 } };
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < list->len; i++)
    {
      const TgQueueItem *item = list->pdata[i];
      GString *text;

      if (item->decision == NULL || item->decision->verdict < TG_VERDICT_FOLLOW_UP)
        continue;
      text = g_string_new (NULL);
      tg_decision_append (text, item->decision);
      tg_table_take (table,
                     g_strdup_printf ("%s  [%s]", item->finding->summary, item->finding->id));
      tg_table_take (table, g_string_free (text, FALSE));
    }
  tg_document_add_table (self->document, table, _ ("No issue or follow-up is open."));
}

void
tg_report_add_signatures (TgReport *self)
{
  static const TgTableColumn columns[] = { { .title = N_ ("Name"), .style = TG_TABLE_STRONG },
                                           { .title = N_ ("Time") },
                                           { .title = N_ ("Meaning") },
                                           { .title = N_ ("What was signed") },
                                           { .title = N_ ("Log entry"), .style = TG_TABLE_CODE },
                                           { 0 } };
  const GPtrArray *entries = self->snapshot->entries;
  TgTable *table = tg_table_new (columns);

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
