/* What lies above the lanes: the legend and the time axis. */
#include "core/tg-i18n.h"
#include "report/charts/timeline/tg-timeline-draw.h"

#include <math.h>

#define KEY_WIDTH 16.0
#define KEY_GAP 12.0
#define TICK_GAP 64.0

/* Writes a key's label, and returns where its symbol goes. */
static TgBox
add_key (TgCanvas *canvas, TgBox *pen, const char *label, TgInk ink)
{
  const double width = KEY_WIDTH + tg_canvas_measure (canvas, label);
  TgBox symbol;

  if (pen->x + width > canvas->width)
    *pen = (TgBox){ 6, pen->y + canvas->line_height + 2, 0, 0 };
  symbol = (TgBox){ round (pen->x), round (pen->y) - 6, 12, 12 };
  tg_canvas_draw_text (canvas, label, ink, pen->x + KEY_WIDTH, pen->y, 0, canvas->width);
  pen->x += width + KEY_GAP;
  return symbol;
}

/* One that is switched off is faded and struck through. */
static void
add_kind_key (TgPainter *self, TgBox *pen, TgKind kind)
{
  TgCanvas *canvas = self->canvas;
  const gboolean is_shown = (self->kinds & TG_KINDS_OF (kind)) != 0;
  const TgBox symbol =
      add_key (canvas, pen, tg_kind_get_label (kind), is_shown ? TG_INK_TEXT : TG_INK_DIM);
  const TgBox box = { symbol.x - 3, pen->y - canvas->line_height / 2,
                      pen->x - KEY_GAP - symbol.x + 6, canvas->line_height };

  tg_draw_kind (canvas, kind, symbol.x + 6, symbol.y + 6);
  if (!is_shown)
    tg_canvas_fill (
        canvas, (TgBox){ symbol.x + KEY_WIDTH - 1, round (pen->y), box.width - KEY_WIDTH - 4, 1 },
        TG_INK_DIM, 1);
  tg_painter_add_spot (self, box,
                       (TgSpot){ TG_SPOT_KEY,
                                 self->chart->timeline->all,
                                 TG_KINDS_OF (kind),
                                 { -TG_TIME_EVER, TG_TIME_EVER },
                                 .row = TG_ROW_NONE });
}

static gboolean
has_fact (const TgLane *lane, TgFactKind kind)
{
  if (lane->facts != NULL)
    TG_FOR_EACH (const TgFact, fact, lane->facts)
      if (fact->kind == kind)
        return TRUE;
  return FALSE;
}

double
tg_painter_draw_legend (TgPainter *self, double y)
{
  const TgTimeline *timeline = self->chart->timeline;
  TgCanvas *canvas = self->canvas;
  TgBox pen = { 6, y + canvas->line_height / 2, 0, 0 };
  gboolean has_access = FALSE, has_earlier = FALSE;

  for (TgKind kind = 0; kind < TG_N_KINDS; kind++)
    if (timeline->all->counts[kind] > 0)
      add_kind_key (self, &pen, kind);
  for (guint i = 0; i < timeline->lanes->len; i++)
    {
      has_access |= ((const TgLane *) timeline->lanes->pdata[i])->is_access;
      has_earlier |= has_fact (timeline->lanes->pdata[i], TG_FACT_EARLIER_VALUE);
    }
  if (has_earlier)
    {
      const TgBox box =
          add_key (canvas, &pen, tg_fact_kind_get_label (TG_FACT_EARLIER_VALUE), TG_INK_TEXT);

      tg_canvas_draw_shape (canvas, TG_SHAPE_RING, TG_INK_AMBER, box.x + 6, box.y + 6, 7);
    }
  if (has_access)
    {
      const TgBox box = add_key (canvas, &pen, _ ("Not authorised"), TG_INK_TEXT);

      /* So small a patch needs a second coat. */
      tg_draw_hatching (canvas, box);
      tg_draw_hatching (canvas, box);
    }
  return ceil (pen.y + canvas->line_height / 2 + 6);
}

static char *
format_time (TgTime time, const char *format)
{
  const TgDay day = tg_time_get_day (time);
  g_autoptr (GDateTime) midnight = g_date_time_new_from_unix_utc ((gint64) day * 86400);
  g_autoptr (GDateTime) moment =
      midnight != NULL ? g_date_time_add (midnight, time - day * G_TIME_SPAN_DAY) : NULL;

  return moment != NULL ? g_date_time_format (moment, format) : g_strdup ("");
}

/* A tick that starts a greater unit names that unit, and stands out. */
static char *
format_tick (const TgTimeStep *step, TgTime time, gboolean *is_major)
{
  const TgDate date = tg_day_to_date (tg_time_get_day (time));
  char *text;

  if (step->months > 0)
    {
      *is_major = date.month == 1;
      return format_time (time, *is_major ? "%Y" : "%b");
    }
  if (step->length >= G_TIME_SPAN_DAY)
    {
      *is_major = date.day <= step->length / G_TIME_SPAN_DAY;
      return format_time (time, _ ("%-d %b"));
    }
  *is_major = time % G_TIME_SPAN_DAY == 0;
  if (*is_major)
    return format_time (time, _ ("%-d %b"));
  if (step->length >= G_TIME_SPAN_SECOND)
    return format_time (time, step->length >= G_TIME_SPAN_MINUTE ? "%H:%M" : "%H:%M:%S");
  text = format_time (time, "%H:%M:%S.%f");
  text[MIN (strlen (text), strlen ("00:00:00.00"))] = '\0';
  return text;
}

/* Beside the axis: what its ticks leave unsaid, and whose clocks they follow. */
static void
draw_context (TgPainter *self, const TgTimeStep *step, double y)
{
  const TgTimelineChart *chart = self->chart;
  const gboolean is_near = step->length < G_TIME_SPAN_DAY;
  g_autofree char *date = format_time (chart->range.from, is_near ? _ ("%-d %b %Y") : "%Y");
  g_autofree char *end = format_time (chart->range.to, "%Y");
  const gboolean has_end = !is_near && !g_str_equal (date, end);
  g_autofree char *text =
      g_strdup_printf ("%s%s%s · %s", date, has_end ? "–" : "", has_end ? end : "",
                       tg_timeline_get_clock_name (chart->timeline));

  tg_canvas_draw_text (self->canvas, text, TG_INK_TEXT, 6, y, 0, chart->plot.x - 10);
}

double
tg_painter_draw_axis (TgPainter *self, double y, double bottom)
{
  const TgTimelineChart *chart = self->chart;
  TgCanvas *canvas = self->canvas;
  const double gap = MAX (TICK_GAP, 4 * canvas->line_height);
  const double length = (double) (chart->range.to - chart->range.from);
  const TgTimeStep *step = tg_time_step_find (length * gap / chart->plot.width);
  g_autoptr (GArray) ticks = tg_time_step_cut (step, chart->range);
  const double middle = y + canvas->line_height / 2;
  double free_from = 0;

  draw_context (self, step, middle);
  TG_FOR_EACH (const TgTime, tick, ticks)
    if (*tick >= chart->range.from && *tick <= chart->range.to)
      {
        const double x = floor (tg_timeline_chart_get_x (chart, *tick));
        gboolean is_major;
        g_autofree char *label = format_tick (step, *tick, &is_major);

        tg_canvas_fill (canvas, (TgBox){ x, y, 1, bottom - y }, TG_INK_GRID, is_major ? 1 : 0.55);
        if (x >= free_from && x + 4 + tg_canvas_measure (canvas, label) <= canvas->width)
          free_from = x + 6
                      + tg_canvas_draw_text (canvas, label, is_major ? TG_INK_TEXT : TG_INK_DIM,
                                             x + 4, middle, 0, canvas->width);
      }
  return y + canvas->line_height + 4;
}
