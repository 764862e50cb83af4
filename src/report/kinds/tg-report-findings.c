/* Findings and the standing of checks, as tables. Both come from the snapshot's queue. */
#include "report/kinds/tg-report-parts.h"
#include "report/tables/tg-check-tables.h"

TgFindingCounts
tg_findings_count (const GPtrArray *list)
{
  g_autoptr (GPtrArray) episodes = tg_queue_list_episodes (list);
  TgFindingCounts counts = { 0 };

  for (guint i = 0; i < episodes->len; i++)
    counts.n_episodes += !((const TgEpisode *) episodes->pdata[i])->has_lapsed;
  for (guint i = 0; i < list->len; i++)
    {
      const TgQueueItem *item = list->pdata[i];

      counts.n_open_actions +=
          item->decision != NULL && tg_decision_has_open_actions (item->decision);
      if (item->status == TG_FINDING_LAPSED)
        continue;
      counts.n_standing++;
      counts.by_severity[item->finding->severity]++;
      counts.n_waiting += tg_queue_item_is_waiting (item);
    }
  return counts;
}

GPtrArray *
tg_findings_keep_check (const GPtrArray *list, const TgCheck *check)
{
  GPtrArray *kept = g_ptr_array_new ();

  for (guint i = 0; i < list->len; i++)
    if (((const TgQueueItem *) list->pdata[i])->finding->check == check)
      g_ptr_array_add (kept, list->pdata[i]);
  return kept;
}

enum
{
  SEVERITY,
  CHECK,
  SITE,
  ACCOUNT,
  EVENTS,
  STANDING,
};

typedef struct
{
  const TgReport *report;
  GPtrArray *list;
} Findings;

static void
free_findings (gpointer data)
{
  g_ptr_array_unref (((Findings *) data)->list);
  g_free (data);
}

/* Decisions that conflict all stand, so all are printed. */
void
tg_report_append_standing (const TgReport *report, const TgQueueItem *item, GString *out)
{
  const GPtrArray *history =
      tg_decisions_get_history (tg_snapshot_get_decisions (report->snapshot), item->finding->id);

  if (item->status != TG_FINDING_DECIDED)
    g_string_append (out, tg_finding_status_get_label (item->status));
  for (guint i = 0; history != NULL && i < history->len; i++)
    if (!((const TgDecision *) history->pdata[i])->is_superseded)
      {
        tg_text_separate (out, "\n");
        tg_report_append_decision (report, history->pdata[i], out);
      }
}

static TgTone
append_finding_cell (gconstpointer data, guint row, guint id, GString *out)
{
  const Findings *findings = data;
  const TgQueueItem *item = findings->list->pdata[row];
  const TgFinding *finding = item->finding;

  switch (id)
    {
    case SEVERITY:
      g_string_append (out, tg_severity_get_label (finding->severity));
      return finding->severity == TG_SEVERITY_HIGH ? TG_TONE_ALARM : TG_TONE_PLAIN;
    case CHECK:
      g_string_append (out, tg_queue_get_title (finding->check));
      break;
    case SITE:
      tg_text_add_once (out, ", ",
                        tg_queue_item_get_label (item, findings->report->trail, TG_COLUMN_SITE));
      break;
    case ACCOUNT:
      g_string_append_printf (out, "%s  [%s]", tg_finding_get_summary (finding), finding->id);
      break;
    case EVENTS:
      g_string_append_printf (out, "%u", finding->rows->len);
      break;
    default:
      tg_report_append_standing (findings->report, item, out);
    }
  return TG_TONE_PLAIN;
}

TgTable *
tg_findings_tabulate (TgReport *report, GPtrArray *list, gboolean names_check)
{
  static const TgTableSource source = { .append_label = append_finding_cell,
                                        .free_data = free_findings };
  const TgTableColumn columns[] = {
    { .title = N_ ("Severity"), .flags = TG_TABLE_STRONG, .id = SEVERITY },
    { .title = names_check ? N_ ("Check") : N_ ("Site"),
      .flags = TG_TABLE_OPTIONAL,
      .id = names_check ? CHECK : SITE },
    { .title = N_ ("Finding"), .id = ACCOUNT },
    { .title = N_ ("Events"), .flags = TG_TABLE_NUMBER, .id = EVENTS },
    { .title = N_ ("Decision"), .id = STANDING },
    { 0 },
  };
  const Findings findings = { report, g_ptr_array_ref (list) };

  return tg_table_new_lazy (columns, list->len, &source, g_memdup2 (&findings, sizeof findings));
}

void
tg_report_add_check_results (TgReport *self, const char *ids)
{
  static const TgTableColumn columns[] = {
    { .title = N_ ("Check"), .flags = TG_TABLE_STRONG },
    { .title = N_ ("Overall") },
    { .title = N_ ("In scope"), .flags = TG_TABLE_NUMBER },
    { .title = N_ ("What it looks for") },
    { .title = N_ ("What it could not judge"), .flags = TG_TABLE_OPTIONAL },
    { 0 },
  };
  g_auto (GStrv) words = g_strsplit (ids, " ", -1);
  TgTable *table = tg_table_new (columns);

  for (char **id = words; *id != NULL; id++)
    {
      const TgCheckResult *result =
          tg_queue_find_check (tg_snapshot_get_queue (self->snapshot), *id);
      g_autoptr (GPtrArray) list = tg_findings_keep_check (self->findings, result->check);

      tg_table_add (table, tg_queue_get_title (result->check));
      tg_table_add_toned (table, tg_check_status_get_label (result->status),
                          tg_check_status_get_tone (result->status));
      if (result->status == TG_CHECK_FINDINGS || result->status == TG_CHECK_CLEAR)
        tg_table_add_count (table, tg_findings_count (list).n_standing);
      else
        tg_table_add (table, "–");
      tg_table_add (table, _ (result->check->description));
      tg_table_add (table, tg_message_get_text (result->why));
    }
  tg_document_add_table (self->document, table, NULL);
}

void
tg_report_add_checks (TgReport *self, const char *ids)
{
  g_auto (GStrv) words = g_strsplit (ids, " ", -1);
  g_autoptr (GPtrArray) list = g_ptr_array_new ();

  for (guint i = 0; i < self->findings->len; i++)
    if (g_strv_contains ((const char *const *) words,
                         ((const TgQueueItem *) self->findings->pdata[i])->finding->check->id))
      g_ptr_array_add (list, self->findings->pdata[i]);
  tg_document_add (self->document, TG_BLOCK_CHAPTER, _ ("What the checks found"));
  tg_report_add_check_results (self, ids);
  tg_document_add_table (self->document, tg_findings_tabulate (self, list, TRUE), NULL);
}
