/* An exact test has no smooth limits, so its are drawn by the normal approximation, and say so. */
#include "report/charts/tg-funnel-chart.h"

#include "core/tg-i18n.h"
#include "report/charts/tg-score-words.h"

#include <math.h>

#define N_CURVE_STEPS 80
#define TARGET 12.0

/* The normal deviates for a two-sided p of 0.05 and 0.01. */
#define AMBER_DEVIATE 1.96
#define RED_DEVIATE 2.576

typedef struct
{
  TgChart chart;
  TgScorecard *card;
  const TgScoredGroup *chosen;
  TgIndicatorId id;
  const TgNorm *norm;
  TgGauge gauge;
  double scale;
} FunnelChart;

typedef struct
{
  TgAxis x, y;
  TgBox box;
} Frame;

/* The value at which a group of @n reads @cut. */
static double
get_limit (const FunnelChart *self, double n, double cut)
{
  TgFunnel funnel = self->norm->funnel;

  if (self->gauge == TG_GAUGE_SD)
    return self->norm->values.mean + cut * tg_moments_get_sd (self->norm->values);
  if (self->norm->method == TG_METHOD_FUNNEL || cut == 0)
    return tg_funnel_get_limit (&funnel, n, cut);

  /* A group is tested against the rest, from whom it differs more than from the whole. */
  funnel.phi = fmax (0, 1 - n / self->norm->total.n);
  return tg_funnel_get_limit (
      &funnel, n,
      copysign (fabs (cut) < (TG_TEST_AMBER + TG_TEST_RED) / 2 ? AMBER_DEVIATE : RED_DEVIATE, cut));
}

static void
draw_limit (const FunnelChart *self, TgCanvas *canvas, const Frame *frame, double cut, TgInk ink)
{
  if (isinf (cut) || isnan (get_limit (self, 1, cut)))
    return;
  cairo_save (canvas->cr);
  cairo_rectangle (canvas->cr, frame->box.x, frame->box.y, frame->box.width, frame->box.height + 1);
  cairo_clip (canvas->cr);
  for (int i = 1; i <= N_CURVE_STEPS; i++)
    {
      const double n = frame->x.most * pow ((double) i / N_CURVE_STEPS, 2);
      const double y =
          tg_axis_get_y (&frame->y, frame->box, get_limit (self, n, cut) * self->scale);

      cairo_line_to (canvas->cr, tg_axis_get_x (&frame->x, frame->box, n), CLAMP (y, -1e4, 1e4));
    }
  tg_canvas_stroke (canvas, ink, 1.2, cut != 0);
  cairo_restore (canvas->cr);
}

/* Every group shows, and so do the red limits at their narrowest. */
static Frame
fit_frame (const FunnelChart *self, TgBox area)
{
  const TgCuts *cuts = &self->norm->cuts[self->gauge];
  const double reds[] = { cuts->low_red, cuts->high_red, 0 };
  double least = INFINITY, most = -INFINITY, largest = 0;
  double floor_value = 0;

  TG_FOR_EACH (const TgScoredGroup, group, self->card->groups)
    {
      least = fmin (least, group->scores[self->id].value);
      most = fmax (most, group->scores[self->id].value);
      largest = fmax (largest, group->scores[self->id].sum.ratio.n);
    }
  if (largest == 0)
    least = most = 0;
  floor_value = fmin (0, least);
  for (gsize i = 0; largest > 0 && i < G_N_ELEMENTS (reds); i++)
    if (!isinf (reds[i]))
      {
        least = fmin (least, get_limit (self, largest, reds[i]));
        most = fmax (most, get_limit (self, largest, reds[i]));
      }

  const double margin = (most - least) / 10;
  most = fmin (most + margin, tg_indicator_get (self->id)->kind == TG_KIND_SHARE ? 1 : INFINITY);
  return (Frame){ .x = tg_axis_fit (0, largest * 1.05, area.width / 80, TG_NUMBER_COUNT),
                  .y = tg_axis_fit (fmax (floor_value, least - margin) * self->scale,
                                    most * self->scale, area.height / 28, TG_NUMBER_DECIMAL) };
}

static Frame
draw_frame (const FunnelChart *self, TgCanvas *canvas)
{
  const TgIndicator *indicator = tg_indicator_get (self->id);
  const TgLegendEntry legend[] = {
    { self->gauge == TG_GAUGE_SD ? _ ("Average") : _ ("All"), TG_INK_DIM, TG_SHAPE_LINE },
    { _ ("Unusual"), TG_INK_AMBER, TG_SHAPE_DASHES },
    { _ ("Very unusual"), TG_INK_RED, TG_SHAPE_DASHES },
    tg_flag_get_legend (TG_FLAG_INSUFFICIENT),
  };
  const double top =
      tg_canvas_draw_legend (canvas, _ (indicator->unit), legend, G_N_ELEMENTS (legend));
  const TgBox area = { 0, top, canvas->width - TARGET / 2,
                       canvas->height - top - 2 * canvas->line_height - 4 };
  Frame frame = fit_frame (self, area);

  frame.box = tg_axis_draw_left (&frame.y, canvas, area);
  tg_axis_draw_below (&frame.x, canvas, frame.box);
  tg_canvas_draw_text (canvas, _ (indicator->denominator), TG_INK_DIM,
                       frame.box.x + frame.box.width / 2, canvas->height - canvas->line_height / 2,
                       0.5, frame.box.width);
  return frame;
}

static void
draw_label (TgCanvas *canvas, const Frame *frame, const char *label, double x, double y)
{
  const gboolean is_left = x > frame->box.x + frame->box.width / 2;
  const double width = MIN (tg_canvas_measure (canvas, label), frame->box.width / 2 - 2 * TARGET);
  const double left = is_left ? x - TARGET - width : x + TARGET;

  y = MIN (y, frame->box.y + frame->box.height - canvas->line_height / 2);
  tg_canvas_fill_rounded (
      canvas, (TgBox){ left - 3, y - canvas->line_height / 2, width + 6, canvas->line_height }, 4,
      TG_INK_PAPER, 0.85);
  tg_canvas_draw_text (canvas, label, TG_INK_TEXT, left, y, 0, width);
}

static void
draw_group (const FunnelChart *self, TgCanvas *canvas, const Frame *frame,
            const TgScoredGroup *group)
{
  const TgScore *score = &group->scores[self->id];
  const TgFlag flag = score->verdict.flag;
  const double x = tg_axis_get_x (&frame->x, frame->box, score->sum.ratio.n);
  const double y = tg_axis_get_y (&frame->y, frame->box, score->value * self->scale);

  if (isnan (score->value))
    return;
  if (group == self->chosen)
    {
      draw_label (canvas, frame, group->label, x, y);
      tg_canvas_draw_shape (canvas, TG_SHAPE_RING, TG_INK_TEXT, x, y, 17);
    }
  tg_canvas_draw_shape (canvas, tg_flag_get_shape (flag), tg_flag_get_ink (flag), x, y,
                        self->card->groups->len > 50 && flag <= TG_FLAG_GREEN ? 5 : 8);
  tg_canvas_add_mark (canvas, (TgBox){ x - TARGET / 2, y - TARGET / 2, TARGET, TARGET },
                      (guint) (group - tg_scorecard_get_group (self->card, 0)));
}

static void
draw (TgChart *chart, TgCanvas *canvas)
{
  const FunnelChart *self = (const FunnelChart *) chart;
  const TgCuts *cuts = &self->norm->cuts[self->gauge];
  const Frame frame = draw_frame (self, canvas);

  draw_limit (self, canvas, &frame, 0, TG_INK_DIM);
  draw_limit (self, canvas, &frame, cuts->low_amber, TG_INK_AMBER);
  draw_limit (self, canvas, &frame, cuts->high_amber, TG_INK_AMBER);
  draw_limit (self, canvas, &frame, cuts->low_red, TG_INK_RED);
  draw_limit (self, canvas, &frame, cuts->high_red, TG_INK_RED);
  for (guint i = self->card->groups->len; i-- > 0;)
    if (tg_scorecard_get_group (self->card, i) != self->chosen)
      draw_group (self, canvas, &frame, tg_scorecard_get_group (self->card, i));
  draw_group (self, canvas, &frame, self->chosen);
}

static void
describe (const TgChart *chart, guint id, GString *out)
{
  const FunnelChart *self = (const FunnelChart *) chart;

  tg_score_describe (self->card, tg_scorecard_get_group (self->card, id), self->id, out);
}

static guint
tabulate (const TgChart *chart, GPtrArray *cells)
{
  const FunnelChart *self = (const FunnelChart *) chart;
  const char *const headings[] = { tg_split_get_title (self->card->by),
                                   _ (tg_indicator_get (self->id)->title), _ ("Out of"),
                                   _ ("Reading"), _ ("Verdict") };

  for (gsize i = 0; i < G_N_ELEMENTS (headings); i++)
    g_ptr_array_add (cells, g_strdup (headings[i]));
  TG_FOR_EACH (const TgScoredGroup, group, self->card->groups)
    {
      const TgScore *score = &group->scores[self->id];

      g_ptr_array_add (cells, g_strdup (group->label));
      g_ptr_array_add (cells, tg_indicator_format (self->id, score->value));
      g_ptr_array_add (cells, tg_number_format (score->sum.ratio.n, TG_NUMBER_COUNT));
      g_ptr_array_add (cells, tg_score_format_reading (score, self->norm, self->id, self->gauge));
      g_ptr_array_add (cells, g_strdup (tg_flag_get_label (score->verdict.flag)));
    }
  return G_N_ELEMENTS (headings);
}

static gboolean
narrow (const TgChart *chart, guint id, TgFilter *scope)
{
  const TgScorecard *card = ((const FunnelChart *) chart)->card;

  tg_scored_group_narrow (tg_scorecard_get_group (card, id), card->by, scope);
  return TRUE;
}

static void
clear (TgChart *chart)
{
  tg_scorecard_unref (((FunnelChart *) chart)->card);
}

TgChart *
tg_funnel_chart_new (TgScorecard *card, const TgScoredGroup *chosen, TgIndicatorId id)
{
  static const TgChartClass class = { draw, describe, tabulate, narrow, NULL, clear };
  const gboolean is_mean = tg_indicator_get (id)->kind == TG_KIND_MEAN;
  FunnelChart *self =
      tg_chart_new (&class, sizeof *self, is_mean ? _ ("Among Its Peers") : _ ("Funnel Plot"));

  self->card = tg_scorecard_ref (card);
  self->chosen = chosen;
  self->id = id;
  self->norm = &card->norms[id];
  self->gauge = is_mean ? TG_GAUGE_SD : TG_GAUGE_RELATIVE;
  self->scale = tg_indicator_get (id)->scale;
  return &self->chart;
}
