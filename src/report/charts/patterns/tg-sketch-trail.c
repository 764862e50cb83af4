/* The plots of single events: saves, diary entries, changes and their reasons. */
#include "analysis/patterns/tg-eligibility.h"
#include "report/charts/patterns/tg-sketch.h"
#include "report/charts/tg-plot.h"
#include "store/tg-labels.h"

#include <math.h>

#define MOST_SAVES 1500
#define MOST_ARROWS 40
#define MOST_OWN_REASONS 5
#define MOST_PEERS_REASONS 8
#define DIARY_DAYS 4

static void
fill_saves (const TgSketch *self, TgXyChart *chart, TgFacet *facet, guint group)
{
  const GArray *seen = tg_sketch_get_seen (self, group);

  tg_facet_note_part (facet, MIN (seen->len, MOST_SAVES), seen->len);
  for (guint i = 0; i < MIN (seen->len, MOST_SAVES); i++)
    {
      const TgSighting *save = &g_array_index (seen, TgSighting, i);
      const double moment = tg_sketch_get_moment (self, save);

      tg_xy_chart_add (chart,
                       (TgGlyph){ TG_GLYPH_DOT, moment, 24 * (moment - floor (moment)),
                                  .ink = save->is_hit ? self->ink : TG_INK_DIM, .size = 5,
                                  .shape = TG_SHAPE_DIAMOND, .is_faint = !save->is_hit },
                       tg_sketch_add_mark (self, chart, save));
    }
}

TgChart *
tg_sketch_saves (const TgSketch *self)
{
  TgXyChart *chart = tg_sketch_new_chart (self);

  tg_xy_chart_set_scales (chart, TG_SCALE_DAYS, NULL, TG_SCALE_HOURS, _ ("Hour at the site"));
  tg_xy_chart_add_key (chart, _ ("With another visit of the subject"), self->ink, TG_SHAPE_DIAMOND);
  tg_xy_chart_add_key (chart, _ ("Alone"), TG_INK_GREY, TG_SHAPE_CIRCLE);
  tg_sketch_add_pair (self, chart, fill_saves);
  return (TgChart *) chart;
}

/* The first of the days in a row on which the group has most entries. */
static double
find_busiest_days (const TgSketch *self, guint group)
{
  g_autoptr (GArray) array = g_array_new (FALSE, FALSE, sizeof (double));
  const double *days;
  double busiest = 0;
  guint most = 0;

  TG_FOR_EACH (const TgSighting, entry, tg_sketch_get_seen (self, group))
    g_array_append_val (array, ((double){ floor (tg_sketch_get_moment (self, entry)) }));
  g_array_sort (array, tg_compare_doubles);
  days = (gconstpointer) array->data;
  for (guint first = 0, end = 0; first < array->len; first++)
    {
      while (end < array->len && days[end] < days[first] + DIARY_DAYS)
        end++;
      if (end - first > most)
        {
          most = end - first;
          busiest = days[first];
        }
    }
  return busiest;
}

static void
fill_diaries (const TgSketch *self, TgXyChart *chart, TgFacet *facet, guint group)
{
  g_autoptr (GArray) units = tg_sketch_list_units (self, group, 1);
  const double first = find_busiest_days (self, group);

  TG_FOR_EACH (const TgUnitSpan, unit, units)
    {
      const guint n_before = facet->glyphs->len;

      for (const TgSighting *entry = unit->begin; entry < unit->end; entry++)
        {
          const double moment = tg_sketch_get_moment (self, entry);

          if (moment >= first && moment < first + DIARY_DAYS)
            tg_xy_chart_add (chart,
                             (TgGlyph){ TG_GLYPH_TICK, moment, facet->y_names->len,
                                        .ink = entry->is_hit ? self->ink : TG_INK_DIM,
                                        .size = entry->is_hit ? 4 : 2 },
                             tg_sketch_add_mark (self, chart, entry));
        }
      if (facet->glyphs->len > n_before)
        g_ptr_array_add (facet->y_names,
                         g_strdup (tg_cohort_get_unit (self->cohort, unit->begin->unit)->label));
    }
}

TgChart *
tg_sketch_diaries (const TgSketch *self)
{
  TgXyChart *chart = tg_sketch_new_chart (self);

  chart->is_stacked = TRUE;
  tg_xy_chart_set_scales (chart, TG_SCALE_DAYS, NULL, TG_SCALE_NAMES, _ ("The four busiest days"));
  tg_xy_chart_add_key (chart, _ ("Within three minutes of another subject's"), self->ink,
                       TG_SHAPE_SQUARE);
  tg_sketch_add_pair (self, chart, fill_diaries);
  return (TgChart *) chart;
}

/* A change of the item in which the group has most hits; NULL if nothing was changed at all. */
static const TgSighting *
find_plainest_change (const TgSketch *self)
{
  g_autofree guint *weights = g_new0 (guint, self->cohort->study->items->len + 1);
  const TgSighting *plainest = NULL;

  TG_FOR_EACH (const TgSighting, change, tg_sketch_get_sightings (self))
    {
      weights[(guint) change->position] += change->is_hit ? MOST_ARROWS : 1;
      if (plainest == NULL
          || weights[(guint) change->position] > weights[(guint) plainest->position])
        plainest = change;
    }
  for (guint group = 0; plainest == NULL && group < self->seen->len; group++)
    if (tg_sketch_get_seen (self, group)->len > 0)
      plainest = &g_array_index (tg_sketch_get_seen (self, group), TgSighting, 0);
  return plainest;
}

static int
compare_references (gconstpointer a, gconstpointer b)
{
  return tg_compare_doubles (&((const TgSighting *) a)->reference,
                             &((const TgSighting *) b)->reference);
}

/* Too many are thinned out evenly, in the order of their first values. */
static void
add_arrows (const TgSketch *self, TgXyChart *chart, gboolean is_own, guint item,
            TgEligibility limits)
{
  TgFacet *facet = tg_xy_chart_add_facet (
      chart, g_strdup (is_own ? tg_sketch_get_label (self, self->group) : _ ("All others")));
  g_autoptr (GArray) changes = tg_sightings_new ();
  guint n_shown;

  for (guint group = 0; group < self->seen->len; group++)
    TG_FOR_EACH (const TgSighting, change, tg_sketch_get_seen (self, group))
      if ((group == self->group) == is_own && change->position == item)
        g_array_append_vals (changes, change, 1);
  g_array_sort (changes, compare_references);
  n_shown = MIN (changes->len, MOST_ARROWS);
  tg_facet_note_part (facet, n_shown, changes->len);
  for (guint end = 0; end < 2; end++)
    for (guint k = 0; k < 2 && isfinite (end == 0 ? limits.least : limits.most); k++)
      tg_xy_chart_add (chart,
                       (TgGlyph){ k == 0 ? TG_GLYPH_LINE : TG_GLYPH_JOIN, k * (n_shown + 1.0) - 0.5,
                                  end == 0 ? limits.least : limits.most, .ink = TG_INK_TEXT,
                                  .size = 1.2, .shape = TG_SHAPE_DASHES,
                                  .is_backdrop = self->kind == TG_SKETCH_ARROWS },
                       TG_MARK_NONE);
  for (guint i = 0; i < n_shown; i++)
    {
      const TgSighting *change =
          &g_array_index (changes, TgSighting, (gsize) i * changes->len / n_shown);
      const gboolean stands_out =
          self->kind == TG_SKETCH_CROSSINGS
              ? change->is_hit
              : (change->value > change->reference)
                    == (self->column->cells[self->group].subjects.mean
                        > self->column->cells[self->group].comparison.peers);

      g_ptr_array_add (facet->x_names, g_strdup (""));
      tg_xy_chart_add (chart,
                       (TgGlyph){ TG_GLYPH_ARROW, i, change->value, change->reference,
                                  .ink = stands_out ? self->ink : TG_INK_DIM },
                       tg_sketch_add_mark (self, chart, change));
    }
}

TgChart *
tg_sketch_arrows (const TgSketch *self)
{
  const TgStudy *study = self->cohort->study;
  const TgSighting *plainest = find_plainest_change (self);
  g_autofree TgEligibility *all_limits = tg_eligibility_new (study, NULL);
  TgEligibility limits = { -INFINITY, INFINITY };
  TgXyChart *chart;

  if (plainest == NULL)
    {
      g_autofree char *title = tg_sketch_dup_title (self);

      return &tg_plot_new (TG_PLOT_ROWS, title, "", "", _ ("No value with a limit was changed."))
                  ->chart;
    }
  if (all_limits != NULL)
    limits = all_limits[(guint) plainest->position];
  chart = tg_sketch_new_chart (self);
  tg_xy_chart_set_scales (chart, TG_SCALE_NAMES, _ ("Changes, in the order of their first values"),
                          TG_SCALE_NUMBERS,
                          tg_trail_get_row_label (study->trail, plainest->row, TG_COLUMN_ITEM));
  if (tg_eligibility_is_limited (limits))
    tg_xy_chart_add_key (chart, _ ("Limit of eligibility"), TG_INK_TEXT, TG_SHAPE_DASHES);
  add_arrows (self, chart, TRUE, (guint) plainest->position, limits);
  add_arrows (self, chart, FALSE, (guint) plainest->position, limits);
  return (TgChart *) chart;
}

static int
compare_lengths (gconstpointer a, gconstpointer b)
{
  const guint first = (*(const GArray *const *) a)->len;
  const guint second = (*(const GArray *const *) b)->len;

  return (first < second) - (first > second);
}

/* The group's changes, in an array for each wording, the commonest first. */
static GPtrArray *
sort_reasons (const TgSketch *self, guint group)
{
  g_autoptr (GHashTable) known = g_hash_table_new (g_double_hash, g_double_equal);
  GPtrArray *wordings = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);

  TG_FOR_EACH (TgSighting, change, tg_sketch_get_seen (self, group))
    {
      GArray *same = g_hash_table_lookup (known, &change->value);

      if (same == NULL)
        {
          g_ptr_array_add (wordings, same = tg_sightings_new ());
          g_hash_table_insert (known, &change->value, same);
        }
      g_array_append_vals (same, change, 1);
    }
  g_ptr_array_sort (wordings, compare_lengths);
  return wordings;
}

/* Of a peer, only the wording that the test counts. */
static void
add_reasons (const TgSketch *self, TgPlot *plot, guint group)
{
  const guint n_changes = tg_sketch_get_seen (self, group)->len;
  g_autoptr (GPtrArray) wordings = sort_reasons (self, group);

  for (guint i = 0; i < wordings->len; i++)
    {
      const GArray *changes = wordings->pdata[i];
      const TgSighting *first = &g_array_index (changes, TgSighting, 0);
      g_autofree char *reason = NULL, *label = NULL;
      TgCategory *category;

      if (!first->is_hit && (group != self->group || i >= MOST_OWN_REASONS))
        continue;
      reason = tg_sketch_dup_value (self, first);
      label = g_strdup_printf (_ ("%s: “%s”"), tg_sketch_get_label (self, group), reason);
      category = tg_plot_add_category (plot, label);
      category->values[0] = (double) changes->len / n_changes;
      category->ink = group != self->group ? TG_INK_GREY : first->is_hit ? self->ink : TG_INK_DIM;
      category->note = g_strdup_printf (_ ("Changes: %u of %u"), changes->len, n_changes);
      g_ptr_array_add (plot->data, tg_sightings_dup_rows (changes));
    }
}

static GArray *
dup_reason_rows (const TgPlot *plot, guint category)
{
  return g_array_ref (((GPtrArray *) plot->data)->pdata[category]);
}

TgChart *
tg_sketch_reasons (const TgSketch *self)
{
  g_autofree char *title = tg_sketch_dup_title (self);
  TgPlot *plot = tg_plot_new (TG_PLOT_ROWS, title, tg_column_get_title (TG_COLUMN_REASON),
                              _ ("Share of changes: its commonest reasons, then each peer's own"),
                              _ ("No change has a reason."));

  tg_plot_add_series (plot, _ ("Share"), TG_INK_GREY, TG_NUMBER_PERCENT)->full = 1;
  plot->dup_rows = dup_reason_rows;
  plot->data = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  plot->free_data = (GDestroyNotify) g_ptr_array_unref;
  add_reasons (self, plot, self->group);
  for (guint i = 0; i < MIN (self->peers->len, MOST_PEERS_REASONS); i++)
    add_reasons (self, plot, g_array_index (self->peers, guint, i));
  return &plot->chart;
}
