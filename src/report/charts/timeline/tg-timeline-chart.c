/* The timeline as a chart: its life, its view and what its marks lead to. */
#include "analysis/timeline/tg-timeline-path.h"
#include "core/tg-i18n.h"
#include "core/tg-language.h"
#include "report/charts/timeline/tg-timeline-draw.h"

#define SHORTEST_VIEW (2 * G_TIME_SPAN_SECOND)
#define SHORTEST_WHOLE G_TIME_SPAN_MINUTE
#define YEARS(n) (G_TIME_SPAN_DAY * 365 * (n))
#define FILE_WIDTH 1100.0
#define TALLEST_FILE 12000.0

static gboolean
narrow (const TgChart *chart, guint id, TgFilter *scope)
{
  const TgTimelineChart *self = (const TgTimelineChart *) chart;
  const TgSpot *spot = tg_timeline_chart_get_spot (self, id);
  g_autoptr (TgFilter) narrowed = NULL;
  TgFilter replaced = *scope;

  if (spot == NULL || spot->kinds == 0)
    return FALSE;
  narrowed = tg_timeline_dup_scope (self->timeline, spot->lane, spot->kinds, spot->range);
  *scope = *narrowed;
  *narrowed = replaced;
  return TRUE;
}

static void
clear (TgChart *chart)
{
  TgTimelineChart *self = (TgTimelineChart *) chart;

  g_array_unref (self->spots);
  if (self->original != NULL)
    {
      tg_chart_unref (self->original);
      return;
    }
  tg_timeline_free (self->timeline);
  tg_snapshot_unref (self->snapshot);
}

static TgChart *
dup_for_file (TgChart *chart, double *width, double *height)
{
  const TgTimelineChart *self = (const TgTimelineChart *) chart;
  TgTimelineChart *copy = tg_chart_new (chart->class, sizeof (TgTimelineChart), chart->title);

  copy->snapshot = self->snapshot;
  copy->timeline = self->timeline;
  copy->original = tg_chart_ref (chart);
  copy->range = self->range;
  copy->hidden = self->hidden;
  copy->selected = TG_ROW_NONE;
  copy->spots = g_array_new (FALSE, FALSE, sizeof (TgSpot));
  if (tg_timeline_measure (copy, TALLEST_FILE) >= TALLEST_FILE)
    copy->first_lane = self->first_lane;
  *width = MAX (*width, FILE_WIDTH);
  *height = tg_timeline_measure (copy, TALLEST_FILE);
  return &copy->chart;
}

static char *
dup_title (const TgTimeline *timeline)
{
  const char *subject = tg_path_get (timeline->filter, TG_COLUMN_SUBJECT);
  const char *title = tg_column_get_title (timeline->column);
  /* Only English is known to lose its capitals within a sentence. */
  g_autofree char *column =
      tg_language_is_translated () ? g_strdup (title) : g_ascii_strdown (title, -1);

  if (subject != NULL && timeline->n_profile_lanes > 1)
    return g_strdup (_ ("Subject profile"));
  return g_strdup_printf (_ ("Timeline by %s"), column);
}

TgTimelineChart *
tg_timeline_chart_new (TgSnapshot *snapshot, const TgFilter *filter, const GArray *rows,
                       const TgTimelineOptions *options)
{
  static const TgChartClass class = { tg_timeline_draw, tg_timeline_describe, tg_timeline_tabulate,
                                      narrow, .clear = clear };
  g_autoptr (GPtrArray) findings = g_ptr_array_new ();
  g_autofree char *title = NULL;
  TgTimeline *timeline;
  TgTimelineChart *self;

  for (guint i = 0; i < tg_queue_get_count (tg_snapshot_get_queue (snapshot)); i++)
    g_ptr_array_add (findings,
                     (gpointer) tg_queue_get (tg_snapshot_get_queue (snapshot), i)->finding);
  timeline = tg_timeline_new (tg_snapshot_get_study (snapshot), filter, rows, findings, options);
  title = dup_title (timeline);
  self = tg_chart_new (&class, sizeof (TgTimelineChart), title);
  self->chart.dup_for_file = dup_for_file;
  self->snapshot = tg_snapshot_ref (snapshot);
  self->timeline = timeline;
  self->selected = TG_ROW_NONE;
  self->hidden = TG_KINDS_ROUTINE;
  self->spots = g_array_new (FALSE, FALSE, sizeof (TgSpot));
  self->range = tg_timeline_chart_get_whole (self);
  return self;
}

/* The kinds of event that the scope has. */
static TgKinds
list_kinds (const TgTimelineChart *self)
{
  TgKinds kinds = 0;

  for (TgKind kind = 0; kind < TG_N_EVENT_KINDS; kind++)
    kinds |= self->timeline->all->counts[kind] > 0 ? TG_KINDS_OF (kind) : 0;
  return kinds;
}

TgKinds
tg_timeline_chart_get_kinds (const TgTimelineChart *self)
{
  return ~self->hidden | ((list_kinds (self) & ~self->hidden) == 0 ? list_kinds (self) : 0);
}

gboolean
tg_timeline_chart_switch (TgTimelineChart *self, TgKinds kinds)
{
  const TgKinds shown = tg_timeline_chart_get_kinds (self) ^ kinds;

  if ((shown & list_kinds (self)) == 0)
    return FALSE;
  self->hidden = ~shown;
  return TRUE;
}

TgTimeRange
tg_timeline_chart_get_whole (const TgTimelineChart *self)
{
  const TgFilter *filter = self->timeline->filter;
  TgTimeRange whole = self->timeline->extent;
  TgTime length, margin;

  if (whole.from >= whole.to)
    return (TgTimeRange){ 0, SHORTEST_WHOLE };
  length = whole.to - whole.from;

  /* A lock soon after the last event belongs in the picture. */
  if (filter->to == TG_TIME_NONE)
    TG_FOR_EACH (const TgLandmark, landmark, self->timeline->landmarks)
      if (landmark->time > whole.to && landmark->time < self->timeline->extent.to + length / 4)
        whole.to = landmark->time;
  margin = MAX (length / 50, (SHORTEST_WHOLE - length) / 2);
  return (TgTimeRange){ whole.from - margin, whole.to + margin };
}

static TgTime
limit_length (const TgTimelineChart *self, double length)
{
  const TgTimeRange whole = tg_timeline_chart_get_whole (self);
  const TgTime longest = MAX (2 * (whole.to - whole.from), YEARS (5));

  return (TgTime) CLAMP (length, (double) SHORTEST_VIEW, (double) longest);
}

void
tg_timeline_chart_set_range (TgTimelineChart *self, TgTimeRange range)
{
  const TgTimeRange whole = tg_timeline_chart_get_whole (self);
  const TgTime length = limit_length (self, (double) (range.to - range.from));
  const TgTime slack = length * 4 / 10;
  const TgTime middle =
      CLAMP (range.from + (range.to - range.from) / 2, whole.from - slack, whole.to + slack);

  self->range = (TgTimeRange){ middle - length / 2, middle - length / 2 + length };
}

void
tg_timeline_chart_zoom (TgTimelineChart *self, double factor, TgTime anchor)
{
  const double before = (double) (self->range.to - self->range.from);
  const TgTime length = limit_length (self, before * factor);
  const TgTime from =
      anchor - (TgTime) ((double) (anchor - self->range.from) / before * (double) length);

  tg_timeline_chart_set_range (self, (TgTimeRange){ from, from + length });
}

void
tg_timeline_chart_pan (TgTimelineChart *self, double share)
{
  const TgTime shift = (TgTime) ((double) (self->range.to - self->range.from) * share);

  tg_timeline_chart_set_range (self,
                               (TgTimeRange){ self->range.from + shift, self->range.to + shift });
}

double
tg_timeline_chart_get_x (const TgTimelineChart *self, TgTime time)
{
  const TgTime shown = CLAMP (time, self->range.from, self->range.to);

  return self->plot.x
         + self->plot.width * (double) (shown - self->range.from)
               / (double) (self->range.to - self->range.from);
}

TgTime
tg_timeline_chart_get_time (const TgTimelineChart *self, double x)
{
  const double share = (x - self->plot.x) / MAX (1, self->plot.width);

  return self->range.from
         + (TgTime) (CLAMP (share, 0, 1) * (double) (self->range.to - self->range.from));
}

const TgSpot *
tg_timeline_chart_get_spot (const TgTimelineChart *self, guint id)
{
  return id < self->spots->len ? &g_array_index (self->spots, TgSpot, id) : NULL;
}
