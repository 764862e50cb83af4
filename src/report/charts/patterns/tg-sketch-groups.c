/* The plots with a dot or a line for each group: the funnel, and adverse events. */
#include "report/charts/patterns/tg-sketch.h"

#include <math.h>

#define N_CURVE_STEPS 40
#define MOST_PEER_LINES 40

/* The squared error of a group of n subjects is about @between + @within / n. */
typedef struct
{
  double centre, between, within;
  double fewest, most;
} Funnel;

/* Each group has limits of its own, being left out of its peers. This is the fit through them. */
static Funnel
fit_funnel (const TgSketch *self)
{
  const TgPatternCell *own = &self->column->cells[self->group];
  Funnel funnel = { own->comparison.peers, 0, 0, own->subjects.count, own->subjects.count };
  TgMoments x = { 0 }, y = { 0 };
  double products = 0;

  TG_FOR_EACH (const guint, peer, self->peers)
    {
      const TgPatternCell *cell = &self->column->cells[*peer];
      const double squared = cell->comparison.error * cell->comparison.error;

      tg_moments_add (&x, 1 / cell->subjects.count);
      tg_moments_add (&y, squared);
      products += squared / cell->subjects.count;
      funnel.fewest = fmin (funnel.fewest, cell->subjects.count);
      funnel.most = fmax (funnel.most, cell->subjects.count);
    }
  funnel.within = x.squares > 0 ? fmax (0, (products - x.count * x.mean * y.mean) / x.squares) : 0;
  funnel.between =
      fmax (0, own->comparison.error * own->comparison.error - funnel.within / own->subjects.count);
  return funnel;
}

static void
add_limit (TgXyChart *chart, Funnel funnel, double errors, TgInk ink, double scale)
{
  for (int i = 0; i <= N_CURVE_STEPS; i++)
    {
      const double n =
          0.8 * funnel.fewest
          + (1.04 * funnel.most - 0.8 * funnel.fewest) * pow ((double) i / N_CURVE_STEPS, 2);
      const double y = funnel.centre + errors * sqrt (funnel.between + funnel.within / n);

      tg_xy_chart_add (chart,
                       (TgGlyph){ i == 0 ? TG_GLYPH_LINE : TG_GLYPH_JOIN, n, y * scale, .ink = ink,
                                  .size = 1.2,
                                  .shape = errors != 0 ? TG_SHAPE_DASHES : TG_SHAPE_LINE,
                                  .is_backdrop = i < N_CURVE_STEPS },
                       TG_MARK_NONE);
    }
}

static void
add_dot (const TgSketch *self, TgXyChart *chart, guint group, double scale)
{
  const TgPatternCell *cell = &self->column->cells[group];
  const gboolean is_own = group == self->group;
  const char *label = tg_sketch_get_label (self, group);
  g_autofree char *size = tg_number_format (cell->subjects.count, TG_NUMBER_COUNT);
  g_autofree char *mean =
      tg_number_format (cell->shown.count > 0 ? cell->shown.mean : NAN,
                        self->kind == TG_SKETCH_SHARES ? TG_NUMBER_PERCENT : TG_NUMBER_DECIMAL);

  tg_xy_chart_add (
      chart,
      (TgGlyph){ TG_GLYPH_DOT, cell->subjects.count, cell->subjects.mean * scale,
                 .ink = is_own ? self->ink : TG_INK_DIM, .size = is_own ? 9 : 7,
                 .shape = TG_SHAPE_CIRCLE, .is_faint = !is_own, .is_chosen = is_own,
                 .text = is_own ? label : NULL },
      tg_listed_chart_add (&chart->listed, group, (const char *const[]){ label, size, mean }));
}

TgChart *
tg_sketch_funnel (const TgSketch *self)
{
  const gboolean is_share = self->kind == TG_SKETCH_SHARES;
  const double scale = is_share ? 100 : 1;
  const Funnel funnel = fit_funnel (self);
  g_autofree char *title = tg_sketch_dup_title (self);
  TgXyChart *chart = tg_xy_chart_new (
      title, (const char *const[]){ tg_column_get_title (self->cohort->by), _ ("Subjects"),
                                    is_share ? _ ("Share") : _ ("Mean"), NULL });

  tg_xy_chart_set_scales (chart, TG_SCALE_COUNTS, _ ("Subjects"), TG_SCALE_NUMBERS,
                          is_share ? "%" : _ ("Standard deviations from the study's mean"));
  tg_xy_chart_add_key (chart, _ ("Usual range"), TG_INK_AMBER, TG_SHAPE_DASHES);
  tg_xy_chart_add_key (chart, _ ("Rarely beyond"), TG_INK_RED, TG_SHAPE_DASHES);
  tg_xy_chart_add_facet (chart, NULL);
  add_limit (chart, funnel, 0, TG_INK_GREY, scale);
  for (int side = self->column->worry == TG_WORRY_HIGH ? 1 : -1; side <= 1; side += 2)
    {
      add_limit (chart, funnel, 2 * side, TG_INK_AMBER, scale);
      add_limit (chart, funnel, 3 * side, TG_INK_RED, scale);
    }
  TG_FOR_EACH (const guint, peer, self->peers)
    add_dot (self, chart, *peer, scale);
  add_dot (self, chart, self->group, scale);
  return (TgChart *) chart;
}

/* Adds up the group's subjects one by one: their events, or with a @rate that share of what is
 * expected of them. */
static void
add_running_total (const TgSketch *self, TgXyChart *chart, guint group, double rate, TgGlyph glyph)
{
  glyph.kind = TG_GLYPH_LINE;
  tg_xy_chart_add (chart, glyph, TG_MARK_NONE);
  glyph.kind = TG_GLYPH_JOIN;
  TG_FOR_EACH (const TgSighting, subject, tg_sketch_get_seen (self, group))
    {
      glyph.x += subject->position;
      glyph.y += isnan (rate) ? subject->value : rate * subject->reference;
      tg_xy_chart_add (chart, glyph,
                       group == self->group && isnan (rate)
                           ? tg_sketch_add_mark (self, chart, subject)
                           : TG_MARK_NONE);
    }
}

TgChart *
tg_sketch_adverse_events (const TgSketch *self)
{
  const TgMoments rest =
      tg_moments_get_rest (self->column->shown, self->column->cells[self->group].shown);
  TgXyChart *chart = tg_sketch_new_chart (self);

  tg_xy_chart_set_scales (chart, TG_SCALE_COUNTS, _ ("Days on study, added up subject by subject"),
                          TG_SCALE_COUNTS, _ ("Adverse events"));
  tg_xy_chart_add_key (chart, tg_sketch_get_label (self, self->group), self->ink, TG_SHAPE_LINE);
  tg_xy_chart_add_key (chart, _ ("Expected"), TG_INK_TEXT, TG_SHAPE_DASHES);
  tg_xy_chart_add_key (chart, _ ("Peers"), TG_INK_GREY, TG_SHAPE_LINE);
  tg_xy_chart_add_facet (chart, NULL);
  for (guint i = 0; i < MIN (self->peers->len, MOST_PEER_LINES); i++)
    add_running_total (
        self, chart, g_array_index (self->peers, guint, i), NAN,
        (TgGlyph){ .ink = TG_INK_GREY, .size = 1, .is_faint = TRUE, .is_backdrop = TRUE });
  add_running_total (self, chart, self->group, rest.mean,
                     (TgGlyph){ .ink = TG_INK_TEXT, .size = 1.5, .shape = TG_SHAPE_DASHES });
  add_running_total (self, chart, self->group, NAN, (TgGlyph){ .ink = self->ink, .size = 3 });
  return (TgChart *) chart;
}
