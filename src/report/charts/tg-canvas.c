/* Drawing primitives that all charts share. */
#include "report/charts/tg-canvas.h"

#include "core/tg-text.h"

#include <math.h>

#define KEY_WIDTH 16.0
#define KEY_GAP 12.0

void
tg_canvas_set_ink (TgCanvas *self, TgInk ink, double alpha)
{
  const guint32 rgb = self->palette->rgb[ink];

  cairo_set_source_rgba (self->cr, (rgb >> 16) / 255.0, (rgb >> 8 & 0xff) / 255.0,
                         (rgb & 0xff) / 255.0, alpha);
}

void
tg_canvas_fill (TgCanvas *self, TgBox box, TgInk ink, double alpha)
{
  tg_canvas_set_ink (self, ink, alpha);
  cairo_rectangle (self->cr, box.x, box.y, box.width, box.height);
  cairo_fill (self->cr);
}

void
tg_canvas_fill_rounded (TgCanvas *self, TgBox box, double radius, TgInk ink, double alpha)
{
  const double r = MIN (radius, MIN (box.width, box.height) / 2);
  const double right = box.x + box.width - r;
  const double bottom = box.y + box.height - r;

  cairo_new_sub_path (self->cr);
  cairo_arc (self->cr, right, box.y + r, r, -G_PI_2, 0);
  cairo_arc (self->cr, right, bottom, r, 0, G_PI_2);
  cairo_arc (self->cr, box.x + r, bottom, r, G_PI_2, G_PI);
  cairo_arc (self->cr, box.x + r, box.y + r, r, G_PI, 3 * G_PI_2);
  tg_canvas_set_ink (self, ink, alpha);
  cairo_fill (self->cr);
}

void
tg_canvas_stroke (TgCanvas *self, TgInk ink, double width, gboolean is_dashed)
{
  static const double dashes[] = { 4, 3 };

  tg_canvas_set_ink (self, ink, 1);
  cairo_set_line_width (self->cr, width);
  cairo_set_line_join (self->cr, CAIRO_LINE_JOIN_ROUND);
  cairo_set_dash (self->cr, dashes, is_dashed ? 2 : 0, 0);
  cairo_stroke (self->cr);
  cairo_set_dash (self->cr, NULL, 0, 0);
}

void
tg_canvas_draw_shape (TgCanvas *self, TgShape shape, TgInk ink, double x, double y, double size)
{
  cairo_t *cr = self->cr;
  const double half = size / 2;

  cairo_new_path (cr);
  switch (shape)
    {
    case TG_SHAPE_SQUARE:
      tg_canvas_fill_rounded (self, (TgBox){ x - half, y - half, size, size }, size / 5, ink, 1);
      return;
    case TG_SHAPE_LINE:
    case TG_SHAPE_DASHES:
      cairo_move_to (cr, x - half - 1, y);
      cairo_line_to (cr, x + half + 1, y);
      tg_canvas_stroke (self, ink, 2, shape == TG_SHAPE_DASHES);
      return;
    case TG_SHAPE_RING:
      cairo_arc (cr, x, y, half - 0.6, 0, 2 * G_PI);
      tg_canvas_stroke (self, ink, 1.3, FALSE);
      return;
    case TG_SHAPE_CIRCLE:
      cairo_arc (cr, x, y, half, 0, 2 * G_PI);
      break;
    case TG_SHAPE_TRIANGLE:
      cairo_move_to (cr, x, y - half * 1.1);
      cairo_line_to (cr, x + half * 1.15, y + half * 0.9);
      cairo_line_to (cr, x - half * 1.15, y + half * 0.9);
      break;
    case TG_SHAPE_DIAMOND:
      cairo_move_to (cr, x, y - half * 1.25);
      cairo_line_to (cr, x + half * 1.25, y);
      cairo_line_to (cr, x, y + half * 1.25);
      cairo_line_to (cr, x - half * 1.25, y);
      break;
    }
  tg_canvas_set_ink (self, ink, 1);
  cairo_fill (cr);
}

void
tg_canvas_scale_text (TgCanvas *self, double scale)
{
  PangoAttrList *attributes = pango_attr_list_new ();

  pango_attr_list_insert (attributes, pango_attr_scale_new (scale));
  pango_layout_set_attributes (self->layout, attributes);
  pango_attr_list_unref (attributes);
}

void
tg_canvas_set_bold (TgCanvas *self, gboolean is_bold)
{
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();

  pango_attr_list_insert (attributes, pango_attr_weight_new (PANGO_WEIGHT_BOLD));
  pango_layout_set_attributes (self->layout, is_bold ? attributes : NULL);
}

static PangoRectangle
lay_out_line (TgCanvas *self, const char *text, double room)
{
  g_autoptr (GString) printable = g_string_new (NULL);
  PangoRectangle extents;

  tg_text_append_printable (printable, text);
  pango_layout_set_text (self->layout, printable->str, -1);
  pango_layout_set_ellipsize (self->layout, PANGO_ELLIPSIZE_MIDDLE);
  pango_layout_set_width (self->layout, room < 0 ? -1 : (int) (ceil (room) * PANGO_SCALE));
  pango_layout_get_pixel_extents (self->layout, NULL, &extents);
  return extents;
}

double
tg_canvas_measure (TgCanvas *self, const char *text)
{
  return lay_out_line (self, text, -1).width;
}

double
tg_canvas_draw_text (TgCanvas *self, const char *text, TgInk ink, double x, double y, double align,
                     double room)
{
  const PangoRectangle extents = lay_out_line (self, text, MAX (0, MIN (room, self->width)));
  const double left = MAX (0, MIN (x - extents.width * align, self->width - extents.width));

  tg_canvas_set_ink (self, ink, 1);
  cairo_move_to (self->cr, round (left) - extents.x, round (y - extents.height / 2.0));
  pango_cairo_show_layout (self->cr, self->layout);
  cairo_new_path (self->cr);
  return extents.width;
}

void
tg_canvas_draw_notice (TgCanvas *self, const char *text)
{
  g_autoptr (PangoLayout) layout = pango_layout_copy (self->layout);
  int height;

  pango_layout_set_text (layout, text, -1);
  pango_layout_set_ellipsize (layout, PANGO_ELLIPSIZE_NONE);
  pango_layout_set_alignment (layout, PANGO_ALIGN_CENTER);
  pango_layout_set_width (layout, (int) (self->width * 0.9 * PANGO_SCALE));
  pango_layout_get_pixel_size (layout, NULL, &height);
  tg_canvas_set_ink (self, TG_INK_DIM, 1);
  cairo_move_to (self->cr, round (self->width * 0.05), round ((self->height - height) / 2));
  pango_cairo_show_layout (self->cr, layout);
  cairo_new_path (self->cr);
}

double
tg_canvas_draw_legend (TgCanvas *self, const char *unit, const TgLegendEntry *entries,
                       guint n_entries)
{
  double y = self->line_height / 2;
  const double taken = tg_canvas_draw_text (self, unit, TG_INK_DIM, 0, y, 0, self->width);
  double x = self->width + KEY_GAP;

  for (guint i = 0; i < n_entries; i++)
    x -= KEY_WIDTH + tg_canvas_measure (self, entries[i].label) + KEY_GAP;
  if (x < taken + KEY_GAP)
    {
      x = 0;
      y += taken > 0 ? self->line_height + 2 : 0;
    }
  for (guint i = 0; i < n_entries; i++)
    {
      const double width = KEY_WIDTH + tg_canvas_measure (self, entries[i].label);

      if (x > 0 && x + width > self->width)
        {
          x = 0;
          y += self->line_height + 2;
        }
      tg_canvas_draw_shape (self, entries[i].shape, entries[i].ink, round (x + 6), round (y), 9);
      tg_canvas_draw_text (self, entries[i].label, TG_INK_TEXT, x + KEY_WIDTH, y, 0,
                           self->width - x - KEY_WIDTH);
      x += width + KEY_GAP;
    }
  return ceil (y + self->line_height / 2 + 4);
}

void
tg_canvas_add_mark (TgCanvas *self, TgBox box, guint id)
{
  const TgMark mark = { box, id };

  g_array_append_val (self->marks, mark);
}
