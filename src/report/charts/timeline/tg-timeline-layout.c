/* Lays a timeline out: legend, axis, landmarks, all events, as many whole lanes as fit, and a line
 * that gives the scale and what is out of view. */
#include "core/tg-i18n.h"
#include "report/charts/timeline/tg-timeline-draw.h"

#include <math.h>

#define NARROWEST_BAR 4.0
#define RIGHT_MARGIN 8.0
#define SYMBOL_ROW 13.0
#define LANE_HEIGHT 40.0
#define EMPTY_LANE_HEIGHT 24.0
#define MOST_STRETCH 80.0

/* Room for everything but the lanes, with the legend on two lines. */
#define FRAME_HEIGHT 190.0

/* Up to this many events in view, a lane shows them one by one. */
#define MOST_SINGLES 200

/* A lane in view. */
typedef struct
{
  const TgLane *lane;
  TgBox box;
  TgBin *bins;
  guint n_events, tallest;
} Shown;

void
tg_painter_add_spot (TgPainter *self, TgBox box, TgSpot spot)
{
  if (spot.type == TG_SPOT_EVENTS && spot.row != TG_ROW_NONE && spot.row == self->chart->selected)
    tg_canvas_fill_rounded (self->canvas, (TgBox){ box.x - 2, box.y, box.width + 4, box.height }, 4,
                            TG_INK_BLUE, 0.3);
  tg_canvas_add_mark (self->canvas, box, self->chart->spots->len);
  g_array_append_val (self->chart->spots, spot);
}

GArray *
tg_timeline_cut_bars (const TgTimelineChart *self, double width, const TgTimeStep **step)
{
  GArray *edges;

  *step = tg_time_step_find ((double) (self->range.to - self->range.from) * NARROWEST_BAR / width);
  edges = tg_time_step_cut (*step, self->range);
  g_array_index (edges, TgTime, 0) = self->range.from;
  g_array_index (edges, TgTime, edges->len - 1) = self->range.to;
  return edges;
}

/* It has only a note that says why. */
static gboolean
is_empty (const TgLane *lane)
{
  return lane->n_events == 0 && lane->facts == NULL && lane->note != NULL;
}

static double
measure_lane (const TgTimelineChart *self, guint index)
{
  const TgLane *lane = self->timeline->lanes->pdata[index];
  const gboolean is_always_near =
      index < self->timeline->n_profile_lanes && lane->n_events <= MOST_SINGLES;
  const double events =
      is_always_near
          ? tg_lane_count_symbol_rows (lane, tg_timeline_chart_get_kinds (self)) * SYMBOL_ROW + 4
          : LANE_HEIGHT;

  return is_empty (lane) ? EMPTY_LANE_HEIGHT
                         : MAX (LANE_HEIGHT, tg_lane_measure_facts (lane) + events);
}

double
tg_timeline_measure (const TgTimelineChart *self, double most)
{
  double height = FRAME_HEIGHT;

  for (guint i = self->first_lane; i < self->timeline->lanes->len && height < most; i++)
    height += measure_lane (self, i);
  return MIN (height, most);
}

/* Chooses the lanes in view, and returns the height that each may gain. */
static double
fit_lanes (TgTimelineChart *self, double room)
{
  const guint n_lanes = self->timeline->lanes->len;
  guint end = self->first_lane = MIN (self->first_lane, n_lanes - 1);

  do
    room -= measure_lane (self, end++);
  while (end < n_lanes && measure_lane (self, end) <= room);
  while (end == n_lanes && self->first_lane > 0
         && measure_lane (self, self->first_lane - 1) <= room)
    room -= measure_lane (self, --self->first_lane);
  self->n_shown = end - self->first_lane;
  return floor (CLAMP (room / self->n_shown, 0, MOST_STRETCH));
}

static Shown
bin_lane (const TgPainter *self, const TgLane *lane, double y, double height)
{
  Shown shown = { lane,
                  { self->chart->plot.x, y, self->chart->plot.width, height },
                  .bins = tg_lane_bin (lane, self->events, self->edges) };

  for (guint i = 0; i + 1 < self->edges->len; i++)
    {
      const guint count = tg_bin_sum (&shown.bins[i], TG_KINDS_EVENTS & self->kinds);

      for (TgKind kind = 0; kind < TG_N_KINDS; kind++)
        if ((self->kinds & TG_KINDS_OF (kind)) == 0)
          shown.bins[i].counts[kind] = 0;

      shown.n_events += count;
      shown.tallest = MAX (shown.tallest, count);
    }
  return shown;
}

static char *
dup_subtitle (const Shown *shown)
{
  const TgLane *lane = shown->lane;
  g_autofree char *in_view = tg_text_format_count (shown->n_events);
  g_autofree char *all = tg_text_format_count (lane->n_events);

  if (lane->note != NULL)
    return g_strdup (lane->note);
  if (shown->n_events < lane->n_events)
    return g_strdup_printf (_ ("%s of %s"), in_view, all);
  return g_strdup_printf (ngettext ("%s event", "%s events", lane->n_events), all);
}

/* On screen, where it can be followed. */
static gboolean
has_profile (const TgTimelineChart *chart, const TgLane *lane)
{
  const TgColumn column = chart->timeline->column;

  return chart->original == NULL && lane->key != NULL && *lane->key != '\0'
         && (column == TG_COLUMN_SITE || column == TG_COLUMN_SUBJECT || column == TG_COLUMN_USER);
}

static const char *
find_middle_space (const char *text)
{
  const char *middle = text + strlen (text) / 2, *nearest = NULL;

  for (const char *space = strchr (text, ' '); space != NULL; space = strchr (space + 1, ' '))
    if (nearest == NULL || ABS (space - middle) < ABS (nearest - middle))
      nearest = space;
  return nearest;
}

/* One that is too long begins on the line above @y, if that is free. */
static void
draw_name (TgCanvas *canvas, const char *name, TgInk ink, double y, double room, gboolean may_wrap)
{
  const char *space =
      may_wrap && tg_canvas_measure (canvas, name) > room ? find_middle_space (name) : NULL;
  g_autofree char *first = g_strndup (name, space != NULL ? (gsize) (space - name) : 0);

  tg_canvas_draw_text (canvas, first, ink, 6, y - canvas->line_height + 1, 0, room);
  tg_canvas_draw_text (canvas, space != NULL ? space + 1 : name, ink, 6, y, 0, room);
}

static void
draw_title (TgPainter *self, const Shown *shown)
{
  TgCanvas *canvas = self->canvas;
  const TgLane *lane = shown->lane;
  const gboolean is_link = has_profile (self->chart, lane) && !is_empty (lane);
  const double middle = shown->box.y + shown->box.height / 2;
  const double room = shown->box.x - 14;
  g_autofree char *subtitle = dup_subtitle (shown);
  TgBox box = { 0, shown->box.y + 1, shown->box.x - 6, shown->box.height - 2 };
  TgSpot spot = { TG_SPOT_NAME,
                  lane,
                  lane->n_events > 0 ? TG_KINDS_EVENTS : 0,
                  { -TG_TIME_EVER, TG_TIME_EVER },
                  .row = TG_ROW_NONE };
  double width;

  tg_canvas_set_bold (canvas, TRUE);
  draw_name (canvas, lane->title, is_link ? TG_INK_BLUE : TG_INK_TEXT,
             is_empty (lane) ? middle : middle - canvas->line_height / 2, room,
             !is_empty (lane) && shown->box.height >= 4 * canvas->line_height);
  tg_canvas_set_bold (canvas, FALSE);
  if (is_empty (lane))
    width = tg_painter_draw_caption (self, subtitle, TG_INK_DIM, shown->box.x + 4, middle,
                                     shown->box.width);
  else
    width = tg_canvas_draw_text (canvas, subtitle, TG_INK_DIM, 6,
                                 middle + canvas->line_height / 2 - 1, 0, room - 8 * is_link);
  if (is_link)
    {
      tg_canvas_draw_text (canvas, "›", TG_INK_BLUE, width + 10,
                           middle + canvas->line_height / 2 - 1, 0, room);
      box.height /= 2;
      tg_painter_add_spot (self, box, spot);
      box.y += box.height;
    }
  spot.type = TG_SPOT_LANE;
  tg_painter_add_spot (self, box, spot);
}

/* With no @tallest, events are shown one by one. */
static void
draw_lane (TgPainter *self, const Shown *shown, guint tallest)
{
  const double facts = tg_lane_measure_facts (shown->lane);
  const TgBox box = shown->box;
  const TgBox events = { box.x, box.y + facts + 1, box.width, box.height - facts - 2 };

  tg_canvas_fill (self->canvas, (TgBox){ 0, box.y + box.height - 1, box.x + box.width, 1 },
                  TG_INK_GRID, 1);
  draw_title (self, shown);
  if (shown->lane->is_access)
    tg_painter_draw_unauthorized (self, shown->lane,
                                  (TgBox){ box.x, box.y, box.width, box.height - 1 });
  tg_painter_draw_facts (self, shown->lane, box.y);
  if (tallest == 0)
    tg_painter_draw_singles (self, shown->lane, events);
  else
    {
      tg_painter_draw_density (self, shown->lane, shown->bins, tallest,
                               (TgBox){ events.x, events.y + SYMBOL_ROW + 1, events.width,
                                        events.height - SYMBOL_ROW - 1 });
      tg_painter_draw_rare (self, shown->lane, shown->bins, events.y + SYMBOL_ROW / 2 + 1);
    }
}

/* Returns the count that a lane's full height stands for, or 0 if none has bars. Lanes of keys
 * have bars together or not at all, so that they can be compared. */
static guint
draw_lanes (TgPainter *self, double y, double stretch)
{
  const TgTimelineChart *chart = self->chart;
  const guint n_profile = chart->timeline->n_profile_lanes;
  g_autofree Shown *shown = g_new (Shown, chart->n_shown);
  g_autofree gboolean *has_bars = g_new0 (gboolean, chart->n_shown);
  gboolean keys_have_bars = FALSE;
  guint tallest = 0;

  for (guint i = 0, index = chart->first_lane; i < chart->n_shown; i++, index++)
    {
      shown[i] = bin_lane (self, chart->timeline->lanes->pdata[index], y,
                           measure_lane (chart, index) + stretch);
      y += shown[i].box.height;
      has_bars[i] = shown[i].n_events > MOST_SINGLES;
      keys_have_bars |= has_bars[i] && index >= n_profile;
    }
  for (guint i = 0; i < chart->n_shown; i++)
    {
      has_bars[i] |= keys_have_bars && chart->first_lane + i >= n_profile;
      tallest = MAX (tallest, has_bars[i] ? shown[i].tallest : 0);
    }
  for (guint i = 0; i < chart->n_shown; i++)
    {
      if (chart->first_lane + i == n_profile && i > 0)
        tg_canvas_fill (self->canvas,
                        (TgBox){ 0, shown[i].box.y - 1, shown[i].box.x + shown[i].box.width, 1 },
                        TG_INK_DIM, 1);
      draw_lane (self, &shown[i], has_bars[i] ? tallest : 0);
      g_free (shown[i].bins);
    }
  return tallest;
}

static void
draw_footer (TgPainter *self, guint tallest_of_all, guint tallest)
{
  const TgTimelineChart *chart = self->chart;
  const guint n_undated = chart->timeline->n_undated;
  const double y = self->canvas->height - self->canvas->line_height / 2;
  const guint n_hidden = tg_lane_count (chart->timeline->all, self->events,
                                        TG_KINDS_EVENTS & ~self->kinds, chart->range);
  g_autofree char *all = tg_text_format_count (tallest_of_all);
  g_autofree char *lane = tg_text_format_count (tallest);
  g_autoptr (GString) scale = g_string_new (NULL);
  g_autoptr (GString) unseen = g_string_new (NULL);
  double taken;

  if (n_undated > 0)
    g_string_printf (
        unseen,
        ngettext ("%u undated event is not drawn", "%u undated events are not drawn", n_undated),
        n_undated);
  if (chart->n_shown < chart->timeline->lanes->len)
    g_string_append_printf (g_string_append (unseen, n_undated > 0 ? " · " : ""),
                            _ ("Lanes %u to %u of %u"), chart->first_lane + 1,
                            chart->first_lane + chart->n_shown, chart->timeline->lanes->len);
  g_string_printf (scale, _ ("Bars: events per %s, up to %s in all"),
                   tg_time_step_get_label (self->step), all);
  if (tallest > 0)
    g_string_append_printf (scale, _ (" and %s in a lane"), lane);
  if (tallest_of_all == 0)
    g_string_assign (scale, n_hidden > 0 ? _ ("No event in this period is of a kind that is shown")
                                         : _ ("No event in this period"));
  taken = tg_canvas_draw_text (self->canvas, unseen->str, TG_INK_DIM,
                               self->canvas->width - RIGHT_MARGIN, y, 1, self->canvas->width);
  tg_canvas_draw_text (self->canvas, scale->str, TG_INK_DIM, 6, y, 0,
                       self->canvas->width - taken - 30);
}

static void
draw_brush (const TgTimelineChart *self, TgCanvas *canvas)
{
  const double left = round (tg_timeline_chart_get_x (self, self->brush.from));
  const double right = round (tg_timeline_chart_get_x (self, self->brush.to));

  tg_canvas_fill (canvas, (TgBox){ left, self->plot.y, right - left, self->plot.height },
                  TG_INK_BLUE, 0.16);
  tg_canvas_fill (canvas, (TgBox){ left, self->plot.y, 1, self->plot.height }, TG_INK_BLUE, 1);
  tg_canvas_fill (canvas, (TgBox){ right, self->plot.y, 1, self->plot.height }, TG_INK_BLUE, 1);
}

/* By a sample of all lanes, so that scrolling leaves the axis where it is. */
static double
measure_titles (const TgTimelineChart *self, TgCanvas *canvas)
{
  const GPtrArray *lanes = self->timeline->lanes;
  double widest = 0;

  tg_canvas_set_bold (canvas, TRUE);
  for (guint i = 0; i < lanes->len; i += 1 + lanes->len / 32)
    widest = fmax (widest, tg_canvas_measure (canvas, ((const TgLane *) lanes->pdata[i])->title));
  tg_canvas_set_bold (canvas, FALSE);
  return round (fmax (120, fmin (canvas->width / 4, fmax (widest + 16, 11 * canvas->line_height))));
}

void
tg_timeline_draw (TgChart *chart, TgCanvas *canvas)
{
  TgTimelineChart *self = (TgTimelineChart *) chart;
  const double left = measure_titles (self, canvas);
  const double bottom = canvas->height - canvas->line_height - 4;
  TgPainter painter = { self, canvas, .events = self->timeline->study->events,
                        .kinds = tg_timeline_chart_get_kinds (self) };
  Shown all;
  double y;

  g_array_set_size (self->spots, 0);
  self->n_shown = 0;

  /* In a case of datasets alone, a subject has facts to draw but no events. */
  if (self->timeline->all->n_events == 0
      && (self->timeline->study->events->n_rows > 0
          || self->timeline->extent.from >= self->timeline->extent.to))
    {
      tg_canvas_draw_notice (canvas, self->timeline->n_undated > 0
                                         ? _ ("No event in the scope has a readable time.")
                                     : self->timeline->study->events->n_rows > 0
                                         ? _ ("No event is in the scope.")
                                         : _ ("This case has no audit events. A subject’s profile "
                                              "has a timeline of what the datasets say."));
      return;
    }
  y = tg_painter_draw_legend (&painter, 0);
  self->plot = (TgBox){ left, y, MAX (1, canvas->width - left - RIGHT_MARGIN), bottom - y };
  painter.edges = tg_timeline_cut_bars (self, self->plot.width, &painter.step);
  y = tg_painter_draw_axis (&painter, y, bottom);
  y = tg_painter_draw_landmarks (&painter, y);
  painter.captions = g_array_new (FALSE, FALSE, sizeof (TgBox));

  all = bin_lane (&painter, self->timeline->all, y, LANE_HEIGHT + 10);
  tg_canvas_fill_rounded (canvas, (TgBox){ 0, y, left + self->plot.width, all.box.height }, 4,
                          TG_INK_GREY, 0.14);
  draw_lane (&painter, &all, MAX (1, all.tallest));
  self->lanes_top = y + all.box.height;
  draw_footer (&painter, all.tallest,
               draw_lanes (&painter, self->lanes_top, fit_lanes (self, bottom - self->lanes_top)));
  tg_painter_draw_landmark_lines (&painter, y - 6, bottom);
  if (self->brush.from < self->brush.to)
    draw_brush (self, canvas);
  g_free (all.bins);
  g_array_unref (painter.captions);
  g_array_unref (painter.edges);
}
