/* The plots of single values: lines, the grid, the scatter and twins. */
#include "report/charts/patterns/tg-sketch.h"

#include <math.h>

#define MOST_LINES 24
#define MOST_VISITS 40
#define MOST_GRID_ROWS 16
#define MOST_GRID_COLUMNS 9
#define MOST_DOTS 500
#define MOST_TWIN_ITEMS 6

static int
compare_positions (gconstpointer a, gconstpointer b)
{
  return tg_compare_doubles (&((const TgSighting *) a)->position,
                             &((const TgSighting *) b)->position);
}

/* Names the facet's x by the first @most visits of @units, and returns a sighting of each. */
static GArray *
name_visits (const TgSketch *self, TgFacet *facet, const GArray *units, guint most)
{
  g_autoptr (GArray) all = tg_sightings_new ();
  GArray *visits = tg_sightings_new ();

  TG_FOR_EACH (const TgUnitSpan, unit, units)
    g_array_append_vals (all, unit->begin, (guint) (unit->end - unit->begin));
  g_array_sort (all, compare_positions);
  TG_FOR_EACH (const TgSighting, sighting, all)
    if (visits->len < most && (visits->len == 0 || sighting->position > sighting[-1].position))
      {
        const char *name = tg_sketch_get_visit (self, sighting);

        g_array_append_vals (visits, sighting, 1);
        g_ptr_array_add (facet->x_names,
                         name != NULL ? g_strdup (name) : g_strdup_printf ("%u", visits->len));
      }
  return visits;
}

static GArray *
pick_units (const TgSketch *self, TgFacet *facet, guint group, guint most)
{
  GArray *units = tg_sketch_list_units (self, group, self->column->fewest_visits);

  tg_facet_note_part (facet, MIN (most, units->len), units->len);
  return g_array_set_size (units, MIN (most, units->len));
}

static void
add_line (const TgSketch *self, TgXyChart *chart, GArray *visits, TgUnitSpan unit, TgGlyph look)
{
  guint x;

  look.kind = TG_GLYPH_LINE;
  for (const TgSighting *at = unit.begin; at < unit.end; at++)
    if (g_array_binary_search (visits, at, compare_positions, &x))
      {
        look.x = x;
        look.y = at->value;
        tg_xy_chart_add (chart, look, tg_sketch_add_mark (self, chart, at));
        look.kind = TG_GLYPH_JOIN;
      }
}

static void
fill_lines (const TgSketch *self, TgXyChart *chart, TgFacet *facet, guint group)
{
  g_autoptr (GArray) units = pick_units (self, facet, group, MOST_LINES);
  g_autoptr (GArray) visits = name_visits (self, facet, units, MOST_VISITS);

  TG_FOR_EACH (const TgUnitSpan, unit, units)
    add_line (self, chart, visits, *unit,
              (TgGlyph){ .ink = group == self->group ? self->ink : TG_INK_DIM,
                         .size = 1.2,
                         .is_faint = TRUE });
}

TgChart *
tg_sketch_lines (const TgSketch *self)
{
  g_autofree char *quantity = tg_item_values_dup_title (self->column->item);
  TgXyChart *chart = tg_sketch_new_chart (self);

  tg_xy_chart_set_scales (chart, TG_SCALE_NAMES, NULL, TG_SCALE_NUMBERS, quantity);
  tg_sketch_add_pair (self, chart, fill_lines);
  return (TgChart *) chart;
}

static void
fill_grid (const TgSketch *self, TgXyChart *chart, TgFacet *facet, guint group)
{
  g_autoptr (GArray) units = pick_units (self, facet, group, MOST_GRID_ROWS);
  g_autoptr (GArray) visits = name_visits (self, facet, units, MOST_GRID_COLUMNS);
  guint x;

  TG_FOR_EACH (const TgUnitSpan, unit, units)
    {
      for (const TgSighting *at = unit->begin; at < unit->end; at++)
        if (g_array_binary_search (visits, at, compare_positions, &x))
          {
            g_autofree char *text = tg_item_values_format (at->item, at->value);

            tg_xy_chart_add (chart,
                             (TgGlyph){ TG_GLYPH_CELL, x, facet->y_names->len,
                                        .ink = at->is_hit ? self->ink : TG_INK_GREY,
                                        .is_faint = !at->is_hit, .text = text },
                             tg_sketch_add_mark (self, chart, at));
          }
      g_ptr_array_add (facet->y_names,
                       g_strdup (tg_cohort_get_unit (self->cohort, unit->begin->unit)->label));
    }
}

TgChart *
tg_sketch_grid (const TgSketch *self)
{
  g_autofree char *quantity = tg_item_values_dup_title (self->column->item);
  TgXyChart *chart = tg_sketch_new_chart (self);

  tg_xy_chart_set_scales (chart, TG_SCALE_NAMES, NULL, TG_SCALE_NAMES, quantity);
  tg_xy_chart_add_key (chart, _ ("Same as at the visit before"), self->ink, TG_SHAPE_SQUARE);
  tg_sketch_add_pair (self, chart, fill_grid);
  return (TgChart *) chart;
}

/* The sightings of a unit are those of one item, then those of the next. */
static TgUnitSpan
find_item (TgUnitSpan unit, const TgItemValues *item)
{
  TgUnitSpan span = { unit.begin, NULL };

  while (span.begin < unit.end && span.begin->item != item)
    span.begin++;
  for (span.end = span.begin; span.end < unit.end && span.end->item == item;)
    span.end++;
  return span;
}

static void
fill_scatter (const TgSketch *self, TgXyChart *chart, TgFacet *facet, guint group)
{
  g_autoptr (GArray) units = tg_sketch_list_units (self, group, 2);
  guint n_pairs = 0;

  TG_FOR_EACH (const TgUnitSpan, unit, units)
    {
      TgUnitSpan xs = find_item (*unit, self->column->item);
      TgUnitSpan ys = find_item (*unit, self->column->second_item);

      for (; xs.begin < xs.end; xs.begin++)
        {
          while (ys.begin < ys.end && ys.begin->position < xs.begin->position)
            ys.begin++;
          if (ys.begin == ys.end || ys.begin->position > xs.begin->position
              || n_pairs++ >= MOST_DOTS)
            continue;

          const guint mark = tg_sketch_add_mark (self, chart, ys.begin);
          tg_listed_chart_attach (&chart->listed, mark, xs.begin);
          tg_xy_chart_add (chart,
                           (TgGlyph){ TG_GLYPH_DOT, xs.begin->value, ys.begin->value,
                                      .ink = group == self->group ? self->ink : TG_INK_DIM,
                                      .size = 5, .is_faint = TRUE },
                           mark);
        }
    }
  tg_facet_note_part (facet, MIN (n_pairs, MOST_DOTS), n_pairs);
}

TgChart *
tg_sketch_scatter (const TgSketch *self)
{
  g_autofree char *x = tg_item_values_dup_title (self->column->item);
  g_autofree char *y = tg_item_values_dup_title (self->column->second_item);
  TgXyChart *chart = tg_sketch_new_chart (self);

  tg_xy_chart_set_scales (chart, TG_SCALE_NUMBERS, x, TG_SCALE_NUMBERS, y);
  tg_sketch_add_pair (self, chart, fill_scatter);
  return (TgChart *) chart;
}

/* The group's other subjects, which show how little two subjects agree as a rule. */
static void
add_bystanders (const TgSketch *self, TgXyChart *chart, const TgItemValues *item, GArray *visits)
{
  const guint32 *pair = self->column->cells[self->group].pair;
  const GArray *units = tg_cohort_get_group (self->cohort, self->group)->units;

  for (guint i = 0; i < MIN (units->len, MOST_LINES / 2); i++)
    {
      const guint32 unit = g_array_index (units, guint32, i);
      TgGlyph glyph = { TG_GLYPH_LINE, .ink = TG_INK_GREY, .size = 1, .is_faint = TRUE };
      guint x;

      for (TgReadings own = tg_item_values_find (item, unit);
           own.begin < own.end && unit != pair[0] && unit != pair[1]; own.begin++)
        if (g_array_binary_search (visits, &(TgSighting){ .position = own.begin->visit },
                                   compare_positions, &x))
          {
            glyph.x = x;
            glyph.y = own.begin->value;
            tg_xy_chart_add (chart, glyph, TG_MARK_NONE);
            glyph.kind = TG_GLYPH_JOIN;
          }
    }
}

TgChart *
tg_sketch_twins (const TgSketch *self)
{
  const TgPanel *panel = tg_patterns_get_panel (self->patterns);
  const TgGlyph looks[] = { { .ink = self->ink, .size = 3 },
                            { .ink = TG_INK_TEXT, .size = 1.5, .shape = TG_SHAPE_DASHES } };
  g_autoptr (GArray) pair = tg_sketch_list_units (self, self->group, 1);
  const TgUnitSpan *twins = (gconstpointer) pair->data;
  TgXyChart *chart = tg_sketch_new_chart (self);

  chart->has_own_scales = TRUE;
  tg_xy_chart_set_scales (chart, TG_SCALE_NAMES, NULL, TG_SCALE_NUMBERS, NULL);
  for (guint k = 0; k < 2; k++)
    tg_xy_chart_add_key (chart, tg_cohort_get_unit (self->cohort, twins[k].begin->unit)->label,
                         looks[k].ink, k == 0 ? TG_SHAPE_LINE : TG_SHAPE_DASHES);
  tg_xy_chart_add_key (chart, _ ("Other subjects"), TG_INK_GREY, TG_SHAPE_LINE);
  for (guint i = 0; i < panel->items->len && chart->facets->len < MOST_TWIN_ITEMS; i++)
    {
      const TgItemValues *item = tg_panel_get_item (panel, i);
      const TgUnitSpan spans[] = { find_item (twins[0], item), find_item (twins[1], item) };
      g_autoptr (GArray) units = g_array_new (FALSE, FALSE, sizeof (TgUnitSpan));
      g_autoptr (GArray) visits = NULL;

      if (spans[0].end - spans[0].begin < 2 || spans[1].end - spans[1].begin < 2)
        continue;
      visits = name_visits (self, tg_xy_chart_add_facet (chart, tg_item_values_dup_title (item)),
                            g_array_append_vals (units, spans, 2), MOST_VISITS);
      add_bystanders (self, chart, item, visits);
      for (guint k = 0; k < 2; k++)
        add_line (self, chart, visits, spans[k], looks[k]);
    }
  return (TgChart *) chart;
}
