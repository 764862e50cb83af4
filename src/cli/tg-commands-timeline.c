/* timeline: the Timeline page's picture, or its figures, as a file. */
#include "cli/tg-command.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "report/charts/tg-chart-file.h"
#include "report/charts/timeline/tg-timeline-chart.h"
#include "store/tg-filter-text.h"
#include "store/tg-query.h"

static char *lanes_name, *order_name;
static GStrv measurements;
static gboolean is_site_time, shows_all;

static gboolean
read_format (const char *path, TgChartFormat *format, GError **error)
{
  g_autofree char *extension = g_ascii_strdown (tg_path_get_extension (path), -1);

  return tg_chart_format_parse (extension, format)
         || tg_fail_usage (error,
                           _ ("Give --output a file that ends in .png, .svg, .pdf or .csv."));
}

static gboolean
read_options (TgTimelineOptions *options, GError **error)
{
  static const char *const orders[] = { [TG_LANES_IN_ORDER] = "usual",
                                        [TG_LANES_MOST_EVENTS] = "events",
                                        [TG_LANES_MOST_CHANGES] = "changes" };

  *options =
      (TgTimelineOptions){ TG_LANES_AUTOMATIC, TG_LANES_IN_ORDER, is_site_time, measurements };
  if (lanes_name != NULL
      && (!tg_column_parse (lanes_name, &options->column) || options->column >= TG_N_TEXT_COLUMNS
          || options->column == TG_COLUMN_OLD_VALUE || options->column == TG_COLUMN_NEW_VALUE))
    return tg_fail_usage (
        error, _ ("--by is a column such as site, subject, user or form, not “%s”."), lanes_name);
  while (order_name != NULL && !g_str_equal (order_name, orders[options->order]))
    if (++options->order == G_N_ELEMENTS (orders))
      return tg_fail_usage (error, _ ("--order is usual, events or changes, not “%s”."),
                            order_name);
  return TRUE;
}

static gboolean
check_measurements (const TgTimeline *timeline, GError **error)
{
  const TgDictionary *keys = tg_trail_get_dictionary (timeline->study->trail, TG_COLUMN_ITEM);

  for (GStrv name = measurements; name != NULL && *name != NULL; name++)
    {
      const TgCode item = tg_study_find_key (timeline->study, TG_COLUMN_ITEM, *name);

      if (item == TG_CODE_ABSENT
          || !g_ptr_array_find (timeline->measured, tg_dictionary_get (keys, item), NULL))
        return tg_fail (
            error, TG_ERROR_NOT_FOUND,
            _ ("“%s” cannot be drawn. --measure needs one --subject, no --visit, --form "
               "or --item, and an item that has numbers and is not blinded."),
            *name);
    }
  return TRUE;
}

static gboolean
run_timeline (TgInvocation *invocation, GError **error)
{
  TgSnapshot *snapshot = invocation->snapshot;
  g_autoptr (GArray) rows = NULL;
  g_autoptr (TgChart) chart = NULL;
  TgTimelineOptions options;
  TgChartFormat format;

  if (!read_format (invocation->output_path, &format, error) || !read_options (&options, error))
    return FALSE;
  rows = tg_trail_select (tg_snapshot_get_trail (snapshot), invocation->filter, NULL);
  chart = &tg_timeline_chart_new (snapshot, invocation->filter, rows, &options)->chart;
  if (!check_measurements (((TgTimelineChart *) chart)->timeline, error))
    return FALSE;
  if (shows_all)
    ((TgTimelineChart *) chart)->hidden = 0;
  if (rows->len == 0)
    tg_warn_line ("%s", _ ("No event matches the filter."));
  return tg_invocation_write_chart (invocation, chart, format, 0, 0, error);
}

const TgCommand tg_command_timeline = {
  "timeline",
  "CASE --output FILE.png|svg|pdf|csv [FILTER...]",
  N_ ("Draw a timeline or a subject's profile"),
  "  trailglass-cli timeline study.trailglass --output sites.png\n"
  "  trailglass-cli timeline study.trailglass --by user --site 204 --site-time --output users.svg\n"
  "  trailglass-cli timeline study.trailglass --subject 204-003 --measure FEV1 --output "
  "204-003.pdf\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_FILTERS | TG_COMMAND_WRITES,
  (const GOptionEntry[]){
      { "by", 0, 0, G_OPTION_ARG_STRING, &lanes_name,
        N_ ("A lane for each site, subject, user, visit, form or item"), "COLUMN" },
      { "order", 0, 0, G_OPTION_ARG_STRING, &order_name, N_ ("Put the lanes with the most first"),
        "usual|events|changes" },
      { "site-time", 0, 0, G_OPTION_ARG_NONE, &is_site_time,
        N_ ("Place events by their site's clocks"), NULL },
      { "all-kinds", 0, 0, G_OPTION_ARG_NONE, &shows_all,
        N_ ("Also draw signatures, verifications, locks and other routine events"), NULL },
      { "measure", 0, 0, G_OPTION_ARG_STRING_ARRAY, &measurements,
        N_ ("Draw this item's values in a subject's profile; may be repeated"), "ITEM" },
      G_OPTION_ENTRY_NULL,
  },
  run_timeline,
};
