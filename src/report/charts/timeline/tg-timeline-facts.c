/* What a lane's events are read against: periods as labelled bands, measurements as a line, and
 * the time for which a user was not authorised. */
#include "report/charts/timeline/tg-timeline-draw.h"

#include <math.h>

#define LEVEL_HEIGHT 19.0
#define MOST_LEVELS 6
#define VALUES_HEIGHT 52.0
#define NARROWEST_BAND 7.0
#define NARROWEST_PALE_BAND 48.0

/* With less room, a label is written whole or not at all. */
#define LEAST_CUT_LABEL 72.0

static const TgInk inks[TG_N_FACT_KINDS] = {
  [TG_FACT_VISIT] = TG_INK_BLUE,
  [TG_FACT_CONSENT] = TG_INK_GREEN,
  [TG_FACT_END] = TG_INK_DIM,
  [TG_FACT_DOSE] = TG_INK_TEAL,
  [TG_FACT_ADVERSE_EVENT] = TG_INK_AMBER,
  [TG_FACT_SERIOUS_EVENT] = TG_INK_RED,
  [TG_FACT_MEDICATION] = TG_INK_PURPLE,
  [TG_FACT_VALUE] = TG_INK_BLUE,
  [TG_FACT_EARLIER_VALUE] = TG_INK_AMBER,
  [TG_FACT_AUTHORIZED] = TG_INK_GREEN,
  [TG_FACT_ROLE] = TG_INK_TEAL,
};

static gboolean
is_measurement (const TgLane *lane)
{
  const TgFactKind kind = g_array_index (lane->facts, TgFact, 0).kind;

  return kind == TG_FACT_VALUE || kind == TG_FACT_EARLIER_VALUE;
}

double
tg_lane_measure_facts (const TgLane *lane)
{
  if (lane->facts == NULL)
    return 0;
  return is_measurement (lane) ? VALUES_HEIGHT
                               : MIN (lane->n_levels, MOST_LEVELS) * LEVEL_HEIGHT + 2;
}

static void
add_fact_spot (TgPainter *self, const TgLane *lane, const TgFact *fact, TgBox box)
{
  tg_painter_add_spot (self, box, (TgSpot){ TG_SPOT_FACT, lane, .row = fact->row, .fact = fact });
}

static gboolean
is_in_view (const TgPainter *self, const TgFact *fact)
{
  return fact->range.to > self->chart->range.from && fact->range.from < self->chart->range.to;
}

static guint
get_level (const TgFact *fact)
{
  return MIN (fact->level, MOST_LEVELS - 1);
}

/* Where the next band on the same level begins. */
static double
find_limit (const TgPainter *self, const TgLane *lane, const TgFact *fact)
{
  const TgFact *end = &g_array_index (lane->facts, TgFact, lane->facts->len);

  for (const TgFact *next = fact + 1; next < end; next++)
    if (get_level (next) == get_level (fact) && is_in_view (self, next))
      return tg_timeline_chart_get_x (self->chart, next->range.from) - NARROWEST_BAND / 2;
  return self->canvas->width;
}

static void
draw_band (TgPainter *self, const TgLane *lane, const TgFact *fact, double top)
{
  TgCanvas *canvas = self->canvas;
  const double from = tg_timeline_chart_get_x (self->chart, fact->range.from);
  const double to = tg_timeline_chart_get_x (self->chart, fact->range.to);
  const double width = MAX (NARROWEST_BAND, round (to - from));
  const double limit = find_limit (self, lane, fact);
  TgBox box = { round ((from + to - width) / 2), top + 3 + get_level (fact) * LEVEL_HEIGHT, width,
                LEVEL_HEIGHT - 3 };
  const double y = box.y + box.height / 2;
  const double inside = MIN (box.x + width, limit + NARROWEST_BAND / 2) - box.x - 10;
  const double after = limit - box.x - width - 6;
  g_autofree char *label =
      fact->kind == TG_FACT_AUTHORIZED || fact->kind == TG_FACT_ROLE
          ? g_strdup_printf ("%s: %s", tg_fact_kind_get_label (fact->kind), fact->label)
          : g_strdup (fact->label);

  tg_canvas_fill_rounded (canvas, box, 3.5, inks[fact->kind],
                          width < NARROWEST_PALE_BAND ? 1 : 0.26);
  if (width >= NARROWEST_PALE_BAND && inside >= MIN (after, tg_canvas_measure (canvas, label)))
    {
      if (inside >= MIN (LEAST_CUT_LABEL, tg_canvas_measure (canvas, label)))
        tg_painter_draw_caption (self, label, TG_INK_TEXT, box.x + 6, y, inside);
    }
  else if (*label != '\0' && after >= MIN (LEAST_CUT_LABEL, tg_canvas_measure (canvas, label)))
    box.width +=
        4 + tg_painter_draw_caption (self, label, TG_INK_TEXT, box.x + width + 3, y, after);
  add_fact_spot (self, lane, fact, box);
}

/* A measurement's scale, in a band. */
typedef struct
{
  double least, most;
  double top, height;
} Scale;

static double
get_value_y (const Scale *scale, double value)
{
  return scale->top
         + scale->height
               * (scale->most > scale->least ? (scale->most - value) / (scale->most - scale->least)
                                             : 0.5);
}

/* Unlike an event's place, it may lie off the plot, so that a line leaves at its true slope. */
static double
get_value_x (const TgTimelineChart *chart, const TgFact *fact)
{
  const TgTime middle = fact->range.from + (fact->range.to - fact->range.from) / 2;
  const double share =
      (double) (middle - chart->range.from) / (double) (chart->range.to - chart->range.from);

  return chart->plot.x + chart->plot.width * CLAMP (share, -100, 100);
}

static void
draw_line (TgPainter *self, const TgLane *lane, const Scale *scale)
{
  const TgBox plot = self->chart->plot;
  cairo_t *cr = self->canvas->cr;

  cairo_save (cr);
  cairo_rectangle (cr, plot.x, plot.y, plot.width, plot.height);
  cairo_clip (cr);
  TG_FOR_EACH (const TgFact, fact, lane->facts)
    if (fact->kind == TG_FACT_VALUE)
      cairo_line_to (cr, get_value_x (self->chart, fact), get_value_y (scale, fact->value));
  tg_canvas_stroke (self->canvas, inks[TG_FACT_VALUE], 1.2, FALSE);
  cairo_restore (cr);
}

/* Values are written in a row above the line, where they cannot cross it. */
static void
draw_values (TgPainter *self, const TgLane *lane, double top)
{
  const TgBox plot = self->chart->plot;
  TgCanvas *canvas = self->canvas;
  Scale scale = { INFINITY, -INFINITY, top + canvas->line_height + 6,
                  VALUES_HEIGHT - canvas->line_height - 11 };
  double free_from = plot.x - 4;

  TG_FOR_EACH (const TgFact, fact, lane->facts)
    {
      scale.least = MIN (scale.least, fact->value);
      scale.most = MAX (scale.most, fact->value);
    }
  draw_line (self, lane, &scale);
  TG_FOR_EACH (const TgFact, fact, lane->facts)
    if (is_in_view (self, fact))
      {
        const double x = CLAMP (get_value_x (self->chart, fact), plot.x, plot.x + plot.width);
        const double y = get_value_y (&scale, fact->value);
        const double width = tg_canvas_measure (canvas, fact->label);
        const double left = CLAMP (x - width / 2, plot.x - 4, canvas->width - width);

        tg_canvas_draw_shape (canvas, fact->kind == TG_FACT_VALUE ? TG_SHAPE_CIRCLE : TG_SHAPE_RING,
                              inks[fact->kind], x, y, fact->kind == TG_FACT_VALUE ? 6 : 7);
        add_fact_spot (self, lane, fact, (TgBox){ x - 5, y - 5, 10, 10 });
        if (fact->kind == TG_FACT_VALUE && left >= free_from)
          free_from = left + 5
                      + tg_painter_draw_caption (self, fact->label, TG_INK_TEXT, left,
                                                 top + canvas->line_height / 2 + 2, width);
      }
}

void
tg_painter_draw_facts (TgPainter *self, const TgLane *lane, double y)
{
  if (lane->facts != NULL && is_measurement (lane))
    draw_values (self, lane, y);
  else if (lane->facts != NULL)
    TG_FOR_EACH (const TgFact, fact, lane->facts)
      if (is_in_view (self, fact))
        draw_band (self, lane, fact, y);
}

static void
hatch (TgPainter *self, TgBox box, TgTime from, TgTime to)
{
  box.x = round (tg_timeline_chart_get_x (self->chart, from));
  box.width = round (tg_timeline_chart_get_x (self->chart, to)) - box.x;
  if (box.width > 0)
    tg_draw_hatching (self->canvas, box);
}

void
tg_painter_draw_unauthorized (TgPainter *self, const TgLane *lane, TgBox box)
{
  TgTime covered = -TG_TIME_EVER;

  if (lane->facts != NULL)
    TG_FOR_EACH (const TgFact, fact, lane->facts)
      if (fact->kind == TG_FACT_AUTHORIZED)
        {
          hatch (self, box, covered, fact->range.from);
          covered = MAX (covered, fact->range.to);
        }
  hatch (self, box, covered, TG_TIME_EVER);
}
