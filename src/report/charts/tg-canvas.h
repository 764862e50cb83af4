/* What a chart draws on: Cairo and Pango with a palette, and the list of marks that it fills.
 * Lengths are pixels on screen and points on paper. Text is never parsed as markup. */
#pragma once

#include "report/charts/tg-palette.h"

#include <pango/pangocairo.h>

typedef struct
{
  double x, y, width, height;
} TgBox;

/* A part of a chart that can be pointed at. The chart gives @id its meaning. */
typedef struct
{
  TgBox box;
  guint id;
} TgMark;

typedef struct
{
  cairo_t *cr;
  PangoLayout *layout;
  const TgPalette *palette;
  double width, height;
  double line_height;
  GArray *marks; /* TgMark */
} TgCanvas;

typedef enum
{
  TG_SHAPE_SQUARE,
  TG_SHAPE_CIRCLE,
  TG_SHAPE_TRIANGLE,
  TG_SHAPE_DIAMOND,
  TG_SHAPE_RING,
  TG_SHAPE_LINE,
  TG_SHAPE_DASHES,
} TgShape;

typedef struct
{
  const char *label;
  TgInk ink;
  TgShape shape;
} TgLegendEntry;

void tg_canvas_set_ink (TgCanvas *self, TgInk ink, double alpha);
void tg_canvas_fill (TgCanvas *self, TgBox box, TgInk ink, double alpha);
void tg_canvas_fill_rounded (TgCanvas *self, TgBox box, double radius, TgInk ink, double alpha);

/* Strokes the present path. */
void tg_canvas_stroke (TgCanvas *self, TgInk ink, double width, gboolean is_dashed);

/* Centred on @x and @y. */
void tg_canvas_draw_shape (TgCanvas *self, TgShape shape, TgInk ink, double x, double y,
                           double size);

/* For the text that follows; 1 is the usual size. The line height stays. */
void tg_canvas_scale_text (TgCanvas *self, double scale);

/* Likewise, and at the usual size. */
void tg_canvas_set_bold (TgCanvas *self, gboolean is_bold);

double tg_canvas_measure (TgCanvas *self, const char *text);

/* One line, centred on @y, of which the share @align lies left of @x. It is shortened to @room
 * and moved to stay on the canvas. Returns its width. */
double tg_canvas_draw_text (TgCanvas *self, const char *text, TgInk ink, double x, double y,
                            double align, double room);

/* Wrapped in the middle of the canvas: why there is nothing to draw. */
void tg_canvas_draw_notice (TgCanvas *self, const char *text);

/* Along the top: @unit at the left and the legend at the right, on more lines if need be. Returns
 * the height taken. */
double tg_canvas_draw_legend (TgCanvas *self, const char *unit, const TgLegendEntry *entries,
                              guint n_entries);

/* Where marks overlap, the later one is hit. */
void tg_canvas_add_mark (TgCanvas *self, TgBox box, guint id);
