#include "report/charts/tg-overview.h"

#include "core/tg-i18n.h"
#include "core/tg-text-list.h"
#include "report/charts/tg-activity-chart.h"
#include "report/charts/tg-heat-chart.h"
#include "report/charts/tg-status-charts.h"

const char *
tg_overview_chart_get_name (TgOverviewChart chart)
{
  static const char *const names[TG_N_OVERVIEW_CHARTS] = {
    "activity", "changes-by-site", "changes-by-visit", "changes-by-form", "hours",
    "status",   "status-by-week",  "status-by-site",   "types",           "users",
    "sites",    "subjects",
  };

  return names[chart];
}

static TgPlot *
new_ranking (const char *title, TgColumn column)
{
  TgPlot *plot = tg_plot_new (TG_PLOT_ROWS, title, tg_column_get_title (column), _ ("Events"),
                              _ ("No events are in scope."));

  plot->column = column;
  tg_plot_add_series (plot, _ ("Events"), TG_INK_BLUE, TG_NUMBER_COUNT);
  return plot;
}

static int
compare_counts (gconstpointer a, gconstpointer b, gpointer counts)
{
  const guint32 first = ((const guint32 *) counts)[*(const TgCode *) a];
  const guint32 second = ((const guint32 *) counts)[*(const TgCode *) b];

  return (first < second) - (first > second);
}

/* Those that only datasets name rank last, with no events. */
static TgChart *
rank_keys (const TgKeyTotals *totals, const TgTrail *trail, const char *title, TgColumn column,
           guint most)
{
  const TgDictionary *keys = tg_trail_get_dictionary (trail, column);
  guint32 *counts = (gpointer) totals->events->data;
  TgPlot *plot = new_ranking (title, column);
  g_autoptr (GArray) codes = g_array_new (FALSE, FALSE, sizeof (TgCode));

  /* Codes sort far quicker than categories, and there may be very many. */
  for (TgCode code = 0; code < MIN (totals->events->len, tg_dictionary_get_size (keys)); code++)
    if (counts[code] > 0)
      g_array_append_val (codes, code);
  g_array_sort_with_data (codes, compare_counts, counts);
  TG_FOR_EACH (const TgCode, code, codes)
    if (plot->categories->len < most)
      tg_plot_add_key (plot, tg_dictionary_get (keys, *code),
                       tg_trail_get_label (trail, column, *code))
          ->values[0] = counts[*code];
    else
      plot->n_left_out++;
  for (GStrv key = totals->unlogged; key != NULL && *key != NULL; key++)
    if (plot->categories->len < most)
      tg_plot_add_key (plot, *key, *key);
    else
      plot->n_left_out++;
  return &plot->chart;
}

static TgChart *
rank_types (const TgSummary *summary)
{
  TgPlot *plot = new_ranking (_ ("Event Types"), TG_COLUMN_TYPE);

  for (TgEventType type = 0; type < TG_N_EVENT_TYPES; type++)
    if (summary->by_type[type] > 0)
      tg_plot_add_key (plot, tg_event_type_get_name (type), tg_event_type_get_label (type))
          ->values[0] = summary->by_type[type];
  tg_plot_rank (plot, 1);
  return &plot->chart;
}

static void
find_period (TgSummary *summary, const TgEvents *events, const GArray *rows)
{
  const TgRow *row = (gconstpointer) rows->data;
  const guint n_dated = tg_rows_count_until (events, row, rows->len, TG_TIME_NONE - 1);

  summary->events = rows->len;
  summary->undated = rows->len - n_dated;
  summary->first = n_dated > 0 ? events->times[row[0]] : TG_TIME_NONE;
  summary->last = n_dated > 0 ? events->times[row[n_dated - 1]] : TG_TIME_NONE;
}

static double
get_share (const TgFieldCounts *counts, TgIndicatorId id)
{
  return tg_ratio_get_value (tg_field_counts_get_ratio (counts, id));
}

/* A visit's change rate stands beside its share verified, and the others' beside their changes. */
static TgChart *
chart_changes (const GArray *groups, const char *title, TgSplit split, gboolean shows_verified)
{
  TgPlot *plot = tg_plot_new (TG_PLOT_PANELS, title, tg_split_get_title (split), "",
                              _ ("No entries or changes are in scope."));

  plot->column = tg_split_get_column (split);
  tg_filter_add (plot->chart.counted, TG_COLUMN_TYPE, "ITEM_VALUE_MODIFIED", FALSE);
  tg_filter_add (plot->chart.counted, TG_COLUMN_TYPE, "ITEM_VALUE_DELETED", FALSE);
  tg_plot_add_series (plot, _ ("Changes"), TG_INK_AMBER, TG_NUMBER_COUNT);
  tg_plot_add_series (plot, _ ("Change rate"), TG_INK_PURPLE, TG_NUMBER_PERCENT);
  if (shows_verified)
    tg_plot_add_series (plot, _ ("Verified"), TG_INK_GREEN, TG_NUMBER_PERCENT)->full = 1;
  TG_FOR_EACH (const TgGroupTotals, group, groups)
    if (group->fields.of[TG_COUNT_FIELDS] > 0)
      {
        TgCategory *category = tg_plot_add_key (plot, group->key, group->label);

        category->values[0] = group->fields.of[TG_COUNT_CHANGES];
        category->values[1] = get_share (&group->fields, TG_INDICATOR_CHANGE_RATE);
        category->values[2] = get_share (&group->fields, TG_INDICATOR_SDV_RATE);
        category->note = tg_text_with_count (_ ("Fields: %s"), group->fields.of[TG_COUNT_FIELDS]);
      }
  tg_plot_rank (plot, 1);
  return &plot->chart;
}

TgOverview *
tg_overview_new_for_totals (TgTotals *totals, const TgTrail *trail, const GArray *rows,
                            guint most_subjects)
{
  TgOverview *self = g_new0 (TgOverview, 1);
  TgChart **charts = self->charts;

  self->totals = totals;
  self->summary = (TgSummary){ .subjects = totals->subjects.count,
                               .sites = totals->sites.count,
                               .users = totals->users.count };
  find_period (&self->summary, tg_trail_get_events (trail), rows);
  charts[TG_OVERVIEW_ACTIVITY] = tg_activity_chart_new (trail, rows, self->summary.by_type);
  charts[TG_OVERVIEW_HOURS] = tg_heat_chart_new (totals->hours);
  charts[TG_OVERVIEW_TYPES] = rank_types (&self->summary);
  charts[TG_OVERVIEW_USERS] =
      rank_keys (&totals->users, trail, _ ("Most Active Users"), TG_COLUMN_USER, G_MAXUINT);
  charts[TG_OVERVIEW_SITES] =
      rank_keys (&totals->sites, trail, _ ("Sites"), TG_COLUMN_SITE, G_MAXUINT);
  charts[TG_OVERVIEW_SUBJECTS] =
      rank_keys (&totals->subjects, trail, _ ("Subjects"), TG_COLUMN_SUBJECT, most_subjects);
  charts[TG_OVERVIEW_CHANGES_BY_SITE] =
      chart_changes (totals->by_site, _ ("Changes by Site"), TG_SPLIT_SITE, FALSE);
  charts[TG_OVERVIEW_CHANGES_BY_VISIT] =
      chart_changes (totals->by_visit, _ ("Changes by Visit"), TG_SPLIT_VISIT,
                     totals->share_verified.lack == NULL);
  charts[TG_OVERVIEW_CHANGES_BY_FORM] =
      chart_changes (totals->by_form, _ ("Changes by Form"), TG_SPLIT_FORM, FALSE);
  tg_status_charts_new (totals, &charts[TG_OVERVIEW_STATUS], &charts[TG_OVERVIEW_STATUS_BY_WEEK],
                        &charts[TG_OVERVIEW_STATUS_BY_SITE]);
  return self;
}

TgOverview *
tg_overview_new (const TgSelection *selection)
{
  return tg_overview_new_for_totals (tg_totals_new (selection), selection->measures->study->trail,
                                     selection->rows, G_MAXUINT);
}

void
tg_overview_free (TgOverview *self)
{
  for (TgOverviewChart chart = 0; chart < TG_N_OVERVIEW_CHARTS; chart++)
    tg_chart_unref (self->charts[chart]);
  tg_totals_free (self->totals);
  g_free (self);
}
