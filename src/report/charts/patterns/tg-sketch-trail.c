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
#define ENOUGH_DIARY_ROWS 18
#define MOST_DIARY_ROWS 64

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

static int
compare_lengths (gconstpointer a, gconstpointer b)
{
  const guint first = (*(const GArray *const *) a)->len;
  const guint second = (*(const GArray *const *) b)->len;

  return (first < second) - (first > second);
}

/* The group's sightings, in an array for each whole number that @classify gives, the longest first.
 */
static GPtrArray *
sort_into_heaps (const TgSketch *self, guint group,
                 double (*classify) (const TgSketch *self, const TgSighting *sighting))
{
  g_autoptr (GHashTable) known = g_hash_table_new (NULL, NULL);
  GPtrArray *heaps = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);

  TG_FOR_EACH (const TgSighting, sighting, tg_sketch_get_seen (self, group))
    {
      gpointer key = GINT_TO_POINTER ((int) floor (classify (self, sighting)));
      GArray *heap = g_hash_table_lookup (known, key);

      if (heap == NULL)
        {
          g_ptr_array_add (heaps, heap = tg_sightings_new ());
          g_hash_table_insert (known, key, heap);
        }
      g_array_append_vals (heap, sighting, 1);
    }
  g_ptr_array_sort (heaps, compare_lengths);
  return heaps;
}

/* A row for each entry of the busiest days, and a rule between the days. */
static void
fill_diaries (const TgSketch *self, TgXyChart *chart, TgFacet *facet, guint group)
{
  g_autoptr (GPtrArray) days = sort_into_heaps (self, group, tg_sketch_get_moment);
  GPtrArray *rows = facet->y_names;

  for (guint i = 0; i < days->len && (rows->len < ENOUGH_DIARY_ROWS || i < 3); i++)
    {
      for (guint k = 0; k < 2 && i > 0; k++)
        tg_xy_chart_add (chart,
                         (TgGlyph){ k == 0 ? TG_GLYPH_LINE : TG_GLYPH_JOIN, 24 * k, rows->len - 0.5,
                                    .ink = TG_INK_GREY, .size = 1, .is_faint = TRUE,
                                    .is_backdrop = TRUE },
                         TG_MARK_NONE);
      TG_FOR_EACH (const TgSighting, entry, (const GArray *) days->pdata[i])
        if (rows->len < MOST_DIARY_ROWS)
          {
            const double moment = tg_sketch_get_moment (self, entry);

            tg_xy_chart_add (chart,
                             (TgGlyph){ TG_GLYPH_TICK, 24 * (moment - floor (moment)), rows->len,
                                        .ink = entry->is_hit ? self->ink : TG_INK_DIM, .size = 4 },
                             tg_sketch_add_mark (self, chart, entry));
            g_ptr_array_add (rows,
                             g_strdup (tg_cohort_get_unit (self->cohort, entry->unit)->label));
          }
    }
  tg_facet_note_part (facet, rows->len, tg_sketch_get_seen (self, group)->len);
}

TgChart *
tg_sketch_diaries (const TgSketch *self)
{
  TgXyChart *chart = tg_sketch_new_chart (self);

  tg_xy_chart_set_scales (chart, TG_SCALE_HOURS, _ ("Hour at the site"), TG_SCALE_NAMES,
                          _ ("The busiest days, a band for each"));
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

static double
get_wording (const TgSketch *self, const TgSighting *change)
{
  return change->value;
}

/* Of a peer, only the wording that the test counts. */
static void
add_reasons (const TgSketch *self, TgPlot *plot, guint group)
{
  const guint n_changes = tg_sketch_get_seen (self, group)->len;
  g_autoptr (GPtrArray) wordings = sort_into_heaps (self, group, get_wording);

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
