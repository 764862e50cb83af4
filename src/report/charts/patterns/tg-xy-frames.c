/* Lays out the facets, and draws their scales. */
#include "report/charts/patterns/tg-xy-draw.h"

#include <math.h>

#define FACET_GAP 18.0
#define TICK_GAP 6.0
#define MOST_ABREAST 3
#define NAME_SCALE 0.85

/* So that no glyph sits on the frame's edge. */
#define MARGIN 0.04

typedef struct
{
  double least, most;
} Range;

static void
widen (Range *range, double value)
{
  *range = (Range){ fmin (range->least, value), fmax (range->most, value) };
}

/* Of one facet, or with NULL of all. */
static Range
find_range (const TgXyChart *self, const TgFacet *only, gboolean is_x)
{
  Range range = { INFINITY, -INFINITY };

  for (guint i = 0; i < self->facets->len; i++)
    if (only == NULL || only == self->facets->pdata[i])
      TG_FOR_EACH (const TgGlyph, glyph, ((const TgFacet *) self->facets->pdata[i])->glyphs)
        if (!glyph->is_backdrop)
          {
            widen (&range, is_x ? glyph->x : glyph->y);
            if (!is_x && glyph->kind == TG_GLYPH_ARROW)
              widen (&range, glyph->from_y);
          }
  return range.least <= range.most ? range : (Range){ 0, 1 };
}

static TgAxis
fit_axis (const TgXyChart *self, const TgFacet *facet, gboolean is_x, double length)
{
  const TgScale scale = is_x ? self->x_scale : self->y_scale;
  const Range range =
      find_range (self, self->has_own_scales || scale == TG_SCALE_DAYS ? facet : NULL, is_x);
  const double margin = (range.most - range.least) * MARGIN;
  const double n_steps = fmax (2, length / (is_x ? 44 : 26));
  const double n_names = MAX (1, (is_x ? facet->x_names : facet->y_names)->len);

  switch (scale)
    {
    case TG_SCALE_HOURS:
      return range.most - range.least > 8
                 ? (TgAxis){ 0, 24, n_steps >= 8 ? 3 : 6, TG_NUMBER_COUNT }
                 : (TgAxis){ floor (range.least), floor (range.most) + 1, 1, TG_NUMBER_COUNT };
    case TG_SCALE_DAYS:
      return (TgAxis){ floor (range.least), floor (range.most) + 1, 1, TG_NUMBER_COUNT };
    case TG_SCALE_NAMES:
      return is_x ? (TgAxis){ -0.5, n_names - 0.5, 1, TG_NUMBER_COUNT }
                  : (TgAxis){ n_names - 0.5, -0.5, 1, TG_NUMBER_COUNT };
    case TG_SCALE_COUNTS:
      return tg_axis_fit (0, range.most * (1 + MARGIN), n_steps, TG_NUMBER_COUNT);
    case TG_SCALE_NUMBERS:
      break;
    }
  return tg_axis_fit (range.least >= 0 ? fmax (0, range.least - margin) : range.least - margin,
                      range.most + margin, n_steps, TG_NUMBER_DECIMAL);
}

static double
measure_names (TgCanvas *canvas, const GPtrArray *names)
{
  double widest = 0;

  for (guint i = 0; i < names->len; i++)
    widest = fmax (widest, tg_canvas_measure (canvas, names->pdata[i]));
  return widest;
}

/* Returns what they leave of @area. */
static TgBox
draw_names_left (TgCanvas *canvas, const GPtrArray *names, TgBox area)
{
  const double slot = area.height / MAX (1, names->len);
  const guint stride = (guint) ceil (canvas->line_height * NAME_SCALE * 0.85 / slot);
  double left;

  tg_canvas_scale_text (canvas, NAME_SCALE);
  left = round (fmin (measure_names (canvas, names) + TICK_GAP, area.width / 3));
  for (guint i = 0; i < names->len; i += stride)
    tg_canvas_draw_text (canvas, names->pdata[i], TG_INK_DIM, area.x + left - TICK_GAP,
                         area.y + slot * (i + 0.5), 1, left - TICK_GAP);
  tg_canvas_scale_text (canvas, 1);
  return (TgBox){ area.x + left, area.y, fmax (1, area.width - left), area.height };
}

/* Writes @text under the frame, unless it would touch the one before. */
static gboolean
draw_tick (TgCanvas *canvas, TgBox box, const char *text, double x, double align, double *free_from)
{
  const double width = fmin (tg_canvas_measure (canvas, text), box.width / 2.2);
  const double left = CLAMP (x - width * align, box.x, box.x + box.width - width);

  if (left < *free_from || fabs (left + width * align - x) > width / 2)
    return FALSE;
  tg_canvas_draw_text (canvas, text, TG_INK_DIM, left,
                       box.y + box.height + 4 + canvas->line_height / 2, 0, width);
  *free_from = left + width + 2 * TICK_GAP;
  return TRUE;
}

static void
draw_names_below (TgCanvas *canvas, const GPtrArray *names, const TgXyFrame *frame)
{
  double free_from = 0;

  tg_canvas_scale_text (canvas, NAME_SCALE);
  for (guint i = 0; i < names->len; i++)
    {
      const double x = round (tg_axis_get_x (&frame->x, frame->box, i));

      if (draw_tick (canvas, frame->box, names->pdata[i], x, 0.5, &free_from))
        tg_canvas_fill (canvas, (TgBox){ x, frame->box.y + frame->box.height, 1, 4 }, TG_INK_GREY,
                        1);
    }
  tg_canvas_scale_text (canvas, 1);
}

/* A date stands to the right of its midnight. */
static void
draw_days_below (TgCanvas *canvas, const TgXyFrame *frame)
{
  const double n_days = frame->x.most - frame->x.least;
  const double room = tg_canvas_measure (canvas, "2000-00-00") + 3 * TICK_GAP;
  const int stride = (int) ceil (n_days * room / frame->box.width);
  g_autoptr (GString) text = g_string_new (NULL);
  double free_from = 0;

  for (TgDay day = (TgDay) frame->x.least; day < frame->x.most; day += stride)
    {
      const double x = round (tg_axis_get_x (&frame->x, frame->box, day));

      tg_day_append (g_string_truncate (text, 0), day);
      tg_canvas_fill (canvas, (TgBox){ x, frame->box.y, 1, frame->box.height + 4 }, TG_INK_GRID, 1);
      if (x + room - 2 * TICK_GAP <= frame->box.x + frame->box.width)
        draw_tick (canvas, frame->box, text->str, x + 2, 0, &free_from);
    }
}

static void
draw_facet (const TgXyChart *self, TgCanvas *canvas, const TgFacet *facet, TgBox area)
{
  const double top = facet->title != NULL ? canvas->line_height + 2 : 0;
  const TgBox inner = { area.x, area.y + top, area.width,
                        fmax (1, area.height - top - canvas->line_height - 6) };
  TgXyFrame frame = { fit_axis (self, facet, TRUE, inner.width),
                      fit_axis (self, facet, FALSE, inner.height), inner };

  if (facet->title != NULL)
    {
      tg_canvas_set_bold (canvas, facet == self->facets->pdata[0] && !self->has_own_scales);
      tg_canvas_draw_text (canvas, facet->title, TG_INK_TEXT, area.x,
                           area.y + canvas->line_height / 2, 0, area.width);
      tg_canvas_set_bold (canvas, FALSE);
    }
  frame.box = self->y_scale == TG_SCALE_NAMES ? draw_names_left (canvas, facet->y_names, inner)
                                              : tg_axis_draw_left (&frame.y, canvas, inner);
  if (self->x_scale == TG_SCALE_NAMES)
    draw_names_below (canvas, facet->x_names, &frame);
  else if (self->x_scale == TG_SCALE_DAYS)
    draw_days_below (canvas, &frame);
  else
    tg_axis_draw_below (&frame.x, canvas, frame.box);
  tg_facet_draw_glyphs (facet, canvas, &frame);
}

void
tg_xy_chart_draw (TgChart *chart, TgCanvas *canvas)
{
  const TgXyChart *self = (const TgXyChart *) chart;
  const guint n_facets = MAX (1, self->facets->len);
  const guint n_down = (n_facets + MOST_ABREAST - 1) / MOST_ABREAST;
  const guint n_across = (n_facets + n_down - 1) / n_down;
  const double top =
      self->y_title != NULL || self->legend->len > 0
          ? tg_canvas_draw_legend (canvas, self->y_title != NULL ? self->y_title : "",
                                   (gconstpointer) self->legend->data, self->legend->len)
          : 0;
  const double bottom = canvas->height - (self->x_title != NULL ? canvas->line_height : 0);
  const double width = (canvas->width - TICK_GAP + FACET_GAP) / n_across;
  const double height = (bottom - top) / n_down;

  for (guint i = 0; i < self->facets->len; i++)
    {
      const guint line = i / n_across;

      draw_facet (self, canvas, self->facets->pdata[i],
                  (TgBox){ round (width * (i % n_across)), round (top + height * line),
                           round (width - FACET_GAP), round (height) });
    }
  if (self->x_title != NULL)
    tg_canvas_draw_text (canvas, self->x_title, TG_INK_DIM, canvas->width / 2,
                         canvas->height - canvas->line_height / 2, 0.5, canvas->width);
}
