/* What a monitor takes to a visit: a chapter for each site in scope. A site is scored against all
 * the others, even where the scope holds it alone. */
#include "report/charts/tg-activity-chart.h"
#include "report/kinds/tg-report-episodes.h"

static void
add_open_queries (TgReport *report, const TgProfile *site)
{
  static const TgTableColumn columns[] = {
    { .title = N_ ("Opened"), .id = TG_COLUMN_TIMESTAMP },
    { .title = N_ ("Subject"), .flags = TG_TABLE_STRONG, .id = TG_COLUMN_SUBJECT },
    { .title = N_ ("Field"), .id = TG_PART_PLACE },
    { .title = N_ ("Query"), .id = TG_COLUMN_REASON },
    { 0 }
  };
  GArray *open = tg_profile_list_open_queries (site);

  g_ptr_array_add (report->kept_rows, open);
  tg_document_add (report->document, TG_BLOCK_HEADING, _ ("Queries not yet closed"));
  if (open->len == 0)
    tg_document_add (report->document, TG_BLOCK_TEXT,
                     report->study->queries->len > 0 ? _ ("None that was opened in this scope.")
                                                     : _ ("The trail records no queries at all."));
  tg_report_add_events (report, open, columns);
}

void
tg_report_add_standing (TgReport *report, const TgRanking *ranking, const char *key)
{
  const TgRankedGroup *group = tg_ranking_find (ranking, key);

  if (group != NULL && group->flag == TG_FLAG_INSUFFICIENT)
    tg_document_add (report->document, TG_BLOCK_CAUTION,
                     tg_report_say_reasons (report, ranking, group));
  else if (group != NULL)
    tg_document_addf (report->document,
                      group->flag == TG_FLAG_GREEN ? TG_BLOCK_ANSWER : TG_BLOCK_CAUTION,
                      _ ("%s; rank %u. %s"), tg_flag_get_label (group->flag), group->rank,
                      tg_report_say_reasons (report, ranking, group));
}

static void
add_site (TgReport *report, const TgProfile *site, const TgRanking *ranking)
{
  const TgScorecard *card = ranking->card;
  TgDocument *document = report->document;
  const TgScoredGroup *group = tg_scorecard_find_group (card, site->name.key);
  guint by_type[TG_N_EVENT_TYPES] = { 0 };
  g_autoptr (TgChart) activity = tg_activity_chart_new (report->trail, site->rows, by_type);
  g_autoptr (TgSection) news = tg_profile_describe_news (site);
  g_autoptr (GArray) shares = tg_findings_share_out (site->findings);

  tg_report_start_profile (report, site);
  if (site->rows->len > 0)
    tg_document_addf (document, TG_BLOCK_NOTE, "%s, %s.",
                      tg_report_say_events (report, site->rows->len),
                      tg_report_say_period (report, site->rows));
  tg_report_add_standing (report, ranking, site->name.key);
  tg_report_add_finding_figures (report, site->findings);
  tg_report_add_section (report, news);
  tg_report_add_signals (report, site->findings, NULL);

  tg_document_add (document, TG_BLOCK_HEADING, _ ("Indicators"));
  if (group != NULL)
    tg_report_add_scores (report, card, group);
  else
    tg_document_add (document, TG_BLOCK_TEXT, _ ("The site has no data for any indicator."));
  if (site->rows->len > 0)
    tg_document_add_chart (document, activity, 760, 200);
  tg_document_add (document, TG_BLOCK_HEADING, _ ("Open actions"));
  tg_report_add_open_actions (report, site->findings);
  tg_document_add (document, TG_BLOCK_HEADING, _ ("Episodes, by risk"));
  tg_report_add_episodes (report, shares, _ ("No check has a finding at this site."));
  add_open_queries (report, site);
  tg_document_add (document, TG_BLOCK_HEADING, _ ("Staff"));
  tg_report_add_users (report, site->rows, site->name.key);
  tg_report_add_episode_parts (report, shares, TG_BLOCK_HEADING, _ ("Findings within episodes"));
}

void
tg_write_site (TgReport *report)
{
  g_autoptr (GPtrArray) sites = tg_report_list_profiles (report, TG_COLUMN_SITE);
  g_autoptr (TgRanking) ranking = tg_ranking_new (report->snapshot, report->filter, TG_SPLIT_SITE);

  tg_report_add_gaps_caution (report);
  for (guint i = 0; i < sites->len; i++)
    {
      if (i > 0)
        tg_document_add_break (report->document);
      add_site (report, sites->pdata[i], ranking);
    }
  if (sites->len == 0)
    tg_document_add (report->document, TG_BLOCK_CAUTION, _ ("No event in scope names a site."));
}
