/* Draws a plot's first categories from top to bottom, each bar with its figure beside it. */
#include "report/charts/tg-plot-draw.h"

#include "core/tg-i18n.h"
#include "core/tg-text-list.h"
#include "core/tg-text.h"

#include <math.h>

#define GAP 8.0
#define ROW_PADDING 4.0
#define TALLEST_ROW 30.0
#define THICKEST_BAR 14.0

typedef struct
{
  guint first, end; /* The series that it stacks. */
  TgBox box;        /* Of all its rows. */
  guint n_rows;
} Panel;

static double
get_total (const TgPlot *self, const Panel *panel, guint id)
{
  const TgCategory *category = tg_plot_get_category (self, id);

  return panel->end - panel->first == 1 ? category->values[panel->first]
                                        : tg_category_sum (category, panel->end);
}

static void
draw_bar (const TgPlot *self, TgCanvas *canvas, const Panel *panel, guint id, TgBox track,
          double most)
{
  const TgCategory *category = tg_plot_get_category (self, id);
  double x = track.x;
  double sum = 0;

  tg_canvas_fill_rounded (canvas, track, 2, TG_INK_GRID, 0.5);
  for (guint i = panel->first; i < panel->end; i++)
    if (category->values[i] > 0)
      {
        const double left = x;

        sum += category->values[i];
        x = MAX (left + TG_THINNEST_BAR, round (track.x + track.width * sum / most));
        tg_canvas_fill_rounded (canvas, (TgBox){ left, track.y, x - left, track.height },
                                panel->end - panel->first == 1 ? 2 : 0,
                                category->ink != TG_INK_PAPER ? category->ink : self->series[i].ink,
                                1);
      }
}

static void
draw_panel (const TgPlot *self, TgCanvas *canvas, const Panel *panel)
{
  const TgNumberStyle style = self->series[panel->first].style;
  const double height = panel->box.height / panel->n_rows;
  const double thickness = round (MIN (height * 0.55, THICKEST_BAR));
  double room = 0;
  double most = self->series[panel->first].full;

  for (guint id = 0; id < panel->n_rows; id++)
    {
      g_autofree char *text = tg_number_format (get_total (self, panel, id), style);

      room = fmax (room, tg_canvas_measure (canvas, text));
      most = fmax (most, get_total (self, panel, id));
    }
  for (guint id = 0; id < panel->n_rows; id++)
    {
      g_autofree char *text = tg_number_format (get_total (self, panel, id), style);
      const double y = panel->box.y + height * (id + 0.5);

      draw_bar (self, canvas, panel, id,
                (TgBox){ round (panel->box.x), round (y - thickness / 2),
                         MAX (1, round (panel->box.width - room - GAP)), thickness },
                most);
      tg_canvas_draw_text (canvas, text, TG_INK_TEXT, panel->box.x + panel->box.width, y, 1, room);
    }
}

static void
draw_remainder (TgCanvas *canvas, guint n_left)
{
  g_autofree char *text = tg_text_with_count (
      ngettext ("and %s more in the table", "and %s more in the table", n_left), n_left);

  tg_canvas_draw_text (canvas, text, TG_INK_DIM, 0, canvas->height - canvas->line_height / 2, 0,
                       canvas->width);
}

/* Returns where the bars begin. */
static double
draw_labels (const TgPlot *self, TgCanvas *canvas, double top, double height, guint n_rows)
{
  double room = 0;

  for (guint id = 0; id < n_rows; id++)
    room = fmax (room, tg_canvas_measure (canvas, tg_plot_get_category (self, id)->label));
  room = MIN (room, canvas->width
                        * (self->kind != TG_PLOT_PANELS ? 0.5
                           : self->n_series > 2         ? 0.34
                                                        : 0.44));
  for (guint id = 0; id < n_rows; id++)
    {
      tg_canvas_draw_text (canvas, tg_plot_get_category (self, id)->label, TG_INK_TEXT, 0,
                           top + height * (id + 0.5), 0, room);
      tg_canvas_add_mark (canvas, (TgBox){ 0, top + height * id, canvas->width, height }, id);
    }
  return room + GAP;
}

double
tg_plot_draw_rows (const TgPlot *self, TgCanvas *canvas)
{
  const gboolean is_split = self->kind == TG_PLOT_PANELS;
  const double top = is_split ? canvas->line_height + 4 : tg_plot_draw_legend (self, canvas);
  const double least_height = canvas->line_height + ROW_PADDING;
  const gboolean all_fit = self->categories->len * least_height <= canvas->height - top;
  const double room = canvas->height - top - (all_fit ? 0 : canvas->line_height);
  const guint n_rows = all_fit ? self->categories->len : (guint) fmax (1, room / least_height);
  const double height = CLAMP (room / n_rows, least_height, MAX (least_height, TALLEST_ROW));
  const double left = draw_labels (self, canvas, top, height, n_rows);
  const guint n_panels = is_split ? self->n_series : 1;
  const double width = (canvas->width - left + 2 * GAP) / n_panels;

  for (guint i = 0; i < n_panels; i++)
    {
      const Panel panel = { i,
                            is_split ? i + 1 : self->n_series,
                            { left + width * i, top, width - 2 * GAP, height * n_rows },
                            n_rows };

      if (is_split)
        tg_canvas_draw_text (canvas, self->series[i].label, TG_INK_DIM, panel.box.x,
                             canvas->line_height / 2, 0, panel.box.width + GAP);
      draw_panel (self, canvas, &panel);
    }
  if (n_rows < self->categories->len)
    draw_remainder (canvas, self->categories->len - n_rows);
  return left;
}
