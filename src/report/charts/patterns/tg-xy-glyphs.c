/* Draws a facet's glyphs in their order, and then the names of its dots where none is in the way.
 */
#include "report/charts/patterns/tg-xy-draw.h"

#include <math.h>

#define TARGET 10.0
#define RING 17.0
#define ARROW_HEAD 3.0
#define FAINT 0.55
#define CELL_TEXT_SCALE 0.8

typedef struct
{
  double x, y;
} Point;

static Point
place (const TgXyFrame *frame, double x, double y)
{
  return (Point){ tg_axis_get_x (&frame->x, frame->box, x),
                  CLAMP (tg_axis_get_y (&frame->y, frame->box, y), -1e4, 1e4) };
}

static TgBox
surround (Point at, double width, double height)
{
  return (TgBox){ at.x - width / 2, at.y - height / 2, width, height };
}

static void
draw_line (TgCanvas *canvas, const TgXyFrame *frame, const TgGlyph *first, const TgGlyph *end)
{
  cairo_t *cr = canvas->cr;

  cairo_save (cr);
  cairo_rectangle (cr, frame->box.x, frame->box.y - 1, frame->box.width, frame->box.height + 2);
  cairo_clip (cr);
  for (const TgGlyph *at = first; at == first || (at < end && at->kind == TG_GLYPH_JOIN); at++)
    {
      const Point point = place (frame, at->x, at->y);

      cairo_line_to (cr, point.x, point.y);
    }
  if (first->is_faint)
    {
      tg_canvas_set_ink (canvas, first->ink, FAINT);
      cairo_set_line_width (cr, first->size);
      cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
      cairo_stroke (cr);
    }
  else
    tg_canvas_stroke (canvas, first->ink, first->size, first->shape == TG_SHAPE_DASHES);
  cairo_restore (cr);
}

static TgBox
draw_arrow (TgCanvas *canvas, const TgXyFrame *frame, const TgGlyph *glyph)
{
  const Point head = place (frame, glyph->x, glyph->y);
  const double x = floor (head.x) + 0.5;
  const double tail = place (frame, glyph->x, glyph->from_y).y;
  const double back = copysign (1.8 * ARROW_HEAD, tail - head.y);

  cairo_move_to (canvas->cr, x, tail);
  cairo_line_to (canvas->cr, x, head.y + back / 2);
  tg_canvas_stroke (canvas, glyph->ink, 1.2, FALSE);
  cairo_move_to (canvas->cr, x, head.y);
  cairo_line_to (canvas->cr, x - ARROW_HEAD, head.y + back);
  cairo_line_to (canvas->cr, x + ARROW_HEAD, head.y + back);
  cairo_fill (canvas->cr);
  return surround ((Point){ x, (tail + head.y) / 2 }, 2 * ARROW_HEAD,
                   fmax (TARGET, fabs (tail - head.y)));
}

static TgBox
draw_cell (TgCanvas *canvas, const TgXyFrame *frame, const TgGlyph *glyph)
{
  const Point at = place (frame, glyph->x, glyph->y);
  const Point next = place (frame, glyph->x + 1, glyph->y + 1);
  const TgBox box = surround (at, next.x - at.x - 1.5, next.y - at.y - 1.5);

  tg_canvas_fill_rounded (canvas, box, 2, glyph->ink, glyph->is_faint ? 0.2 : 1);
  tg_canvas_scale_text (canvas, CELL_TEXT_SCALE);
  if (box.height >= canvas->line_height * 0.6
      && tg_canvas_measure (canvas, glyph->text) <= box.width)
    tg_canvas_draw_text (canvas, glyph->text, glyph->is_faint ? TG_INK_TEXT : TG_INK_PAPER, at.x,
                         at.y, 0.5, box.width);
  tg_canvas_scale_text (canvas, 1);
  return box;
}

static TgBox
draw_tick (TgCanvas *canvas, const TgXyFrame *frame, const TgGlyph *glyph)
{
  const Point at = place (frame, glyph->x, glyph->y);
  const double height = fmax (2, place (frame, glyph->x, glyph->y + 1).y - at.y - 1);

  tg_canvas_fill (canvas, surround (at, glyph->size, height), glyph->ink, 1);
  return surround (at, TARGET / 2, height);
}

static TgBox
draw_dot (TgCanvas *canvas, const TgXyFrame *frame, const TgGlyph *glyph)
{
  const Point at = place (frame, glyph->x, glyph->y);

  if (glyph->is_chosen)
    tg_canvas_draw_shape (canvas, TG_SHAPE_RING, TG_INK_TEXT, at.x, at.y, RING);
  if (glyph->is_faint)
    tg_canvas_fill_rounded (canvas, surround (at, glyph->size, glyph->size), glyph->size,
                            glyph->ink, FAINT);
  else
    tg_canvas_draw_shape (canvas, glyph->shape, glyph->ink, at.x, at.y, glyph->size);
  return surround (at, TARGET, TARGET);
}

static gboolean
is_free (const GArray *taken, TgBox box, const TgBox *frame)
{
  TG_FOR_EACH (const TgBox, other, taken)
    if (box.x < other->x + other->width && other->x < box.x + box.width
        && box.y < other->y + other->height && other->y < box.y + box.height)
      return FALSE;
  return box.x >= frame->x && box.x + box.width <= frame->x + frame->width;
}

/* The last drawn, which lie on top, have the first choice. */
static void
name_dots (const TgFacet *facet, TgCanvas *canvas, const TgXyFrame *frame)
{
  g_autoptr (GArray) taken = g_array_new (FALSE, FALSE, sizeof (TgBox));

  TG_FOR_EACH (const TgGlyph, glyph, facet->glyphs)
    if (glyph->kind == TG_GLYPH_DOT)
      {
        const TgBox dot = surround (place (frame, glyph->x, glyph->y), glyph->size, glyph->size);

        g_array_append_val (taken, dot);
      }
  for (guint i = facet->glyphs->len; i-- > 0;)
    {
      const TgGlyph *glyph = &g_array_index (facet->glyphs, TgGlyph, i);
      const Point at = place (frame, glyph->x, glyph->y);

      /* To the right, to the left, and then both again a little higher. */
      for (int attempt = 0; glyph->kind == TG_GLYPH_DOT && glyph->text != NULL && attempt < 4;
           attempt++)
        {
          const int side = attempt % 2 == 0 ? 1 : -1;
          const double width =
              fmin (tg_canvas_measure (canvas, glyph->text), frame->box.width / 2.4);
          const double y = fmin (at.y - (attempt >= 2) * canvas->line_height * 0.7,
                                 frame->box.y + frame->box.height - canvas->line_height / 2);
          const TgBox box = surround ((Point){ at.x + side * (width / 2 + RING / 2 + 3), y }, width,
                                      canvas->line_height - 2);

          if (!is_free (taken, box, &frame->box))
            continue;
          tg_canvas_fill_rounded (canvas, box, 3, TG_INK_PAPER, 0.7);
          tg_canvas_draw_text (canvas, glyph->text, TG_INK_TEXT, box.x, y, 0, width);
          g_array_append_val (taken, box);
          break;
        }
    }
}

void
tg_facet_draw_glyphs (const TgFacet *facet, TgCanvas *canvas, const TgXyFrame *frame)
{
  static TgBox (*const painters[]) (TgCanvas *, const TgXyFrame *, const TgGlyph *) = {
    [TG_GLYPH_DOT] = draw_dot,
    [TG_GLYPH_TICK] = draw_tick,
    [TG_GLYPH_CELL] = draw_cell,
    [TG_GLYPH_ARROW] = draw_arrow,
  };
  const TgGlyph *glyphs = (gconstpointer) facet->glyphs->data;

  for (guint i = 0; i < facet->glyphs->len; i++)
    {
      const guint mark = g_array_index (facet->marks, guint, i);
      TgBox box = surround (place (frame, glyphs[i].x, glyphs[i].y), TARGET, TARGET);

      if (glyphs[i].kind == TG_GLYPH_LINE)
        draw_line (canvas, frame, &glyphs[i], glyphs + facet->glyphs->len);
      else if (glyphs[i].kind != TG_GLYPH_JOIN)
        box = painters[glyphs[i].kind](canvas, frame, &glyphs[i]);
      if (mark != TG_MARK_NONE)
        tg_canvas_add_mark (canvas, box, mark);
    }
  name_dots (facet, canvas, frame);
}
