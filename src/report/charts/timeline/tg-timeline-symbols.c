/* Each kind of event has a shape of its own, so that colour is never the only signal. */
#include "report/charts/timeline/tg-timeline-draw.h"

#include <math.h>

#define HALF (TG_SYMBOL_SIZE / 2)
#define HATCH_GAP 9.0

static void
draw_cross (TgCanvas *canvas, TgInk ink, double x, double y)
{
  const double reach = HALF - 1;

  cairo_move_to (canvas->cr, x - reach, y - reach);
  cairo_line_to (canvas->cr, x + reach, y + reach);
  cairo_move_to (canvas->cr, x + reach, y - reach);
  cairo_line_to (canvas->cr, x - reach, y + reach);
  tg_canvas_stroke (canvas, ink, 2.2, FALSE);
}

static void
draw_tick (TgCanvas *canvas, TgInk ink, double x, double y)
{
  cairo_move_to (canvas->cr, x - 3.2, y + 0.3);
  cairo_line_to (canvas->cr, x - 1, y + 2.6);
  cairo_line_to (canvas->cr, x + 3.2, y - 2.6);
  tg_canvas_stroke (canvas, ink, 1.2, FALSE);
}

static void
draw_padlock (TgCanvas *canvas, TgInk ink, double x, double y)
{
  cairo_move_to (canvas->cr, x - 2.2, y);
  cairo_arc (canvas->cr, x, y - 2.2, 2.2, G_PI, 0);
  cairo_line_to (canvas->cr, x + 2.2, y);
  tg_canvas_stroke (canvas, ink, 1, FALSE);
  tg_canvas_fill (canvas, (TgBox){ x - 4, y - 1, 8, 5 }, ink, 0.65);
}

static void
draw_open_padlock (TgCanvas *canvas, TgInk ink, double x, double y)
{
  cairo_move_to (canvas->cr, x + 0.3, y);
  cairo_arc (canvas->cr, x + 2.4, y - 2.6, 2.1, G_PI, 0.3);
  tg_canvas_stroke (canvas, ink, 1.3, FALSE);
  tg_canvas_fill (canvas, (TgBox){ x - 5, y - 1, 7, 6 }, ink, 1);
}

static void
draw_flag (TgCanvas *canvas, TgInk ink, double x, double y)
{
  tg_canvas_fill (canvas, (TgBox){ x - 4, y - 5, 1.3, 10 }, ink, 1);
  cairo_move_to (canvas->cr, x - 3, y - 5.4);
  cairo_line_to (canvas->cr, x + 5, y - 2);
  cairo_line_to (canvas->cr, x - 3, y + 1.4);
  cairo_fill (canvas->cr);
}

static void
draw_person (TgCanvas *canvas, TgInk ink, double x, double y)
{
  tg_canvas_draw_shape (canvas, TG_SHAPE_CIRCLE, ink, x, y - 2.6, 4.8);
  cairo_arc (canvas->cr, x, y + 5, HALF, G_PI, 0);
  cairo_fill (canvas->cr);
}

static void
draw_arrow (TgCanvas *canvas, TgInk ink, double x, double y)
{
  cairo_move_to (canvas->cr, x - 3, y - 4);
  cairo_line_to (canvas->cr, x + 4, y);
  cairo_line_to (canvas->cr, x - 3, y + 4);
  tg_canvas_set_ink (canvas, ink, 1);
  cairo_fill (canvas->cr);
}

static const struct
{
  TgInk ink;
  void (*draw) (TgCanvas *canvas, TgInk ink, double x, double y);
  TgShape shape;
  double size;
} symbols[TG_N_KINDS] = {
  [TG_KIND_ENTRY] = { TG_INK_BLUE, .shape = TG_SHAPE_CIRCLE, .size = 8 },
  [TG_KIND_CHANGE] = { TG_INK_AMBER, .shape = TG_SHAPE_DIAMOND, .size = 8 },
  [TG_KIND_QUERY] = { TG_INK_PURPLE, .shape = TG_SHAPE_RING, .size = 8 },
  [TG_KIND_LOGIN] = { TG_INK_TEAL, .draw = draw_arrow },
  [TG_KIND_OTHER] = { TG_INK_GREY, .shape = TG_SHAPE_SQUARE, .size = 6 },
  [TG_KIND_DELETION] = { TG_INK_RED, .draw = draw_cross },
  [TG_KIND_UNLOCK] = { TG_INK_RED, .draw = draw_open_padlock },
  [TG_KIND_WARNING] = { TG_INK_BROWN, .shape = TG_SHAPE_TRIANGLE, .size = 8 },
  [TG_KIND_ROLE] = { TG_INK_TEAL, .draw = draw_person },
  [TG_KIND_SIGNATURE] = { TG_INK_GREEN, .draw = draw_tick },
  [TG_KIND_LOCK] = { TG_INK_DIM, .draw = draw_padlock },
  [TG_KIND_FINDING] = { TG_INK_TEXT, .draw = draw_flag },
};

TgInk
tg_kind_get_ink (TgKind kind)
{
  return symbols[kind].ink;
}

void
tg_draw_kind (TgCanvas *canvas, TgKind kind, double x, double y)
{
  if (symbols[kind].draw != NULL)
    symbols[kind].draw (canvas, symbols[kind].ink, round (x), round (y));
  else
    tg_canvas_draw_shape (canvas, symbols[kind].shape, symbols[kind].ink, round (x), round (y),
                          symbols[kind].size);
}

void
tg_draw_hatching (TgCanvas *canvas, TgBox box)
{
  cairo_t *cr = canvas->cr;
  const double first = floor ((box.x - box.height) / HATCH_GAP) * HATCH_GAP;

  tg_canvas_fill (canvas, box, TG_INK_RED, 0.04);
  cairo_save (cr);
  cairo_rectangle (cr, box.x, box.y, box.width, box.height);
  cairo_clip (cr);
  for (int i = 0; first + i * HATCH_GAP < box.x + box.width; i++)
    {
      cairo_move_to (cr, first + i * HATCH_GAP, box.y + box.height);
      cairo_rel_line_to (cr, box.height, -box.height);
    }
  tg_canvas_set_ink (canvas, TG_INK_RED, canvas->palette->is_high_contrast ? 0.5 : 0.2);
  cairo_set_line_width (cr, 1);
  cairo_stroke (cr);
  cairo_restore (cr);
}
