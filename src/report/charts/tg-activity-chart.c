/* Undated events come last among the rows, and are left out. */
#include "report/charts/tg-activity-chart.h"

#include "analysis/indicators/tg-sums.h"
#include "core/tg-i18n.h"
#include "report/charts/tg-periods.h"

#define MOST_COLUMNS 110
#define MOST_NAMED 3

/* What an event is counted as. The first three are always shown, and so is the last. */
typedef enum
{
  ENTERED,
  CHANGED,
  DELETED,
  REVIEWED,
  QUERIES,
  LOGINS,
  ASSESSMENTS,
  STATUSES,
  SUBJECTS,
  OTHER,
  N_ACTIVITIES
} Activity;

static const struct
{
  const char *label;
  const char *category; /* Of its events. */
  TgInk ink;            /* TG_INK_PAPER for the next that is free. */
} activities[N_ACTIVITIES] = {
  [ENTERED] = { N_ ("Entered"), NULL, TG_INK_BLUE },
  [CHANGED] = { N_ ("Changed"), NULL, TG_INK_AMBER },
  [DELETED] = { N_ ("Deleted"), NULL, TG_INK_RED },
  [REVIEWED] = { N_ ("Verified, signed or locked"), "REVIEW", TG_INK_PAPER },
  [QUERIES] = { N_ ("Queries"), "QUERY", TG_INK_PAPER },
  [LOGINS] = { N_ ("Logins"), "AUTHENTICATION", TG_INK_PAPER },
  [ASSESSMENTS] = { N_ ("Assessments"), "ASSESSMENT", TG_INK_PAPER },
  [STATUSES] = { N_ ("Forms and visits"), "DATA_ENTRY", TG_INK_PAPER },
  [SUBJECTS] = { N_ ("Subjects"), "SUBJECT", TG_INK_PAPER },
  [OTHER] = { N_ ("Other"), NULL, TG_INK_GREY },
};

typedef struct
{
  guint of[N_ACTIVITIES];
} Counts;

static Activity
classify (TgEventType type)
{
  if (type == TG_EVENT_ITEM_VALUE_ENTERED)
    return ENTERED;
  if (type == TG_EVENT_ITEM_VALUE_MODIFIED)
    return CHANGED;
  if (type == TG_EVENT_ITEM_VALUE_DELETED || type == TG_EVENT_RECORD_DELETED)
    return DELETED;
  for (Activity activity = REVIEWED; activity < OTHER; activity++)
    if (g_str_equal (activities[activity].category, tg_event_type_get_category (type)))
      return activity;
  return OTHER;
}

static Counts
count_types (const TgEvents *events, const TgRow *rows, guint n_rows, guint *by_type)
{
  guint own[TG_N_EVENT_TYPES] = { 0 };
  Counts counts = { 0 };

  for (guint i = 0; i < n_rows; i++)
    own[tg_events_get_type (events, rows[i])]++;
  for (TgEventType type = 0; type < TG_N_EVENT_TYPES; type++)
    if (own[type] > 0)
      {
        by_type[type] += own[type];
        counts.of[classify (type)] += own[type];
      }
  return counts;
}

/* Whether it is among the few commonest of those that would otherwise be "Other". */
static gboolean
deserves_name (Activity activity, const Counts *total)
{
  guint n_commoner = 0;

  for (Activity rival = REVIEWED; rival < OTHER; rival++)
    n_commoner += total->of[rival] > total->of[activity]
                  || (total->of[rival] == total->of[activity] && rival < activity);
  return total->of[activity] > 0 && n_commoner < MOST_NAMED;
}

/* @periods has the counts of each of the plot's categories. */
static void
add_series (TgPlot *plot, const Counts *periods)
{
  static const TgInk free_inks[MOST_NAMED] = { TG_INK_TEAL, TG_INK_PURPLE, TG_INK_BROWN };
  guint places[N_ACTIVITIES], n_named = 0;
  Counts total = { 0 };

  for (guint id = 0; id < plot->categories->len; id++)
    for (Activity activity = 0; activity < N_ACTIVITIES; activity++)
      total.of[activity] += periods[id].of[activity];
  for (Activity activity = 0; activity < N_ACTIVITIES; activity++)
    {
      const TgInk ink = activities[activity].ink;

      places[activity] = G_MAXUINT;
      if (ink == TG_INK_PAPER && !deserves_name (activity, &total))
        continue;
      places[activity] = plot->n_series;
      tg_plot_add_series (plot, _ (activities[activity].label),
                          ink != TG_INK_PAPER ? ink : free_inks[n_named++], TG_NUMBER_COUNT);
    }
  for (guint id = 0; id < plot->categories->len; id++)
    for (Activity activity = 0; activity < N_ACTIVITIES; activity++)
      tg_plot_get_category (plot, id)->values[MIN (places[activity], places[OTHER])] +=
          periods[id].of[activity];
}

TgChart *
tg_activity_chart_new (const TgTrail *trail, const GArray *rows, guint by_type[TG_N_EVENT_TYPES])
{
  const TgEvents *events = tg_trail_get_events (trail);
  const TgRow *row = (gconstpointer) rows->data;
  const guint n_dated = tg_rows_count_until (events, row, rows->len, TG_TIME_NONE - 1);
  const TgTime first = n_dated > 0 ? events->times[row[0]] : 0;
  const TgTime last = n_dated > 0 ? events->times[row[n_dated - 1]] : 0;
  const TgTimeUnit unit = tg_time_unit_choose (TG_UNIT_HOUR, first, last, MOST_COLUMNS);
  g_autofree char *rate = g_strdup_printf (_ ("Events %s"), tg_time_unit_get_rate (unit));
  TgPlot *plot = tg_plot_new (TG_PLOT_COLUMNS, _ ("Activity"), tg_time_unit_get_heading (unit),
                              rate, _ ("No dated events are in scope."));
  g_autofree Counts *periods = NULL;

  if (n_dated > 0)
    tg_plot_add_periods (plot, unit, first, last);
  periods = g_new (Counts, plot->categories->len + 1);
  for (guint id = 0, start = 0; id < plot->categories->len; id++)
    {
      const TgCategory *period = tg_plot_get_category (plot, id);
      const guint end = tg_rows_count_until (events, row, rows->len, period->to);

      periods[id] = count_types (events, row + start, end - start, by_type);
      start = end;
    }
  add_series (plot, periods);
  for (guint i = n_dated; i < rows->len; i++)
    by_type[tg_events_get_type (events, row[i])]++;
  return &plot->chart;
}
