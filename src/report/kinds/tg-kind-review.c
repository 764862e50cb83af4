/* The whole review, for someone who was not there. */
#include "analysis/checks/tg-use-case.h"
#include "case/queue/tg-queue-view.h"
#include "report/charts/tg-overview.h"
#include "report/kinds/tg-report-parts.h"
#include "report/tables/tg-check-tables.h"
#include "report/tables/tg-plan-table.h"
#include "report/tables/tg-ranking-table.h"
#include "table/tg-table-pick.h"

#define CHART_WIDTH 760
#define CHART_HEIGHT 250
#define NOTICE_HEIGHT 56
#define BAR_HEIGHT 24
#define MOST_BARS 20
#define MOST_RANKED 8

static void
add_coverage_answer (TgReport *report)
{
  guint n_whole = 0, n_partial = 0;

  for (guint i = 0; i < TG_N_PAPER_USE_CASES; i++)
    {
      g_autoptr (TgCoverage) coverage =
          tg_coverage_new (tg_snapshot_get_results (report->snapshot), tg_use_cases_get (i));

      if (coverage->n_assessed > 0)
        ++*(coverage->n_assessed == coverage->n_checks ? &n_whole : &n_partial);
    }
  tg_document_addf (
      report->document, n_whole == TG_N_PAPER_USE_CASES ? TG_BLOCK_ANSWER : TG_BLOCK_CAUTION,
      _ ("Of the %d use cases of audit trail review, this evidence and plan cover %u "
         "in full, %u in part and %u not at all. Where a check was not made, having "
         "no finding shows nothing."),
      TG_N_PAPER_USE_CASES, n_whole, n_partial, TG_N_PAPER_USE_CASES - n_whole - n_partial);
}

static void
add_findings_by_check (TgReport *report, const GPtrArray *groups)
{
  static const TgTableColumn columns[] = {
    { .title = N_ ("Check"), .flags = TG_TABLE_STRONG },
    { .title = N_ ("High"), .flags = TG_TABLE_NUMBER },
    { .title = N_ ("Medium"), .flags = TG_TABLE_NUMBER },
    { .title = N_ ("Low"), .flags = TG_TABLE_NUMBER },
    { .title = N_ ("Waiting"), .flags = TG_TABLE_NUMBER },
    { .title = N_ ("Open actions"), .flags = TG_TABLE_NUMBER },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < groups->len; i++)
    {
      const TgFindingGroup *group = groups->pdata[i];
      const TgFindingCounts counts = tg_findings_count (group->items);

      tg_table_add (table, group->label);
      for (TgSeverity severity = 0; severity <= TG_SEVERITY_LOW; severity++)
        tg_table_add_count (table, counts.by_severity[severity]);
      tg_table_add_count (table, counts.n_waiting);
      tg_table_add_count (table, counts.n_open_actions);
    }
  tg_document_add_table (report->document, table, NULL);
}

/* With @is_brief, only the first of the groups that are not in order. */
static void
add_ranking (TgReport *report, const TgRanking *ranking, gboolean is_brief)
{
  g_autoptr (TgTable) table = tg_ranking_table_new (ranking);
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, sizeof (guint));
  g_autofree char *summary = tg_ranking_summarize (ranking);

  for (guint i = 0; i < ranking->groups->len && (!is_brief || i < MOST_RANKED); i++)
    if (!is_brief || g_array_index (ranking->groups, TgRankedGroup, i).flag > TG_FLAG_GREEN)
      g_array_append_val (rows, i);
  tg_document_add (report->document, TG_BLOCK_TEXT, summary);
  tg_document_add_table (report->document, tg_table_pick_rows (table, rows), NULL);
}

static void
add_rankings (TgReport *report, const TgRanking *sites)
{
  g_autoptr (TgRanking) users = tg_ranking_new (report->snapshot, report->filter, TG_SPLIT_USER);

  tg_document_add (report->document, TG_BLOCK_CHAPTER, _ ("Ranking"));
  tg_document_add (
      report->document, TG_BLOCK_NOTE,
      _ ("By high findings that are waiting or confirmed as issues, by the scorecard’s "
         "verdicts and by patterns, allowing for size. Findings that rest on one act "
         "count once. A flag is a reason to look, and no proof of a fault."));
  add_ranking (report, sites, FALSE);
  tg_document_add (report->document, TG_BLOCK_HEADING, _ ("Users to look at first"));
  add_ranking (report, users, TRUE);
}

static void
add_summary (TgReport *report, const TgSummary *summary, const GPtrArray *groups)
{
  TgDocument *document = report->document;

  tg_document_add (document, TG_BLOCK_CHAPTER, _ ("Summary"));
  tg_report_add_extent (report, summary);
  tg_document_add (document, TG_BLOCK_HEADING, _ ("Findings"));
  tg_report_add_finding_figures (report, report->findings);
  add_coverage_answer (report);
  add_findings_by_check (report, groups);
}

static void
add_plan (TgReport *report)
{
  const GPtrArray *versions = tg_snapshot_get_plan_versions (report->snapshot);

  tg_document_add (report->document, TG_BLOCK_CHAPTER, _ ("Review plan"));
  for (guint i = 0; i < versions->len; i++)
    {
      const TgPlanVersion *version = versions->pdata[i];
      g_autoptr (GString) text = g_string_new (tg_plan_origin_get_label (version->revision.origin));

      if (version->entry != NULL && version->entry->signer_name != NULL)
        tg_report_append_signature (report, version->entry, g_string_append (text, ". "));
      else if (version->entry != NULL)
        g_string_append_printf (text, ", %s, %s", version->entry->actor,
                                tg_report_say_utc (report, version->entry->time));
      tg_text_add_once (text, "\n", version->revision.comment);
      tg_document_add_fact (
          report->document,
          tg_report_say (report,
                         i + 1 == versions->len ? _ ("Version %u, in force") : _ ("Version %u"),
                         version->number),
          text->str);
    }
  tg_document_add_table (
      report->document,
      tg_plan_settings_table_new (tg_snapshot_get_plan (report->snapshot), report->trail),
      _ ("The case has no plan, so every check ran with its defaults."));
}

static void
add_gaps (TgReport *report)
{
  const TgQueue *queue = tg_snapshot_get_queue (report->snapshot);
  g_autoptr (TgTable) checks = tg_checks_table_new (queue);
  g_autoptr (GArray) gaps = g_array_new (FALSE, FALSE, sizeof (guint));

  for (guint i = 0; i < tg_queue_get_n_checks (queue); i++)
    if (tg_queue_get_check (queue, i)->why != NULL)
      g_array_append_val (gaps, i);
  tg_document_add (report->document, TG_BLOCK_HEADING, _ ("What could not be checked"));
  tg_document_add_table (report->document, tg_table_pick_rows (checks, gaps),
                         _ ("Every check judged everything."));
}

static void
add_coverage (TgReport *report)
{
  g_autoptr (TgTable) coverage =
      tg_coverage_table_new (tg_snapshot_get_results (report->snapshot), tg_use_cases_get_count ());

  tg_document_add (report->document, TG_BLOCK_CHAPTER, _ ("Coverage"));
  tg_document_add (report->document, TG_BLOCK_NOTE,
                   _ ("Of the whole trail, whatever the scope. The numbers are those of the "
                      "eClinical Forum and SCDM position paper on audit trail review."));
  tg_document_add_table (
      report->document, tg_table_pick_columns (coverage, "use_case title status assessed findings"),
      NULL);
  add_gaps (report);
}

static void
add_scores (TgReport *report, const TgOverview *overview)
{
  g_autoptr (TgScorecard) card =
      tg_snapshot_score (report->snapshot, report->filter, TG_SPLIT_SITE);
  const guint n_bars = MIN (overview->summary.sites, MOST_BARS);
  const gboolean knows_hours = overview->n_unplaced < overview->summary.events;
  const struct
  {
    TgOverviewChart chart;
    double height;
  } charts[] = {
    { TG_OVERVIEW_ACTIVITY, CHART_HEIGHT },
    { TG_OVERVIEW_CHANGES_BY_SITE, NOTICE_HEIGHT + BAR_HEIGHT * n_bars },
    { TG_OVERVIEW_HOURS, knows_hours ? CHART_HEIGHT : NOTICE_HEIGHT },
    { TG_OVERVIEW_STATUS_BY_WEEK, CHART_HEIGHT },
  };

  tg_document_add (report->document, TG_BLOCK_CHAPTER, _ ("Site scorecard"));
  tg_report_add_scorecard (report, card);
  tg_document_add (report->document, TG_BLOCK_CHAPTER, _ ("Charts"));
  for (gsize i = 0; i < G_N_ELEMENTS (charts); i++)
    tg_document_add_chart (report->document, overview->charts[charts[i].chart], CHART_WIDTH,
                           charts[i].height);
}

static void
add_findings (TgReport *report, const GPtrArray *groups)
{
  tg_document_add (report->document, TG_BLOCK_CHAPTER, _ ("Findings and decisions"));
  if (groups->len == 0)
    tg_document_add (report->document, TG_BLOCK_TEXT, _ ("No check has a finding in this scope."));
  for (guint i = 0; i < groups->len; i++)
    {
      const TgFindingGroup *group = groups->pdata[i];
      const TgCheck *check = ((const TgQueueItem *) group->items->pdata[0])->finding->check;

      tg_document_add (report->document, TG_BLOCK_HEADING, group->label);
      if (check->description != NULL)
        tg_document_add (report->document, TG_BLOCK_NOTE, _ (check->description));
      tg_document_add_table (report->document, tg_findings_tabulate (report, group->items, FALSE),
                             NULL);
    }
}

void
tg_write_review (TgReport *report)
{
  TgDocument *document = report->document;
  g_autoptr (TgSelection) selection = tg_report_select (report->snapshot, report->filter);
  g_autoptr (TgOverview) overview = tg_overview_new (selection);
  g_autoptr (GPtrArray) groups = tg_queue_group (tg_snapshot_get_queue (report->snapshot),
                                                 report->findings, TG_GROUP_BY_CHECK);
  g_autoptr (TgRanking) sites = tg_ranking_new (report->snapshot, report->filter, TG_SPLIT_SITE);

  tg_document_add (document, TG_BLOCK_HEADING, _ ("Sites to look at first"));
  add_ranking (report, sites, TRUE);
  add_summary (report, &overview->summary, groups);
  tg_document_add (document, TG_BLOCK_CHAPTER, _ ("Sources"));
  tg_report_add_sources (report);
  tg_document_add (document, TG_BLOCK_CHAPTER, _ ("Fitness of the data"));
  tg_report_add_fitness (report);
  add_plan (report);
  add_coverage (report);
  add_rankings (report, sites);
  add_scores (report, overview);
  add_findings (report, groups);
  tg_document_add (document, TG_BLOCK_CHAPTER, _ ("Superseded decisions"));
  tg_report_add_superseded (report, report->findings);
  tg_document_add (document, TG_BLOCK_CHAPTER, _ ("Open actions"));
  tg_report_add_open_actions (report, report->findings);
  tg_document_add (document, TG_BLOCK_CHAPTER, _ ("Signatures"));
  tg_report_add_signatures (report);
}
