/* The listings of exceptions and of data changes. */
#include "case/queue/tg-queue-view.h"
#include "report/kinds/tg-report-parts.h"
#include "report/tables/tg-findings-table.h"

#define CHANGES "ITEM_VALUE_MODIFIED ITEM_VALUE_DELETED RECORD_DELETED RECORD_RESTORED"

static char *
describe_record (TgRecord record)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < tg_dataset_get_n_columns (record.dataset); i++)
    {
      const char *cell = tg_dataset_get_cell (record.dataset, record.row, (int) i);

      if (cell == NULL || *cell == '\0')
        continue;
      tg_text_separate (text, "; ");
      g_string_append_printf (text, "%s: %s", tg_dataset_get_column (record.dataset, i)->name,
                              cell);
    }
  return g_string_free (text, FALSE);
}

static void
add_records (TgReport *report, const GArray *records)
{
  static const TgTableColumn columns[] = { { .title = N_ ("Table"), .flags = TG_TABLE_STRONG },
                                           { .title = N_ ("Line"), .flags = TG_TABLE_NUMBER },
                                           { .title = N_ ("Row") },
                                           { 0 } };
  TgTable *table = tg_table_new (columns);

  TG_FOR_EACH (const TgRecord, record, records)
    {
      tg_table_add (table, tg_dataset_get_name (record->dataset));
      tg_table_add_count (table, tg_dataset_get_line (record->dataset, record->row));
      tg_table_take (table, describe_record (*record));
    }
  tg_document_add_table (report->document, table, NULL);
}

static void
add_evidence (TgReport *report, const GPtrArray *list)
{
  for (guint i = 0; i < list->len; i++)
    {
      const TgFinding *finding = ((const TgQueueItem *) list->pdata[i])->finding;
      const TgEpisode *episode = ((const TgQueueItem *) list->pdata[i])->episode;

      if (finding->rows->len == 0 && (finding->records == NULL || finding->records->len == 0))
        continue;
      tg_document_addf (report->document, TG_BLOCK_HEADING, _ ("Evidence for %s"), finding->id);
      if (episode->items->len > 1)
        tg_document_addf (report->document, TG_BLOCK_NOTE,
                          _ ("%s It is one of the %s findings of episode %s."),
                          tg_finding_get_summary (finding),
                          tg_report_say_count (report, episode->items->len), episode->id);
      else
        tg_document_add (report->document, TG_BLOCK_NOTE, tg_finding_get_summary (finding));
      tg_report_add_events (report, finding->rows, tg_event_columns);
      if (finding->records != NULL)
        add_records (report, finding->records);
    }
}

static void
add_check (TgReport *report, const TgCheck *check, GPtrArray *list)
{
  TgDocument *document = report->document;
  const TgCheckResult *result =
      tg_queue_find_check (tg_snapshot_get_queue (report->snapshot), check->id);
  const gboolean has_run =
      result == NULL || result->status == TG_CHECK_FINDINGS || result->status == TG_CHECK_CLEAR;

  tg_document_add (document, TG_BLOCK_CHAPTER, tg_queue_get_title (check));
  tg_document_add_fact (document, _ ("Looks for"),
                        check->description != NULL ? _ (check->description) : NULL);
  if (result != NULL)
    {
      tg_document_add_fact (
          document, _ ("Check"),
          tg_report_say (report, _ ("%s, version %u"), check->id, check->version));
      tg_document_add_fact (document, _ ("Settings"), result->settings);
      tg_document_add_fact (document, _ ("On the whole trail"),
                            tg_check_status_get_label (result->status));
    }
  if (result != NULL && result->why != NULL)
    tg_document_add (document, TG_BLOCK_CAUTION, tg_message_get_text (result->why));
  tg_document_add_table (document, tg_findings_tabulate (report, list, FALSE),
                         has_run ? _ ("It has no finding in this scope.")
                                 : _ ("Nothing is listed because the check was not made, which "
                                      "does not mean that there is nothing to find."));
  add_evidence (report, list);
}

static void
add_all_checks (TgReport *report)
{
  const TgQueue *queue = tg_snapshot_get_queue (report->snapshot);
  g_autoptr (GPtrArray) groups = tg_queue_group (queue, report->findings, TG_GROUP_BY_CHECK);

  if (groups->len == 0)
    tg_document_add (report->document, TG_BLOCK_TEXT, _ ("No check has a finding in this scope."));
  tg_report_add_gaps_caution (report);
  for (guint i = 0; i < groups->len; i++)
    {
      GPtrArray *list = ((const TgFindingGroup *) groups->pdata[i])->items;

      add_check (report, ((const TgQueueItem *) list->pdata[0])->finding->check, list);
    }
}

void
tg_write_exceptions (TgReport *report)
{
  g_autoptr (GPtrArray) list = report->check != NULL
                                   ? tg_findings_keep_check (report->findings, report->check->check)
                                   : g_ptr_array_ref (report->findings);

  if (list->len > 0)
    tg_report_add_finding_figures (report, list);
  if (report->check != NULL)
    add_check (report, report->check->check, list);
  else
    add_all_checks (report);
  report->listing = tg_findings_table_new (report->snapshot, list, FALSE);
}

void
tg_write_data_changes (TgReport *report)
{
  static const TgTableColumn columns[] = {
    { .title = N_ ("When"), .id = TG_COLUMN_TIMESTAMP },
    { .title = N_ ("Site"), .flags = TG_TABLE_OPTIONAL, .id = TG_COLUMN_SITE },
    { .title = N_ ("Subject"), .flags = TG_TABLE_STRONG, .id = TG_COLUMN_SUBJECT },
    { .title = N_ ("Field"), .id = TG_PART_PLACE },
    { .title = N_ ("Action"), .id = TG_COLUMN_TYPE },
    { .title = N_ ("Old value"), .id = TG_COLUMN_OLD_VALUE },
    { .title = N_ ("New value"), .id = TG_COLUMN_NEW_VALUE },
    { .title = N_ ("Reason"), .id = TG_COLUMN_REASON },
    { .title = N_ ("Who"), .id = TG_PART_WHO },
    { 0 },
  };
  GArray *rows = tg_report_find (report, report->rows, CHANGES);
  const guint n_entered = tg_report_count (report, "ITEM_VALUE_ENTERED");
  const guint n_changed = tg_report_count (report, "ITEM_VALUE_MODIFIED");
  const guint n_deleted = tg_report_count (report, "ITEM_VALUE_DELETED");
  const guint n_records = tg_report_count (report, "RECORD_DELETED RECORD_RESTORED");
  guint n_unexplained = 0;

  TG_FOR_EACH (const TgRow, row, rows)
    n_unexplained += tg_string_is_blank (tg_trail_get_text (report->trail, *row, TG_COLUMN_REASON));
  tg_document_add_figure (
      report->document,
      ngettext ("First entry, not listed", "First entries, not listed", n_entered), n_entered);
  tg_document_add_figure (report->document, ngettext ("Value changed", "Values changed", n_changed),
                          n_changed);
  tg_document_add_figure (report->document, ngettext ("Value deleted", "Values deleted", n_deleted),
                          n_deleted);
  tg_document_add_figure (
      report->document,
      ngettext ("Record deleted or restored", "Records deleted or restored", n_records), n_records);
  tg_document_add_figure (report->document, _ ("With no reason in the export"), n_unexplained);
  if (rows->len == 0)
    tg_document_add (report->document, TG_BLOCK_CAUTION, tg_report_say_missing (report, CHANGES));
  tg_report_add_events (report, rows, columns);
  tg_report_list_events (report, rows);
}
