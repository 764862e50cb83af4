/* Draws a plot's categories from left to right, as stacked columns or as lines. */
#include "report/charts/tg-plot-draw.h"

#include <math.h>

#define WIDEST_COLUMN 56.0
#define STEP_HEIGHT 38.0
#define LABEL_GAP 18.0
#define WIDEST_LABEL 110.0

/* Nearer than this, the dots of a line would run together. */
#define DOT_SPACING 14.0

static TgAxis
fit_axis (const TgPlot *self, double height)
{
  double least = 0;
  double most = 0;

  for (guint id = 0; id < self->categories->len; id++)
    {
      const TgCategory *category = tg_plot_get_category (self, id);

      for (guint i = 0; i < self->n_series; i++)
        {
          least = fmin (least, category->values[i]);
          most = fmax (most, category->values[i]);
        }
      if (self->kind == TG_PLOT_COLUMNS)
        most = fmax (most, tg_category_sum (category, self->n_series));
    }
  return tg_axis_fit (least, most, MAX (2, height / STEP_HEIGHT), self->series[0].style);
}

static void
draw_stack (const TgPlot *self, TgCanvas *canvas, const TgCategory *category, const TgAxis *axis,
            TgBox slot)
{
  const double width = MAX (1, round (MIN (slot.width * 0.78, WIDEST_COLUMN)));
  const double x = round (slot.x + (slot.width - width) / 2);
  double y = round (tg_axis_get_y (axis, slot, 0));
  double sum = 0;

  for (guint i = 0; i < self->n_series; i++)
    if (category->values[i] > 0)
      {
        const double bottom = y;

        sum += category->values[i];
        y = MIN (bottom - TG_THINNEST_BAR, round (tg_axis_get_y (axis, slot, sum)));
        tg_canvas_fill (canvas, (TgBox){ x, y, width, bottom - y }, self->series[i].ink, 1);
      }
}

static double
get_value (const TgPlot *self, guint id, guint series)
{
  return id < self->categories->len ? tg_plot_get_category (self, id)->values[series] : NAN;
}

/* A category without a value breaks the line. */
static void
draw_line (const TgPlot *self, TgCanvas *canvas, guint series, const TgAxis *axis, TgBox plot)
{
  const double slot = plot.width / self->categories->len;
  const TgSeries *look = &self->series[series];

  for (guint id = 0; id < self->categories->len; id++)
    if (!isnan (get_value (self, id, series)))
      (isnan (get_value (self, id - 1, series)) ? cairo_move_to : cairo_line_to) (
          canvas->cr, plot.x + slot * (id + 0.5),
          tg_axis_get_y (axis, plot, get_value (self, id, series)));
  tg_canvas_stroke (canvas, look->ink, look->is_dashed ? 1.5 : 2, look->is_dashed);

  for (guint id = 0; id < self->categories->len; id++)
    {
      const gboolean is_alone =
          isnan (get_value (self, id - 1, series)) && isnan (get_value (self, id + 1, series));

      if (!isnan (get_value (self, id, series))
          && (is_alone || (slot >= DOT_SPACING && !look->is_dashed)))
        tg_canvas_draw_shape (canvas, look->is_dashed ? TG_SHAPE_RING : TG_SHAPE_CIRCLE, look->ink,
                              plot.x + slot * (id + 0.5),
                              tg_axis_get_y (axis, plot, get_value (self, id, series)), 6);
    }
}

static void
draw_labels (const TgPlot *self, TgCanvas *canvas, TgBox plot)
{
  const double slot = plot.width / self->categories->len;
  const double bottom = round (plot.y + plot.height);
  double free_from = 0;
  double widest = 0;
  guint stride;

  for (guint id = 0; id < self->categories->len; id += 1 + self->categories->len / 16)
    widest = fmax (widest, tg_canvas_measure (canvas, tg_plot_get_category (self, id)->label));
  stride = (guint) ceil ((MIN (widest, WIDEST_LABEL) + LABEL_GAP) / slot);
  for (guint id = 0; id < self->categories->len; id += stride)
    {
      const char *label = tg_plot_get_category (self, id)->label;
      const double x = plot.x + slot * (id + 0.5);
      const double width = fmin (tg_canvas_measure (canvas, label), stride * slot - LABEL_GAP / 2);
      const double left = CLAMP (x - width / 2, 0, MAX (0, canvas->width - width));

      if (left < free_from)
        continue;
      tg_canvas_fill (canvas, (TgBox){ round (x), bottom, 1, 4 }, TG_INK_GREY, 1);
      tg_canvas_draw_text (canvas, label, TG_INK_DIM, left, bottom + 5 + canvas->line_height / 2, 0,
                           width);
      free_from = left + width + LABEL_GAP / 3;
    }
}

void
tg_plot_draw_columns (const TgPlot *self, TgCanvas *canvas)
{
  const double top = tg_plot_draw_legend (self, canvas);
  const TgBox area = { 0, top, canvas->width, canvas->height - top - canvas->line_height - 6 };
  const TgAxis axis = fit_axis (self, area.height);
  const TgBox plot = tg_axis_draw_left (&axis, canvas, area);
  const double width = plot.width / self->categories->len;

  for (guint id = 0; id < self->categories->len; id++)
    {
      const TgBox slot = { plot.x + width * id, plot.y, width, plot.height };

      if (self->kind == TG_PLOT_COLUMNS)
        draw_stack (self, canvas, tg_plot_get_category (self, id), &axis, slot);
      tg_canvas_add_mark (canvas, slot, id);
    }
  for (guint series = self->n_series; self->kind == TG_PLOT_LINES && series-- > 0;)
    draw_line (self, canvas, series, &axis, plot);
  draw_labels (self, canvas, plot);
}
