/* Each gauge is a track coloured by its cuts, with a pointer. A reading off the scale sits at its
 * end, and is still printed in full. */
#include "report/charts/tg-gauge-chart.h"

#include "core/tg-i18n.h"
#include "report/charts/tg-score-words.h"

#include <math.h>

#define GAP 32.0
#define TRACK 10.0

typedef struct
{
  TgChart chart;
  TgScorecard *card;
  const TgScore *score;
  const TgNorm *norm;
  TgIndicatorId id;
  GArray *events;
} GaugeChart;

/* The chart's title has the unit. */
static char *
format_without_unit (TgIndicatorId id, double value)
{
  const TgIndicator *indicator = tg_indicator_get (id);

  return indicator->kind == TG_KIND_SHARE
             ? tg_indicator_format (id, value)
             : tg_number_format (value * indicator->scale, TG_NUMBER_DECIMAL);
}

/* What the scale means, or why there is no reading. */
static char *
dup_caption (const GaugeChart *self, TgGauge gauge)
{
  const TgNorm *norm = self->norm;
  g_autofree char *mean = format_without_unit (self->id, norm->values.mean);
  g_autofree char *sd = format_without_unit (self->id, tg_moments_get_sd (norm->values));
  g_autofree char *pooled = tg_indicator_format (self->id, tg_ratio_get_value (norm->total));

  if (gauge == TG_GAUGE_ABSOLUTE)
    return g_strdup (self->score->flags[gauge] == TG_FLAG_UNSET
                         ? _ ("The plan sets none")
                         : _ (tg_indicator_get (self->id)->unit));
  if (!tg_norm_has_enough (norm, self->score))
    /* Translators: a number, and what is counted: "30 fields". */
    return g_strdup_printf (_ ("Needs at least %.0f %s"), norm->least,
                            norm->method == TG_METHOD_WELCH
                                ? _ ("subjects")
                                : _ (tg_indicator_get (self->id)->denominator));
  if (isnan (self->score->readings[gauge]))
    return g_strdup (_ ("Too few others, or all alike"));
  if (gauge == TG_GAUGE_SD)
    return g_strdup_printf (_ ("Average %s, SD %s"), mean, sd);
  return g_strdup_printf (_ ("All together: %s"), pooled);
}

static TgAxis
fit_scale (const GaugeChart *self, TgGauge gauge)
{
  const TgCuts *cuts = &self->norm->cuts[gauge];
  const double reading = self->score->readings[gauge];
  const double top = isinf (cuts->high_red) ? cuts->low_amber : cuts->high_red;

  if (gauge != TG_GAUGE_ABSOLUTE)
    return (TgAxis){ -4, 4, 1, TG_NUMBER_DECIMAL };
  if (!isinf (cuts->low_amber) && tg_indicator_get (self->id)->kind == TG_KIND_SHARE)
    return (TgAxis){ 0, fmax (100, top), 1, TG_NUMBER_DECIMAL };
  return (TgAxis){ 0, fmax (1e-6, fmax (top * 1.4, fmin (reading * 1.1, top * 3))), 1,
                   TG_NUMBER_DECIMAL };
}

static double
place (const TgAxis *scale, TgBox track, double value)
{
  return round (tg_axis_get_x (scale, track, CLAMP (value, scale->least, scale->most)));
}

static void
draw_track (const GaugeChart *self, TgCanvas *canvas, TgGauge gauge, TgBox track)
{
  static const TgFlag bands[] = { TG_FLAG_RED, TG_FLAG_AMBER, TG_FLAG_GREEN, TG_FLAG_AMBER,
                                  TG_FLAG_RED };
  const TgCuts *cuts = &self->norm->cuts[gauge];
  const double edges[] = { -INFINITY,        cuts->low_red,  cuts->low_amber,
                           cuts->high_amber, cuts->high_red, INFINITY };
  const TgAxis scale = fit_scale (self, gauge);
  const TgFlag flag = self->score->flags[gauge];
  double free_from = -INFINITY;

  for (gsize i = 0; i < G_N_ELEMENTS (bands); i++)
    {
      const double left = place (&scale, track, edges[i]);
      const double width = place (&scale, track, edges[i + 1]) - left;
      const gboolean holds_reading =
          bands[i] == flag
          && (i == 2 || (i < 2) == (self->score->readings[gauge] < cuts->low_amber));
      g_autofree char *cut = g_strdup_printf ("%g", round (edges[i] * 1e6) / 1e6);

      if (width > 2)
        tg_canvas_fill_rounded (canvas, (TgBox){ left + 1, track.y, width - 2, track.height }, 3,
                                tg_flag_get_ink (bands[i]), holds_reading ? 1 : 0.35);
      if (!isinf (edges[i]) && left - tg_canvas_measure (canvas, cut) / 2 > free_from)
        free_from = left + 4
                    + tg_canvas_draw_text (canvas, cut, TG_INK_DIM, left,
                                           track.y + track.height + 3 + canvas->line_height / 2,
                                           0.5, track.width)
                          / 2;
    }
  if (flag >= TG_FLAG_GREEN)
    {
      const double x = CLAMP (place (&scale, track, self->score->readings[gauge]), track.x + 3,
                              track.x + track.width - 3);

      tg_canvas_fill_rounded (canvas, (TgBox){ x - 3.5, track.y - 5, 7, track.height + 10 }, 3,
                              TG_INK_PAPER, 1);
      tg_canvas_fill_rounded (canvas, (TgBox){ x - 2, track.y - 4, 4, track.height + 8 }, 2,
                              TG_INK_TEXT, 1);
    }
}

static void
draw_gauge (const GaugeChart *self, TgCanvas *canvas, TgGauge gauge, TgBox box)
{
  const TgFlag flag = self->score->flags[gauge];
  const double line = canvas->line_height;
  const TgBox track = { box.x, round (box.y + 2.7 * line + 6), box.width, TRACK };
  const char *title = tg_gauge_get_label (gauge);
  g_autofree char *caption = dup_caption (self, gauge);
  g_autofree char *reading = tg_score_format_reading (self->score, self->norm, self->id, gauge);
  double taken;

  tg_canvas_draw_text (canvas, title, TG_INK_DIM, box.x, box.y + line / 2, 0, box.width);
  tg_canvas_draw_shape (canvas, tg_flag_get_shape (flag), tg_flag_get_ink (flag), box.x + 7,
                        box.y + 1.8 * line, 12);
  tg_canvas_scale_text (canvas, 1.3);
  taken = 20
          + tg_canvas_draw_text (canvas, tg_flag_get_label (flag), TG_INK_TEXT, box.x + 20,
                                 box.y + 1.8 * line, 0, box.width - 20);
  if (flag >= TG_FLAG_GREEN)
    tg_canvas_draw_text (canvas, reading, TG_INK_TEXT, box.x + box.width, box.y + 1.8 * line, 1,
                         box.width - taken - 8);
  tg_canvas_scale_text (canvas, 1);
  if (flag == TG_FLAG_UNSET)
    tg_canvas_fill_rounded (canvas, track, 3, TG_INK_GRID, 1);
  else
    draw_track (self, canvas, gauge, track);
  tg_canvas_draw_text (canvas, caption, TG_INK_DIM, box.x + box.width / 2,
                       track.y + TRACK + 3 + 1.5 * line, 0.5, box.width);
  tg_canvas_add_mark (canvas, box, gauge);
}

static void
draw (TgChart *chart, TgCanvas *canvas)
{
  const double width = (canvas->width + GAP) / TG_N_GAUGES;

  for (TgGauge gauge = 0; gauge < TG_N_GAUGES; gauge++)
    draw_gauge ((const GaugeChart *) chart, canvas, gauge,
                (TgBox){ round (width * gauge), 0, floor (width - GAP), canvas->height });
}

static guint
tabulate (const TgChart *chart, GPtrArray *cells)
{
  const GaugeChart *self = (const GaugeChart *) chart;
  const char *const headings[] = { _ ("Judged by"), _ ("Flag"), _ ("Reading"), _ ("Basis") };

  for (gsize i = 0; i < G_N_ELEMENTS (headings); i++)
    g_ptr_array_add (cells, g_strdup (headings[i]));
  for (TgGauge gauge = 0; gauge < TG_N_GAUGES; gauge++)
    {
      g_ptr_array_add (cells, g_strdup (tg_gauge_get_label (gauge)));
      g_ptr_array_add (cells, g_strdup (tg_flag_get_label (self->score->flags[gauge])));
      g_ptr_array_add (cells, tg_score_format_reading (self->score, self->norm, self->id, gauge));
      g_ptr_array_add (cells, dup_caption (self, gauge));
    }
  return G_N_ELEMENTS (headings);
}

static void
describe (const TgChart *chart, guint id, GString *out)
{
  g_autoptr (GPtrArray) cells = g_ptr_array_new_with_free_func (g_free);
  const guint n_columns = chart->class->tabulate (chart, cells);
  char **row = (char **) cells->pdata + (gsize) (id + 1) * n_columns;

  g_string_append_printf (out, "%s\n%s (%s)\n%s", row[0], row[1], row[2], row[3]);
}

static GArray *
dup_rows (const TgChart *chart, guint id)
{
  return g_array_ref (((const GaugeChart *) chart)->events);
}

static void
clear (TgChart *chart)
{
  tg_scorecard_unref (((GaugeChart *) chart)->card);
  g_array_unref (((GaugeChart *) chart)->events);
}

TgChart *
tg_gauge_chart_new (TgScorecard *card, const TgScoredGroup *group, TgIndicatorId id, GArray *events)
{
  static const TgChartClass class = { draw, describe, tabulate, NULL, dup_rows, clear };
  g_autofree char *value = tg_indicator_format (id, group->scores[id].value);
  g_autofree char *title =
      g_strdup_printf (_ ("%s, %s: %s"), group->label, _ (tg_indicator_get (id)->title), value);
  GaugeChart *self = tg_chart_new (&class, sizeof *self, title);

  self->card = tg_scorecard_ref (card);
  self->score = &group->scores[id];
  self->norm = &card->norms[id];
  self->id = id;
  self->events = g_array_ref (events);
  return &self->chart;
}
