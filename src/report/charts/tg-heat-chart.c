/* Shade follows the square root of the count, and even one event is plainly darker than none. */
#include "report/charts/tg-heat-chart.h"

#include "core/tg-i18n.h"
#include "report/charts/tg-axis.h"

#include <math.h>

#define FAINTEST 0.2
#define N_SWATCHES 5
#define SWATCH 14.0
#define GAP 6.0

typedef struct
{
  TgChart chart;
  guint32 counts[TG_HOURS_PER_WEEK];
  guint32 most;
} HeatChart;

static void
fill_cell (TgCanvas *canvas, TgBox box, double share)
{
  const TgBox inner = { round (box.x) + 1, round (box.y) + 1,
                        round (box.x + box.width) - round (box.x) - 2,
                        round (box.y + box.height) - round (box.y) - 2 };

  if (share > 0)
    tg_canvas_fill_rounded (canvas, inner, 3, TG_INK_BLUE,
                            FAINTEST + (1 - FAINTEST) * sqrt (share));
  else
    tg_canvas_fill_rounded (canvas, inner, 3, TG_INK_GRID, 0.35);
}

static void
draw_scale (const HeatChart *self, TgCanvas *canvas)
{
  g_autofree char *most = tg_number_format (self->most, TG_NUMBER_COUNT);
  const double y = canvas->line_height / 2;
  double x = canvas->width;

  x -= tg_canvas_draw_text (canvas, most, TG_INK_DIM, x, y, 1, x) + GAP;
  for (int i = N_SWATCHES - 1; i >= 0; i--)
    {
      x -= SWATCH;
      fill_cell (canvas, (TgBox){ x, y - SWATCH / 2, SWATCH, SWATCH },
                 pow (i / (N_SWATCHES - 1.0), 2));
    }
  x -= tg_canvas_draw_text (canvas, "0", TG_INK_DIM, x - GAP, y, 1, x) + 2 * GAP;
  tg_canvas_draw_text (canvas, _ ("Events by hour at the site"), TG_INK_DIM, 0, y, 0, x);
}

static void
draw (TgChart *chart, TgCanvas *canvas)
{
  const HeatChart *self = (const HeatChart *) chart;
  const double top = canvas->line_height + GAP;
  const double height = (canvas->height - top - canvas->line_height) / 7;
  double left = 0;
  double width;

  if (self->most == 0)
    {
      tg_canvas_draw_notice (canvas, _ ("No event in scope has a known hour at its site. Sites' "
                                        "time zones can be given in the plan."));
      return;
    }
  draw_scale (self, canvas);
  for (guint day = 0; day < 7; day++)
    left = fmax (left,
                 tg_canvas_draw_text (canvas, _ (tg_week_hour_get_weekday (day * 24)), TG_INK_DIM,
                                      0, top + height * (day + 0.5), 0, canvas->width / 4)
                     + GAP);
  width = (canvas->width - left) / 24;
  for (guint hour = 0; hour < 24; hour += 3)
    tg_canvas_draw_text (canvas, tg_week_hour_get_hour (hour), TG_INK_DIM,
                         left + width * (hour + 0.5), canvas->height - canvas->line_height / 2, 0.5,
                         3 * width);
  for (guint id = 0; id < TG_HOURS_PER_WEEK; id++)
    {
      const TgBox box = { left + width * (id % 24), top + height * floor (id / 24.0), width,
                          height };

      fill_cell (canvas, box, (double) self->counts[id] / self->most);
      tg_canvas_add_mark (canvas, box, id);
    }
}

static void
describe (const TgChart *chart, guint id, GString *out)
{
  const guint32 count = ((const HeatChart *) chart)->counts[id];
  g_autofree char *number = tg_number_format (count, TG_NUMBER_COUNT);

  g_string_append_printf (out, _ ("%s, %s:00 to %s:59 at the site\n"),
                          _ (tg_week_hour_get_weekday (id)), tg_week_hour_get_hour (id),
                          tg_week_hour_get_hour (id));
  g_string_append_printf (out, ngettext ("%s event", "%s events", count), number);
}

static guint
tabulate (const TgChart *chart, GPtrArray *cells)
{
  g_ptr_array_add (cells, g_strdup (_ ("Hour at the site")));
  for (guint day = 0; day < 7; day++)
    g_ptr_array_add (cells, g_strdup (_ (tg_week_hour_get_weekday (day * 24))));
  for (guint hour = 0; hour < 24; hour++)
    {
      g_ptr_array_add (cells, g_strconcat (tg_week_hour_get_hour (hour), ":00", NULL));
      for (guint day = 0; day < 7; day++)
        g_ptr_array_add (cells,
                         tg_number_format (((const HeatChart *) chart)->counts[day * 24 + hour],
                                           TG_NUMBER_COUNT));
    }
  return 8;
}

static gboolean
narrow (const TgChart *chart, guint id, TgFilter *scope)
{
  if (((const HeatChart *) chart)->counts[id] == 0)
    return FALSE;
  tg_filter_keep_values (scope, TG_COLUMN_WEEKDAY,
                         (const char *const[]){ tg_week_hour_get_weekday (id), NULL });
  tg_filter_keep_values (scope, TG_COLUMN_HOUR,
                         (const char *const[]){ tg_week_hour_get_hour (id), NULL });
  return TRUE;
}

TgChart *
tg_heat_chart_new (const guint32 counts[TG_HOURS_PER_WEEK])
{
  static const TgChartClass class = { draw, describe, tabulate, narrow, NULL, NULL };
  HeatChart *self = tg_chart_new (&class, sizeof *self, _ ("Weekday and Hour"));

  for (guint id = 0; id < TG_HOURS_PER_WEEK; id++)
    {
      self->counts[id] = counts[id];
      self->most = MAX (self->most, counts[id]);
    }
  return &self->chart;
}
