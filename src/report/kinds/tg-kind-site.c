/* What a monitor takes to a visit: a chapter for each site in scope. A site is scored against all
 * the others, even where the scope holds it alone. */
#include "case/queue/tg-queue-view.h"
#include "report/charts/tg-activity-chart.h"
#include "report/kinds/tg-report-parts.h"
#include "report/tables/tg-ranking-table.h"

static void
add_open_queries (TgReport *report, GArray *rows)
{
  static const TgTableColumn columns[] = {
    { .title = N_ ("Opened"), .id = TG_COLUMN_TIMESTAMP },
    { .title = N_ ("Subject"), .flags = TG_TABLE_STRONG, .id = TG_COLUMN_SUBJECT },
    { .title = N_ ("Field"), .id = TG_PART_PLACE },
    { .title = N_ ("Query"), .id = TG_COLUMN_REASON },
    { 0 }
  };
  GArray *open = tg_report_new_rows (report);

  TG_FOR_EACH (const TgQuerySpan, query, report->study->queries)
    if (query->closed == TG_ROW_NONE
        && g_array_binary_search (rows, &query->opened, tg_row_compare, NULL))
      g_array_append_val (open, query->opened);
  g_array_sort (open, tg_row_compare);

  tg_document_add (report->document, TG_BLOCK_HEADING, _ ("Queries not yet closed"));
  if (open->len == 0)
    tg_document_add (report->document, TG_BLOCK_TEXT,
                     report->study->queries->len > 0 ? _ ("None that was opened in this scope.")
                                                     : _ ("The trail records no queries at all."));
  tg_report_add_events (report, open, columns);
}

static void
add_standing (TgReport *report, const TgRanking *ranking, const char *key)
{
  const TgRankedGroup *group = tg_ranking_find (ranking, key);
  g_autoptr (GString) text = g_string_new (NULL);

  if (group == NULL)
    return;
  g_string_printf (text, _ ("%s; rank %u."), tg_flag_get_label (group->flag), group->rank);
  for (guint i = 0; i < MIN (group->reasons->len, TG_MOST_REASONS); i++)
    {
      g_autofree char *why =
          tg_reason_explain (&g_array_index (group->reasons, TgReason, i), group, ranking);

      g_string_append_printf (text, " %s", why);
    }
  tg_document_add (report->document, TG_BLOCK_ANSWER, text->str);
}

static void
add_site (TgReport *report, GArray *rows, const TgRanking *ranking)
{
  const TgScorecard *card = ranking->card;
  TgDocument *document = report->document;
  const char *key = tg_trail_get_text (report->trail, tg_first_row (rows), TG_COLUMN_SITE);
  const char *label = tg_report_say_cell (report, tg_first_row (rows), TG_COLUMN_SITE);
  const TgScoredGroup *group = tg_scorecard_find_group (card, key);
  guint by_type[TG_N_EVENT_TYPES] = { 0 };
  g_autoptr (TgChart) activity = tg_activity_chart_new (report->trail, rows, by_type);
  g_autoptr (TgFilter) scope = tg_filter_copy (report->filter);
  g_autoptr (GPtrArray) findings = NULL;

  tg_scope_keep_values (scope, TG_COLUMN_SITE, (const char *const[]){ key, NULL });
  findings = tg_queue_list_in_scope (tg_snapshot_get_queue (report->snapshot), scope);
  tg_document_addf (
      document, TG_BLOCK_CHAPTER,
      g_ascii_strncasecmp (label, "site ", 5) == 0 ? "%s" : C_ ("report title", "Site %s"), label);
  tg_document_addf (document, TG_BLOCK_NOTE, "%s, %s.", tg_report_say_events (report, rows->len),
                    tg_report_say_period (report, rows));
  add_standing (report, ranking, key);
  tg_report_add_finding_figures (report, findings);

  tg_document_add (document, TG_BLOCK_HEADING, _ ("Indicators"));
  if (group != NULL)
    tg_report_add_scores (report, card, group);
  else
    tg_document_add (document, TG_BLOCK_TEXT, _ ("The site has no data for any indicator."));
  tg_document_add_chart (document, activity, 760, 200);
  tg_document_add (document, TG_BLOCK_HEADING, _ ("Open actions"));
  tg_report_add_open_actions (report, findings);
  tg_document_add (document, TG_BLOCK_HEADING, _ ("Findings, by risk"));
  tg_document_add_table (document, tg_findings_tabulate (report, findings, TRUE),
                         _ ("No check has a finding at this site."));
  add_open_queries (report, rows);
  tg_document_add (document, TG_BLOCK_HEADING, _ ("Users who acted at the site"));
  tg_report_add_users (report, rows);
}

void
tg_write_site (TgReport *report)
{
  g_autoptr (GPtrArray) sites = tg_report_split (report, report->rows, TG_COLUMN_SITE);
  g_autoptr (TgRanking) ranking = tg_ranking_new (report->snapshot, report->filter, TG_SPLIT_SITE);
  guint n_written = 0;

  tg_report_add_gaps_caution (report);
  for (guint i = 0; i < sites->len; i++)
    if (tg_trail_get_text (report->trail, tg_first_row (sites->pdata[i]), TG_COLUMN_SITE) != NULL)
      {
        if (n_written++ > 0)
          tg_document_add_break (report->document);
        add_site (report, sites->pdata[i], ranking);
      }
  if (n_written == 0)
    tg_document_add (report->document, TG_BLOCK_CAUTION, _ ("No event in scope names a site."));
}
