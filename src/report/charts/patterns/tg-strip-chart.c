/* A strip is as tall as its tallest bar, so a group whose values pile up towers over the rest. */
#include "report/charts/patterns/tg-strip-chart.h"

#include "core/tg-i18n.h"
#include "report/charts/tg-axis.h"

#include <math.h>

#define GAP 8.0
#define STRIP_GAP 4.0
#define WIDEST_BAR 44.0

/* The part of the height that the taller of the first two strips keeps, before peers get any. */
#define LEAST_LEAD 0.34

/* A bar with this share of its strip is named, where there is no room to name them all. */
#define NOTABLE_SHARE 0.2

typedef struct
{
  char *name, *tick;
} Bin;

typedef struct
{
  guint bin, count, mark;
  double share;
} Bar;

typedef struct
{
  char *label;
  TgInk ink;
  GArray *bars;
  double peak;
} Strip;

struct _TgStripChart
{
  TgListedChart listed;
  GArray *bins, *strips;
};

static const Strip *
get_strip (const TgStripChart *self, guint index)
{
  return &g_array_index (self->strips, Strip, index);
}

/* The first two have a line above their bars, for figures. */
static double
measure_strip (const TgStripChart *self, const TgCanvas *canvas, guint index, double scale)
{
  return fmax (canvas->line_height - 1, get_strip (self, index)->peak * scale + STRIP_GAP)
         + (index < 2 ? canvas->line_height - STRIP_GAP : 0);
}

/* The height of a whole share at which the first @n_strips fill @height. */
static double
fit_scale (const TgStripChart *self, const TgCanvas *canvas, guint n_strips, double height)
{
  double low = 0, high = height * self->bins->len;

  while (high - low > 0.5)
    {
      const double scale = (low + high) / 2;
      double taken = 0;

      for (guint i = 0; i < n_strips; i++)
        taken += measure_strip (self, canvas, i, scale);
      *(taken > height ? &high : &low) = scale;
    }
  return low;
}

static guint
count_fitting (const TgStripChart *self, const TgCanvas *canvas, double height)
{
  guint count = self->strips->len;

  while (count > 2
         && fit_scale (self, canvas, count, height)
                    * fmax (get_strip (self, 0)->peak, get_strip (self, 1)->peak)
                < LEAST_LEAD * height)
    count--;
  return count;
}

static void
draw_ticks (const TgStripChart *self, TgCanvas *canvas, TgBox plot)
{
  const double slot = plot.width / self->bins->len;
  double free_from = plot.x - 4 * GAP;

  for (guint i = 0; i < self->bins->len; i++)
    {
      const char *tick = g_array_index (self->bins, Bin, i).tick;
      const double x = floor (plot.x + slot * (i + 0.5));
      const double half = tick != NULL ? tg_canvas_measure (canvas, tick) / 2 : 0;

      if (tick == NULL || x - half < free_from || x + half > canvas->width)
        continue;
      if (slot < WIDEST_BAR / 2)
        tg_canvas_fill (canvas, (TgBox){ x, plot.y, 1, plot.height + 3 }, TG_INK_GRID, 0.6);
      tg_canvas_draw_text (canvas, tick, TG_INK_DIM, x,
                           plot.y + plot.height + 4 + canvas->line_height / 2, 0.5, canvas->width);
      free_from = x + half + GAP;
    }
  tg_canvas_draw_text (canvas, self->listed.headings[1], TG_INK_DIM, plot.x + plot.width / 2,
                       canvas->height - canvas->line_height / 2, 0.5, plot.width);
}

/* The leftmost notable bar is named to its left and the rightmost to its right, so that no name
 * crosses another such bar. */
static void
name_notable (const TgStripChart *self, TgCanvas *canvas, const Strip *strip, TgBox box,
              double scale)
{
  const double slot = box.width / self->bins->len;
  const Bar *ends[2] = { NULL, NULL };

  TG_FOR_EACH (const Bar, bar, strip->bars)
    if (bar->share >= NOTABLE_SHARE)
      ends[ends[0] != NULL] = bar;
  for (guint side = 0; side < 2 && ends[side] != NULL; side++)
    {
      const Bar *bar = ends[side];
      const gboolean is_left = ends[1] != NULL ? side == 0 : 2 * bar->bin > self->bins->len;
      const double x = box.x + slot * (bar->bin + !is_left) + (is_left ? -GAP : GAP) / 2;
      const double room = is_left ? x - box.x : box.x + box.width - x;
      g_autofree char *count = tg_text_format_count (bar->count);
      g_autofree char *text =
          g_strdup_printf (ngettext ("%s, %s time", "%s, %s times", bar->count),
                           g_array_index (self->bins, Bin, bar->bin).name, count);

      if (tg_canvas_measure (canvas, text) <= room)
        tg_canvas_draw_text (canvas, text, strip->ink, x,
                             box.y + box.height - bar->share * scale + canvas->line_height / 4,
                             is_left, room);
    }
}

static void
draw_strip (const TgStripChart *self, TgCanvas *canvas, guint index, TgBox box, double scale)
{
  const Strip *strip = get_strip (self, index);
  const double slot = box.width / self->bins->len;
  const double width = CLAMP (round (slot * 0.84), 1, WIDEST_BAR);
  const double bottom = round (box.y + box.height);
  const gboolean has_figures = slot >= tg_canvas_measure (canvas, "100%");

  tg_canvas_fill (canvas, (TgBox){ 0, bottom, box.x + box.width, 1 }, TG_INK_GRID, 1);
  TG_FOR_EACH (const Bar, bar, strip->bars)
    {
      const double x = box.x + slot * bar->bin;
      const double height = fmax (1, round (bar->share * scale));
      g_autofree char *figure = g_strdup_printf ("%.0f%%", 100 * bar->share);

      tg_canvas_fill (canvas,
                      (TgBox){ round (x + (slot - width) / 2), bottom - height, width, height },
                      strip->ink, index == 1 ? 0.75 : 1);
      if (has_figures && index < 2 && bar->share >= 0.005)
        tg_canvas_draw_text (canvas, figure, index == 0 ? TG_INK_TEXT : TG_INK_DIM, x + slot / 2,
                             bottom - height - canvas->line_height / 2 + 1, 0.5, slot);
      tg_canvas_add_mark (canvas, (TgBox){ x, box.y, slot, box.height }, bar->mark);
    }
  tg_canvas_set_bold (canvas, index == 0);
  tg_canvas_draw_text (canvas, strip->label, index < 2 ? TG_INK_TEXT : TG_INK_DIM, 0,
                       bottom - canvas->line_height / 2 + 1, 0, box.x - GAP);
  if (index == 0 && !has_figures)
    name_notable (self, canvas, strip, box, scale);
  tg_canvas_set_bold (canvas, FALSE);
}

static void
draw (TgChart *chart, TgCanvas *canvas)
{
  const TgStripChart *self = (const TgStripChart *) chart;
  const double height = fmax (1, canvas->height - 2 * canvas->line_height - 6);
  const guint n_strips = count_fitting (self, canvas, height);
  const double scale = fit_scale (self, canvas, n_strips, height);
  double left = 0, y = 0;

  for (guint i = 0; i < n_strips; i++)
    left =
        fmax (left, tg_canvas_measure (canvas, get_strip (self, i)->label) * (i == 0 ? 1.15 : 1));
  left = round (fmin (left + GAP + 2, canvas->width / 4));
  draw_ticks (self, canvas, (TgBox){ left, 0, canvas->width - left - GAP, height });
  for (guint i = 0; i < n_strips; i++)
    {
      const TgBox box = { left, y, canvas->width - left - GAP,
                          measure_strip (self, canvas, i, scale) };

      draw_strip (self, canvas, i, box, scale);
      y += box.height;
    }
}

static void
clear (TgChart *chart)
{
  TgStripChart *self = (TgStripChart *) chart;

  TG_FOR_EACH (Bin, bin, self->bins)
    {
      g_free (bin->name);
      g_free (bin->tick);
    }
  TG_FOR_EACH (Strip, strip, self->strips)
    {
      g_free (strip->label);
      g_array_unref (strip->bars);
    }
  g_array_unref (self->bins);
  g_array_unref (self->strips);
}

TgStripChart *
tg_strip_chart_new (const char *title, const char *heading, const char *quantity,
                    const char *counted)
{
  TgStripChart *self = tg_listed_chart_new (
      sizeof *self, title, (const char *const[]){ heading, quantity, counted, _ ("Share"), NULL });

  self->listed.draw = draw;
  self->listed.clear = clear;
  self->bins = g_array_new (FALSE, FALSE, sizeof (Bin));
  self->strips = g_array_new (FALSE, FALSE, sizeof (Strip));
  return self;
}

void
tg_strip_chart_add_bin (TgStripChart *self, char *name, const char *tick)
{
  g_array_append_val (self->bins, ((Bin){ name, g_strdup (tick) }));
}

guint
tg_strip_chart_count_bins (const TgStripChart *self)
{
  return self->bins->len;
}

void
tg_strip_chart_add_strip (TgStripChart *self, const char *label, TgInk ink, guint group,
                          const guint *counts, guint *marks)
{
  Strip strip = { g_strdup (label), ink, g_array_new (FALSE, FALSE, sizeof (Bar)), 0 };
  double total = 0;

  for (guint bin = 0; bin < self->bins->len; bin++)
    total += counts[bin];
  for (guint bin = 0; bin < self->bins->len; bin++)
    if (counts[bin] > 0)
      {
        Bar bar = { bin, counts[bin], 0, counts[bin] / total };
        g_autofree char *count = tg_text_format_count (bar.count);
        g_autofree char *share = tg_number_format (bar.share, TG_NUMBER_PERCENT);

        bar.mark = tg_listed_chart_add (
            &self->listed, group,
            (const char *const[]){ label, g_array_index (self->bins, Bin, bin).name, count,
                                   share });
        if (marks != NULL)
          marks[bin] = bar.mark;
        strip.peak = fmax (strip.peak, bar.share);
        g_array_append_val (strip.bars, bar);
      }
  g_array_append_val (self->strips, strip);
}
