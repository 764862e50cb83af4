/* One thread counts events while the caller's counts fields. They fill different members. */
#include "report/charts/tg-overview.h"

#include "core/tg-i18n.h"
#include "core/tg-parallel.h"
#include "core/tg-text-list.h"
#include "report/charts/tg-activity-chart.h"
#include "report/charts/tg-heat-chart.h"
#include "report/charts/tg-status-charts.h"
#include "study/tg-census.h"

#define BLOCK 1024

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

static guint32 *
count_codes (const TgVector *codes, guint n_codes, const GArray *rows)
{
  guint32 *counts = g_new0 (guint32, n_codes);
  guint32 block[BLOCK];

  for (guint begin = 0; begin < rows->len; begin += BLOCK)
    {
      const guint length = MIN (BLOCK, rows->len - begin);

      tg_vector_read (codes, &g_array_index (rows, TgRow, begin), length, block);
      for (guint i = 0; i < length; i++)
        counts[block[i]]++;
    }
  return counts;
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

static TgChart *
rank_keys (const TgSelection *selection, const char *title, TgColumn column, guint *n_keys)
{
  const TgTrail *trail = selection->measures->study->trail;
  const TgDictionary *keys = tg_trail_get_dictionary (trail, column);
  g_autofree guint32 *counts = count_codes (&tg_trail_get_events (trail)->codes[column],
                                            tg_dictionary_get_size (keys), selection->rows);
  TgPlot *plot = new_ranking (title, column);
  g_autoptr (GArray) codes = g_array_new (FALSE, FALSE, sizeof (TgCode));

  /* Codes sort far quicker than categories, and there may be very many. */
  for (TgCode code = 0; code < tg_dictionary_get_size (keys); code++)
    if (counts[code] > 0)
      g_array_append_val (codes, code);
  g_array_sort_with_data (codes, compare_counts, counts);
  TG_FOR_EACH (const TgCode, code, codes)
    tg_plot_add_key (plot, tg_dictionary_get (keys, *code),
                     tg_trail_get_label (trail, column, *code))
        ->values[0] = counts[*code];
  *n_keys = codes->len - (counts[TG_CODE_NULL] > 0);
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

/* They rank last, with no events. */
static void
add_unlogged (TgChart *ranking, const GPtrArray *keys, guint *n_keys)
{
  for (guint i = 0; i < keys->len; i++)
    tg_plot_add_key ((TgPlot *) ranking, keys->pdata[i], keys->pdata[i]);
  *n_keys += keys->len;
}

static gpointer
count_events (gpointer data)
{
  TgOverview *self = data;
  const TgSelection *selection = self->selection;
  const TgTrail *trail = selection->measures->study->trail;
  TgSummary *summary = &self->summary;
  TgChart **charts = self->charts;
  g_auto (TgUnlogged) unlogged =
      tg_study_find_unlogged (selection->measures->study, selection->filter, selection->rows);
  g_autofree guint32 *hours =
      count_codes (tg_trail_get_week_hours (trail), TG_HOURS_PER_WEEK + 1, selection->rows);

  find_period (summary, tg_trail_get_events (trail), selection->rows);
  charts[TG_OVERVIEW_ACTIVITY] = tg_activity_chart_new (trail, selection->rows, summary->by_type);
  charts[TG_OVERVIEW_HOURS] = tg_heat_chart_new (hours);
  self->n_unplaced = hours[TG_HOURS_PER_WEEK];
  charts[TG_OVERVIEW_TYPES] = rank_types (summary);
  charts[TG_OVERVIEW_USERS] =
      rank_keys (selection, _ ("Most Active Users"), TG_COLUMN_USER, &summary->users);
  charts[TG_OVERVIEW_SITES] = rank_keys (selection, _ ("Sites"), TG_COLUMN_SITE, &summary->sites);
  charts[TG_OVERVIEW_SUBJECTS] =
      rank_keys (selection, _ ("Subjects"), TG_COLUMN_SUBJECT, &summary->subjects);

  /* Studies may share a subject's key, which only the slower count tells apart. */
  if (tg_dictionary_get_size (tg_trail_get_dictionary (trail, TG_COLUMN_STUDY)) > TG_CODE_EMPTY + 2)
    tg_trail_summarize (trail, selection->rows, summary);
  add_unlogged (charts[TG_OVERVIEW_SUBJECTS], unlogged.subjects, &summary->subjects);
  add_unlogged (charts[TG_OVERVIEW_SITES], unlogged.sites, &summary->sites);
  tg_status_charts_new (selection, &charts[TG_OVERVIEW_STATUS], &charts[TG_OVERVIEW_STATUS_BY_WEEK],
                        &charts[TG_OVERVIEW_STATUS_BY_SITE]);
  return NULL;
}

static double
get_share (const TgFieldCounts *counts, TgIndicatorId id)
{
  return tg_ratio_get_value (tg_field_counts_get_ratio (counts, id));
}

/* A visit's change rate stands beside its share verified, and the others' beside their changes. */
static TgChart *
chart_changes (const TgSelection *selection, const char *title, TgSplit split,
               const TgFieldCounts *counts)
{
  const TgMeasures *measures = selection->measures;
  const gboolean is_verified = measures->measures[TG_INDICATOR_SDV_RATE].lack == NULL;
  TgPlot *plot = tg_plot_new (TG_PLOT_PANELS, title, tg_split_get_title (split), "",
                              _ ("No entries or changes are in scope."));

  plot->column = tg_split_get_column (split);
  tg_filter_add (plot->chart.counted, TG_COLUMN_TYPE, "ITEM_VALUE_MODIFIED", FALSE);
  tg_filter_add (plot->chart.counted, TG_COLUMN_TYPE, "ITEM_VALUE_DELETED", FALSE);
  tg_plot_add_series (plot, _ ("Changes"), TG_INK_AMBER, TG_NUMBER_COUNT);
  tg_plot_add_series (plot, _ ("Change rate"), TG_INK_PURPLE, TG_NUMBER_PERCENT);
  if (split == TG_SPLIT_VISIT && is_verified)
    tg_plot_add_series (plot, _ ("Verified"), TG_INK_GREEN, TG_NUMBER_PERCENT)->full = 1;
  for (guint group = 0; group < tg_split_count_groups (split, measures); group++)
    if (counts[group].of[TG_COUNT_FIELDS] > 0)
      {
        TgCategory *category = tg_plot_add_key (plot, tg_split_get_key (split, measures, group),
                                                tg_split_get_label (split, measures, group));

        category->values[0] = counts[group].of[TG_COUNT_CHANGES];
        category->values[1] = get_share (&counts[group], TG_INDICATOR_CHANGE_RATE);
        category->values[2] = get_share (&counts[group], TG_INDICATOR_SDV_RATE);
        category->note = tg_text_with_count (_ ("Fields: %s"), counts[group].of[TG_COUNT_FIELDS]);
      }
  tg_plot_rank (plot, 1);
  return &plot->chart;
}

static guint
count_open_queries (const TgSelection *selection)
{
  const TgStudy *study = selection->measures->study;
  guint count = 0;

  TG_FOR_EACH (const TgQuerySpan, query, study->queries)
    count += tg_selection_has_row (selection, query->opened)
             && (query->closed == TG_ROW_NONE
                 || study->events->times[query->closed] > selection->filter->to);
  return count;
}

static void
count_fields (TgOverview *self)
{
  const TgSelection *selection = self->selection;
  g_autofree TgFieldCounts *sites =
      tg_selection_count_fields (selection, TG_SPLIT_SITE, TG_ALL_TIME);
  g_autofree TgFieldCounts *visits =
      tg_selection_count_fields (selection, TG_SPLIT_VISIT, TG_ALL_TIME);
  g_autofree TgFieldCounts *forms =
      tg_selection_count_fields (selection, TG_SPLIT_FORM, TG_ALL_TIME);
  g_autofree TgSum *lag =
      tg_selection_sum (selection, TG_INDICATOR_ENTRY_LAG, TG_SPLIT_NONE, TG_ALL_TIME, NULL);
  TgFieldCounts total = { 0 };

  /* No field is on two forms. */
  for (guint form = 0; form < tg_split_count_groups (TG_SPLIT_FORM, selection->measures); form++)
    for (TgFieldCount count = 0; count < TG_N_COUNTS; count++)
      total.of[count] += forms[form].of[count];
  self->change_rate = tg_field_counts_get_ratio (&total, TG_INDICATOR_CHANGE_RATE);
  self->share_verified = tg_field_counts_get_ratio (&total, TG_INDICATOR_SDV_RATE);
  self->entry_lag = lag->ratio;
  self->n_open_queries = count_open_queries (selection);
  self->charts[TG_OVERVIEW_CHANGES_BY_SITE] =
      chart_changes (selection, _ ("Changes by Site"), TG_SPLIT_SITE, sites);
  self->charts[TG_OVERVIEW_CHANGES_BY_VISIT] =
      chart_changes (selection, _ ("Changes by Visit"), TG_SPLIT_VISIT, visits);
  self->charts[TG_OVERVIEW_CHANGES_BY_FORM] =
      chart_changes (selection, _ ("Changes by Form"), TG_SPLIT_FORM, forms);
}

TgOverview *
tg_overview_new (TgSelection *selection)
{
  TgOverview *self = g_new0 (TgOverview, 1);
  TgJob *other;

  self->selection = tg_selection_ref (selection);
  other = tg_job_start (count_events, self);
  count_fields (self);
  tg_job_finish (other);
  return self;
}

void
tg_overview_free (TgOverview *self)
{
  for (TgOverviewChart chart = 0; chart < TG_N_OVERVIEW_CHARTS; chart++)
    tg_chart_unref (self->charts[chart]);
  tg_selection_unref (self->selection);
  g_free (self);
}
