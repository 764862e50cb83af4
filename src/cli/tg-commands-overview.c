/* The overview command: the Overview's headline figures, or one of its charts. */
#include "case/snapshot/tg-snapshot-scores.h"
#include "cli/tg-command.h"
#include "core/tg-i18n.h"
#include "report/charts/tg-chart-file.h"
#include "report/charts/tg-overview.h"
#include "store/tg-filter-text.h"

#include <math.h>

#define PICTURE_WIDTH 900
#define PICTURE_HEIGHT 420

static char *chart_name, *picture_name;

static double
get_value (TgHeadline headline)
{
  return headline.lack == NULL ? tg_ratio_get_value (headline.ratio) : NAN;
}

static gboolean
list_headlines (TgInvocation *invocation, const TgOverview *overview, GError **error)
{
  static const TgTableColumn columns[] = {
    { .name = "figure" },
    { .name = "value", .type = TG_TABLE_DECIMAL },
    { 0 },
  };
  const struct
  {
    const char *name;
    double value;
  } figures[] = {
    { "events", overview->summary.events },
    { "subjects", overview->summary.subjects },
    { "sites", overview->summary.sites },
    { "users", overview->summary.users },
    { "queries", overview->summary.by_type[TG_EVENT_QUERY_CREATED] },
    { "open-queries", overview->totals->n_open_queries },
    { "change-rate", get_value (overview->totals->change_rate) },
    { "entry-lag", get_value (overview->totals->entry_lag) },
    { "sdv-rate", get_value (overview->totals->share_verified) },
  };
  TgTable *table = tg_table_new (columns);

  for (gsize i = 0; i < G_N_ELEMENTS (figures); i++)
    {
      tg_table_add (table, figures[i].name);
      tg_table_add_decimal (table, figures[i].value);
    }
  return tg_invocation_list (invocation, table, error);
}

static gboolean
find_chart (TgOverviewChart *chart, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (*chart = 0; *chart < TG_N_OVERVIEW_CHARTS; (*chart)++)
    if (g_strcmp0 (chart_name, tg_overview_chart_get_name (*chart)) == 0)
      return TRUE;
    else
      g_string_append_printf (names, "%s%s", *chart > 0 ? ", " : "",
                              tg_overview_chart_get_name (*chart));
  return tg_fail_usage (error, _ ("Give “--chart” one of %s."), names->str);
}

static gboolean
run_overview (TgInvocation *invocation, GError **error)
{
  TgOverviewChart chart = 0;
  TgChartFormat format = TG_CHART_CSV;

  if ((chart_name != NULL || picture_name != NULL) && !find_chart (&chart, error))
    return FALSE;
  if (picture_name != NULL
      && (!tg_chart_format_parse (picture_name, &format) || format == TG_CHART_CSV))
    return tg_fail_usage (error, _ ("“--picture” takes png, svg or pdf, not “%s”."), picture_name);

  const TgTrail *trail = tg_snapshot_get_trail (invocation->snapshot);
  g_autoptr (GArray) rows = tg_trail_select (trail, invocation->filter, NULL);
  g_autoptr (TgOverview) overview = tg_overview_new_for_totals (
      tg_snapshot_dup_totals (invocation->snapshot, invocation->filter, rows), trail, rows,
      G_MAXUINT);
  if (chart_name == NULL)
    return list_headlines (invocation, overview, error);
  if (picture_name != NULL)
    return tg_invocation_write_chart (invocation, overview->charts[chart], format, PICTURE_WIDTH,
                                      PICTURE_HEIGHT, error);
  return tg_invocation_list (invocation, tg_chart_dup_figures (overview->charts[chart]), error);
}

static const GOptionEntry overview_options[] = {
  { "chart", 0, 0, G_OPTION_ARG_STRING, &chart_name,
    N_ ("List this chart's figures, as the window shows them"), "NAME" },
  { "picture", 0, 0, G_OPTION_ARG_STRING, &picture_name,
    N_ ("Draw the chart as png, svg or pdf instead"), "KIND" },
  G_OPTION_ENTRY_NULL,
};

const TgCommand tg_command_overview = {
  "overview",
  "CASE [FILTER...]",
  N_ ("Show the study's headline figures, or a chart"),
  "  trailglass-cli overview study.trailglass\n"
  "  trailglass-cli overview study.trailglass --chart status-by-site --to 2024-06-30\n"
  "  trailglass-cli overview study.trailglass --chart hours --picture pdf --output hours.pdf\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_UNCHECKED | TG_COMMAND_LISTS | TG_COMMAND_FILTERS,
  overview_options,
  run_overview,
};
