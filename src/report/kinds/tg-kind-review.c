/* The whole review, for someone who was not there: a page that sums it up, the chapters that it
 * rests on, and the counts and hashes as appendices. */
#include "analysis/checks/tg-use-case.h"
#include "case/queue/tg-queue-view.h"
#include "report/charts/tg-overview.h"
#include "report/kinds/tg-review-summary.h"
#include "report/tables/tg-check-tables.h"
#include "report/tables/tg-plan-table.h"
#include "report/tables/tg-ranking-table.h"
#include "table/tg-table-pick.h"

#define CHART_WIDTH 760
#define CHART_HEIGHT 250
#define NOTICE_HEIGHT 56
#define BAR_HEIGHT 24
#define MOST_BARS 20
#define MOST_RANKED 20

static void
add_findings_by_check (TgReport *report, const GPtrArray *groups)
{
  static const TgTableColumn columns[] = {
    { .title = N_ ("Findings by check"), .flags = TG_TABLE_STRONG },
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
add_plan (TgReport *report)
{
  const GPtrArray *versions = tg_snapshot_get_plan_versions (report->snapshot);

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

static gboolean
is_same_gap (gconstpointer a, gconstpointer b)
{
  const TgCheckResult *first = a, *second = b;

  return first->status == second->status && second->why != NULL
         && g_str_equal (tg_message_get_text (first->why), tg_message_get_text (second->why));
}

/* Checks that lack the same thing share a row. */
static void
add_gaps (TgReport *report)
{
  static const TgTableColumn columns[] = { { .title = N_ ("Checks"), .flags = TG_TABLE_STRONG },
                                           { .title = N_ ("Result") },
                                           { .title = N_ ("Why") },
                                           { 0 } };
  const TgQueue *queue = tg_snapshot_get_queue (report->snapshot);
  g_autoptr (GPtrArray) listed = g_ptr_array_new ();
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < tg_queue_get_n_checks (queue); i++)
    {
      const TgCheckResult *result = tg_queue_get_check (queue, i);
      GString *titles;

      if (result->why == NULL
          || g_ptr_array_find_with_equal_func (listed, result, is_same_gap, NULL))
        continue;
      g_ptr_array_add (listed, (gpointer) result);
      titles = g_string_new (NULL);
      for (guint k = i; k < tg_queue_get_n_checks (queue); k++)
        if (is_same_gap (result, tg_queue_get_check (queue, k)))
          tg_text_add_once (titles, "; ",
                            tg_queue_get_title (tg_queue_get_check (queue, k)->check));
      tg_table_take (table, g_string_free (titles, FALSE));
      tg_table_add_toned (table, tg_check_status_get_label (result->status),
                          tg_check_status_get_tone (result->status));
      tg_table_add (table, tg_message_get_text (result->why));
    }
  tg_document_add (report->document, TG_BLOCK_HEADING,
                   _ ("Checks not made, or made with a reservation"));
  tg_document_add_table (report->document, table, _ ("Every check judged everything."));
}

static void
add_coverage (TgReport *report)
{
  g_autoptr (TgTable) coverage =
      tg_coverage_table_new (tg_snapshot_get_results (report->snapshot), tg_use_cases_get_count ());

  tg_document_add (report->document, TG_BLOCK_NOTE,
                   _ ("Of the whole trail, whatever the scope. The numbers are those of the "
                      "eClinical Forum and SCDM position paper on audit trail review."));
  tg_document_add_table (
      report->document, tg_table_pick_columns (coverage, "use_case title status assessed findings"),
      NULL);
  add_gaps (report);
}

static void
add_charts (TgReport *report, const TgOverview *overview)
{
  const guint n_bars = MIN (overview->summary.sites, MOST_BARS);
  const gboolean knows_hours =
      overview->totals->hours[TG_HOURS_PER_WEEK] < overview->summary.events;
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

  for (gsize i = 0; i < G_N_ELEMENTS (charts); i++)
    tg_document_add_chart (report->document, overview->charts[charts[i].chart], CHART_WIDTH,
                           charts[i].height);
}

static void
add_counts (TgReport *report, const TgOverview *overview)
{
  g_autoptr (GPtrArray) groups = tg_queue_group (tg_snapshot_get_queue (report->snapshot),
                                                 report->findings, TG_GROUP_BY_CHECK);

  tg_report_add_extent (report, &overview->summary);
  add_findings_by_check (report, groups);
  if (report->rows->len > 0)
    add_charts (report, overview);
}

/* The title of the next appendix. */
static const char *
name_appendix (TgReport *report, char *letter, const char *title)
{
  return tg_report_say (report, _ ("Appendix %c. %s"), (*letter)++, title);
}

static void
begin_appendix (TgReport *report, char *letter, const char *title)
{
  tg_document_add (report->document, TG_BLOCK_CHAPTER, name_appendix (report, letter, title));
}

static void
add_appendices (TgReport *report, const GArray *shares)
{
  g_autoptr (TgOverview) overview = tg_overview_new_for_totals (
      tg_snapshot_dup_totals (report->snapshot, report->filter, report->rows), report->trail,
      report->rows, 0);
  g_autoptr (TgScorecard) card =
      tg_snapshot_score (report->snapshot, report->filter, TG_SPLIT_SITE);
  char letter = 'A';

  tg_document_add_break (report->document);
  begin_appendix (report, &letter, _ ("Coverage"));
  add_coverage (report);
  begin_appendix (report, &letter, _ ("Site scorecard"));
  tg_report_add_scorecard (report, card);
  begin_appendix (report, &letter, _ ("Counts and charts"));
  add_counts (report, overview);
  begin_appendix (report, &letter, _ ("Fitness of the data"));
  tg_report_add_fitness (report);
  begin_appendix (report, &letter, _ ("Sources"));
  tg_report_add_sources (report);
  begin_appendix (report, &letter, _ ("Review plan"));
  add_plan (report);
  tg_report_add_episode_parts (report, shares, TG_BLOCK_CHAPTER,
                               name_appendix (report, &letter, _ ("Findings within episodes")));
}

void
tg_write_review (TgReport *report)
{
  TgDocument *document = report->document;
  g_autoptr (TgRanking) sites = tg_ranking_new (report->snapshot, report->filter, TG_SPLIT_SITE);
  g_autoptr (GArray) shares = tg_findings_share_out (report->findings);

  tg_report_add_summary (report, sites, shares);
  document->stamps_page = 2;
  if (document->is_opening)
    return;
  tg_document_add (document, TG_BLOCK_CHAPTER, _ ("About this report"));
  tg_report_add_front (report);
  add_rankings (report, sites);
  tg_report_add_signals (report, report->findings, _ ("Unlike their peers"));
  tg_document_add (document, TG_BLOCK_CHAPTER, _ ("Episodes and decisions"));
  if (shares->len > 0)
    tg_report_add_finding_figures (report, report->findings);
  tg_report_add_episodes (report, shares, _ ("No check has a finding in this scope."));
  tg_document_add (document, TG_BLOCK_CHAPTER, _ ("Open actions"));
  tg_report_add_open_actions (report, report->findings);
  tg_document_add (document, TG_BLOCK_CHAPTER, _ ("Superseded decisions"));
  tg_report_add_superseded (report, report->findings);
  tg_document_add (document, TG_BLOCK_CHAPTER, _ ("Signatures"));
  tg_report_add_signatures (report);
  add_appendices (report, shares);
}
