/* Fields are counted once by course; every week then follows from the courses' steps. */
#include "report/charts/tg-status-charts.h"

#include "analysis/indicators/tg-split.h"
#include "core/tg-i18n.h"
#include "report/charts/tg-periods.h"

#define BLOCK 1024
#define MOST_WEEKS 260

/* From the foot of a stack up. */
static const struct
{
  TgStatus status;
  TgInk ink;
} layers[] = {
  { TG_STATUS_LOCKED, TG_INK_BLUE },   { TG_STATUS_FROZEN, TG_INK_TEAL },
  { TG_STATUS_SIGNED, TG_INK_PURPLE }, { TG_STATUS_VERIFIED, TG_INK_GREEN },
  { TG_STATUS_ENTERED, TG_INK_GREY },  { TG_STATUS_QUERIED, TG_INK_AMBER },
};

typedef struct
{
  guint32 of[TG_N_STATUSES];
} Counts;

typedef struct
{
  const TgSelection *selection;
  guint32 *by_course;
  Counts *by_site;
  TgRow rows[BLOCK];
  guint n_rows;
} Census;

static void
flush (Census *self)
{
  const TgSelection *selection = self->selection;
  guint32 courses[BLOCK], sites[BLOCK];

  tg_vector_read (&selection->statuses->courses, self->rows, self->n_rows, courses);
  tg_split_read_rows (TG_SPLIT_SITE, selection->measures, self->rows, self->n_rows, sites);
  for (guint i = 0; i < self->n_rows; i++)
    {
      self->by_course[courses[i]]++;
      self->by_site[sites[i]].of[tg_status_set_get_last (selection->status_sets[courses[i]])]++;
    }
  self->n_rows = 0;
}

static inline void
add_row (Census *self, TgRow row, gboolean is_wanted)
{
  self->rows[self->n_rows] = row;
  self->n_rows += is_wanted;
  if (self->n_rows == BLOCK)
    flush (self);
}

static void
count_fields (Census *self)
{
  const TgSelection *selection = self->selection;
  gboolean is_counted = FALSE;

  for (guint i = 0; i < selection->n_counted; i++)
    add_row (self, selection->counted[i], (selection->counted_bits[i] & TG_ROW_SOLE) != 0);
  TG_FOR_EACH (const TgRow, row, selection->measures->rewritten)
    if (*row == TG_ROW_NONE)
      is_counted = FALSE;
    else if (!is_counted && tg_selection_has_row (selection, *row))
      {
        add_row (self, *row, TRUE);
        is_counted = TRUE;
      }
  flush (self);
}

static TgPlot *
new_plot (TgPlotKind kind, const char *title, const char *heading, const char *unit)
{
  TgPlot *plot = tg_plot_new (kind, title, heading, unit, _ ("No field with a value is in scope."));

  for (gsize i = 0; i < G_N_ELEMENTS (layers); i++)
    tg_plot_add_series (plot, tg_status_get_label (layers[i].status), layers[i].ink,
                        TG_NUMBER_COUNT);
  return plot;
}

static guint
count_valued (const Counts *counts)
{
  guint sum = 0;

  for (TgStatus status = TG_STATUS_ENTERED; status < TG_N_STATUSES; status++)
    sum += counts->of[status];
  return sum;
}

static void
fill (TgCategory *category, const Counts *counts)
{
  for (gsize i = 0; i < G_N_ELEMENTS (layers); i++)
    category->values[i] = counts->of[layers[i].status];
}

static TgChart *
chart_sites (const Census *census, Counts *total)
{
  const TgMeasures *measures = census->selection->measures;
  TgPlot *plot = new_plot (TG_PLOT_ROWS, _ ("Status by Site"), _ ("Site"), _ ("Fields"));

  plot->column = TG_COLUMN_SITE;
  for (guint site = 0; site < measures->study->site_keys->len; site++)
    {
      if (count_valued (&census->by_site[site]) > 0)
        fill (tg_plot_add_key (plot, tg_split_get_key (TG_SPLIT_SITE, measures, site),
                               tg_split_get_label (TG_SPLIT_SITE, measures, site)),
              &census->by_site[site]);
      for (TgStatus status = 0; status < TG_N_STATUSES; status++)
        total->of[status] += census->by_site[site].of[status];
    }
  tg_plot_rank (plot, plot->n_series);
  return &plot->chart;
}

static TgChart *
chart_total (const Counts *total)
{
  TgPlot *plot = tg_plot_new (TG_PLOT_ROWS, _ ("Data Status"), _ ("Status"), _ ("Fields"),
                              _ ("No field with a value is in scope."));

  plot->column = TG_COLUMN_DATA_STATUS;
  tg_plot_add_series (plot, _ ("Fields"), TG_INK_BLUE, TG_NUMBER_COUNT);
  for (gsize i = count_valued (total) + total->of[TG_STATUS_NONE] > 0 ? G_N_ELEMENTS (layers) : 0;
       i-- > 0;)
    {
      const TgStatus status = layers[i].status;
      TgCategory *category =
          tg_plot_add_key (plot, tg_status_get_name (status), tg_status_get_label (status));

      category->values[0] = total->of[status];
      category->ink = layers[i].ink;
      if (total->of[status] == 0)
        g_clear_pointer (&category->key, g_free);
    }
  return &plot->chart;
}

/* How many fields came into each status on each day from @first to @last, less those that left.
 * The counts wrap, and their running sums do not. */
static Counts *
count_moves (const Census *census, TgDay first, TgDay last)
{
  const TgStatuses *statuses = census->selection->statuses;
  Counts *moves = g_new0 (Counts, last - first + 1);

  for (guint course = 0; course < statuses->n_courses; course++)
    {
      const guint32 count = census->by_course[course];
      TgStatus status = TG_STATUS_NONE;

      for (guint i = statuses->starts[course];
           count > 0 && i < statuses->starts[course + 1] && statuses->steps[i].day <= last; i++)
        {
          Counts *day = &moves[MAX (statuses->steps[i].day, first) - first];

          day->of[status] -= count;
          status = tg_status_set_get_last (statuses->steps[i].set);
          day->of[status] += count;
        }
    }
  return moves;
}

static TgChart *
chart_weeks (const Census *census, gboolean has_fields)
{
  const TgSelection *selection = census->selection;
  const TgStudy *study = selection->measures->study;
  const TgTime first = has_fields ? study->events->times[selection->counted[0]] : TG_TIME_NONE;
  const TgTime last = MIN (selection->filter->to, study->now);
  const TgTimeUnit unit = tg_time_unit_choose (TG_UNIT_WEEK, MIN (first, last), last, MOST_WEEKS);
  TgPlot *plot = new_plot (
      TG_PLOT_COLUMNS, unit == TG_UNIT_WEEK ? _ ("Status by Week") : _ ("Status over Time"),
      tg_time_unit_get_heading (unit), _ ("Fields at each period's end (UTC)"));
  Counts standing = { 0 };

  if (first == TG_TIME_NONE)
    return &plot->chart;

  const TgDay first_day = tg_time_get_day (first);
  g_autofree Counts *moves = count_moves (census, first_day, tg_time_get_day (last));
  TgDay day = first_day;
  tg_plot_add_periods (plot, unit, first, last);
  TG_FOR_EACH (TgCategory, period, plot->categories)
    {
      for (; day <= tg_time_get_day (MIN (period->to, last)); day++)
        for (TgStatus status = 0; status < TG_N_STATUSES; status++)
          standing.of[status] += moves[day - first_day].of[status];
      fill (period, &standing);

      /* It stands for all that had happened by its end. */
      period->from = TG_TIME_NONE;
    }
  return &plot->chart;
}

void
tg_status_charts_new (const TgSelection *selection, TgChart **in_all, TgChart **by_week,
                      TgChart **by_site)
{
  g_autofree guint32 *courses = g_new0 (guint32, selection->statuses->n_courses);
  g_autofree Counts *sites = g_new0 (Counts, selection->measures->study->site_keys->len);
  Census census = { .selection = selection, .by_course = courses, .by_site = sites };
  Counts total = { 0 };

  count_fields (&census);
  *by_site = chart_sites (&census, &total);
  *in_all = chart_total (&total);
  *by_week = chart_weeks (&census, count_valued (&total) > 0);
}
