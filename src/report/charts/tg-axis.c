/* Steps are 1, 2 or 5 times a power of ten. */
#include "report/charts/tg-axis.h"

#include "core/tg-text.h"

#include <math.h>

#define TICK_GAP 6.0

static char *
format_with_decimals (double value, int decimals, const char *suffix)
{
  if (fabs (value) < 1000 || decimals > 0)
    return g_strdup_printf ("%.*f%s", decimals, value + 0.0, suffix);

  g_autofree char *count = tg_text_format_count ((guint64) round (fabs (value)));
  return g_strconcat (value < 0 ? "-" : "", count, suffix, NULL);
}

char *
tg_number_format (double value, TgNumberStyle style)
{
  const double shown = style == TG_NUMBER_PERCENT ? 100 * value : value;
  const double size = fabs (shown);
  int decimals = 0;

  if (isnan (value))
    return g_strdup ("–");
  if (isinf (value))
    return g_strdup (value > 0 ? "∞" : "-∞");

  /* What is not zero must not read as zero. */
  if (style != TG_NUMBER_COUNT && size > 0 && size < 100)
    decimals = size >= 1 ? 1 : MIN (6, (style == TG_NUMBER_DECIMAL) - (int) floor (log10 (size)));
  return format_with_decimals (shown, decimals, style == TG_NUMBER_PERCENT ? "%" : "");
}

TgAxis
tg_axis_fit (double least, double most, double n_steps, TgNumberStyle style)
{
  const double span = most > least ? most - least : 1;
  const double rough = MAX (span / MAX (1, n_steps), style == TG_NUMBER_COUNT ? 1 : 1e-6);
  const double power = pow (10, floor (log10 (rough)));
  const double ratio = rough / power;
  const double step = power * (ratio > 5 ? 10 : ratio > 2 ? 5 : ratio > 1 ? 2 : 1);

  return (TgAxis){ floor (least / step + 1e-9) * step,
                   MAX (ceil ((least + span) / step - 1e-9), floor (least / step + 1e-9) + 1)
                       * step,
                   step, style };
}

/* From 0 at its least to 1 at its most. */
static double
get_share (const TgAxis *self, double value)
{
  return (value - self->least) / (self->most - self->least);
}

double
tg_axis_get_x (const TgAxis *self, TgBox plot, double value)
{
  return plot.x + plot.width * get_share (self, value);
}

double
tg_axis_get_y (const TgAxis *self, TgBox plot, double value)
{
  return plot.y + plot.height * (1 - get_share (self, value));
}

static int
count_steps (const TgAxis *self)
{
  return (int) round ((self->most - self->least) / self->step);
}

static char *
format_tick (const TgAxis *self, int tick)
{
  const double scale = self->style == TG_NUMBER_PERCENT ? 100 : 1;
  const double value = (round (self->least / self->step) + tick) * self->step * scale;
  const int decimals = value == 0 ? 0 : MAX (0, -(int) floor (log10 (self->step * scale) + 1e-9));

  return format_with_decimals (value, decimals, self->style == TG_NUMBER_PERCENT ? "%" : "");
}

static double
measure_ticks (const TgAxis *self, TgCanvas *canvas)
{
  double widest = 0;

  for (int i = 0; i <= count_steps (self); i++)
    {
      g_autofree char *tick = format_tick (self, i);

      widest = fmax (widest, tg_canvas_measure (canvas, tick));
    }
  return widest;
}

TgBox
tg_axis_draw_left (const TgAxis *self, TgCanvas *canvas, TgBox area)
{
  const double left = measure_ticks (self, canvas) + TICK_GAP;
  const double top = ceil (canvas->line_height / 2);
  const TgBox plot = { area.x + left, area.y + top, MAX (1, area.width - left),
                       MAX (1, area.height - top) };

  for (int i = 0; i <= count_steps (self); i++)
    {
      const double y = round (tg_axis_get_y (self, plot, self->least + i * self->step));
      g_autofree char *tick = format_tick (self, i);

      tg_canvas_fill (canvas, (TgBox){ plot.x, y, plot.width, 1 }, TG_INK_GRID, 1);
      tg_canvas_draw_text (canvas, tick, TG_INK_DIM, plot.x - TICK_GAP, y, 1, left);
    }
  return plot;
}

void
tg_axis_draw_below (const TgAxis *self, TgCanvas *canvas, TgBox plot)
{
  /* Half as much again, since a tick at the canvas's edge moves inwards. */
  const double room = measure_ticks (self, canvas) * 1.5 + TICK_GAP;
  const int stride = (int) ceil (room * count_steps (self) / MAX (1, plot.width));

  for (int i = 0; i <= count_steps (self); i += stride)
    {
      const double x = round (tg_axis_get_x (self, plot, self->least + i * self->step));
      g_autofree char *tick = format_tick (self, i);

      tg_canvas_fill (canvas, (TgBox){ MIN (x, canvas->width - 1), plot.y, 1, plot.height + 3 },
                      TG_INK_GRID, 1);
      tg_canvas_draw_text (canvas, tick, TG_INK_DIM, x,
                           plot.y + plot.height + 4 + canvas->line_height / 2, 0.5, room);
    }
}
