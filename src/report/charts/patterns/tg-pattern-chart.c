/* Sorts a column's sightings by group, chooses the peers to show, and hands over to its plot. */
#include "report/charts/patterns/tg-sketch.h"

#include "report/charts/tg-score-words.h"

#include <math.h>

static const struct
{
  TgChart *(*make) (const TgSketch *self);
  const char *title;
  const char *counted;
} kinds[TG_N_SKETCH_KINDS] = {
  [TG_SKETCH_SHARES] = { tg_sketch_funnel, N_ ("Share against size"), N_ ("Events") },
  [TG_SKETCH_MEANS] = { tg_sketch_funnel, N_ ("Mean against size"), N_ ("Values") },
  [TG_SKETCH_STRIPS] = { tg_sketch_strips, N_ ("How often each value was recorded"),
                         N_ ("Values") },
  [TG_SKETCH_LINES] = { tg_sketch_lines, N_ ("A line for each subject"), N_ ("Values") },
  [TG_SKETCH_DIGITS] = { tg_sketch_digits, N_ ("Last digits"), N_ ("Values") },
  [TG_SKETCH_GRID] = { tg_sketch_grid, N_ ("Subjects by visit"), N_ ("Values") },
  [TG_SKETCH_SCATTER] = { tg_sketch_scatter, N_ ("One item against the other"), N_ ("Values") },
  [TG_SKETCH_TWINS] = { tg_sketch_twins, N_ ("The two most alike subjects"), N_ ("Values") },
  [TG_SKETCH_ADVERSE_EVENTS] = { tg_sketch_adverse_events,
                                 N_ ("Adverse events against time on study"), N_ ("Subjects") },
  [TG_SKETCH_TYPING] = { tg_sketch_paces, N_ ("Time taken to enter a field"), N_ ("Saves") },
  [TG_SKETCH_READING] = { tg_sketch_paces, N_ ("Time taken to sign or verify"), N_ ("Actions") },
  [TG_SKETCH_SAVES] = { tg_sketch_saves, N_ ("When each visit was first entered"), N_ ("Visits") },
  [TG_SKETCH_REASONS] = { tg_sketch_reasons, N_ ("Commonest reasons"), N_ ("Changes") },
  [TG_SKETCH_ARROWS] = { tg_sketch_arrows, N_ ("Each change, from first value to latest"),
                         N_ ("Changes") },
  [TG_SKETCH_CROSSINGS] = { tg_sketch_arrows, N_ ("Changes across a limit of eligibility"),
                            N_ ("Changes") },
  [TG_SKETCH_DIARIES] = { tg_sketch_diaries, N_ ("When diary entries began"), N_ ("Entries") },
  [TG_SKETCH_DAYS] = { tg_sketch_days, N_ ("Visits on the planned day"), N_ ("Visits") },
  [TG_SKETCH_WEEKDAYS] = { tg_sketch_weekdays, N_ ("Visits by weekday"), N_ ("Visits") },
};

static int
compare_units (gconstpointer a, gconstpointer b)
{
  const guint32 first = ((const TgSighting *) a)->unit;
  const guint32 second = ((const TgSighting *) b)->unit;

  return (first > second) - (first < second);
}

GArray *
tg_sketch_dup_unordered (const TgSketch *self, guint group)
{
  if (self->observed != NULL)
    return g_array_ref (self->observed->pdata[group]);
  return self->seen->pdata[group] != NULL
             ? g_array_ref (self->seen->pdata[group])
             : tg_patterns_dup_item_sightings (self->patterns, self->column, group);
}

/* Most plots show only a few groups, and a column may have millions of sightings. */
GArray *
tg_sketch_get_seen (const TgSketch *self, guint group)
{
  if (g_once_init_enter (&self->seen->pdata[group]))
    {
      GArray *seen = tg_sketch_dup_unordered (self, group);

      if (self->observed != NULL)
        g_array_sort (seen, compare_units);
      g_once_init_leave (&self->seen->pdata[group], seen);
    }
  return self->seen->pdata[group];
}

/* How far a peer is from the middle of all, and from the group's size. */
static double
measure_oddness (const TgSketch *self, guint peer)
{
  const TgPatternCell *cells = self->column->cells;

  return fmax (0, fabs (cells[peer].comparison.t)) / 2
         + fabs (log (cells[peer].subjects.count / cells[self->group].subjects.count));
}

static int
compare_peers (gconstpointer a, gconstpointer b, gpointer self)
{
  const double first = measure_oddness (self, *(const guint *) a);
  const double second = measure_oddness (self, *(const guint *) b);

  return tg_compare_doubles (&first, &second);
}

static GArray *
list_peers (TgSketch *self)
{
  GArray *peers = g_array_new (FALSE, FALSE, sizeof (guint));

  for (guint group = 0; group < self->cohort->groups->len; group++)
    if (group != self->group && !isnan (self->column->cells[group].comparison.log_p)
        && tg_cohort_get_group (self->cohort, group)->class
               == tg_cohort_get_group (self->cohort, self->group)->class)
      g_array_append_val (peers, group);
  g_array_sort_with_data (peers, compare_peers, self);
  return peers;
}

static TgInk
choose_ink (const TgPatterns *patterns, const TgPatternColumn *column, guint group)
{
  const TgSignal *signal =
      tg_patterns_get_test_signal (patterns, tg_pattern_test_get_index (column->test), group);
  const gboolean has_part =
      !column->is_aside && column->cells[group].comparison.log_p <= log (TG_FAINTEST_P);

  return signal->flag > TG_FLAG_GREEN && has_part ? tg_flag_get_ink (signal->flag) : TG_INK_BLUE;
}

TgSketch *
tg_sketch_new (TgPatterns *patterns, const TgPatternColumn *column, guint group)
{
  const TgPatternColumn *example = tg_patterns_find_example (patterns, column, group);
  TgSketch *self = g_new (TgSketch, 1);

  *self = (TgSketch){ .patterns = tg_patterns_ref (patterns),
                      .cohort = tg_patterns_get_cohort (patterns),
                      .column = example,
                      .kind = example->is_pooled ? TG_SKETCH_MEANS
                                                 : example->test->sketches[example->aspect],
                      .group = group,
                      .ink = choose_ink (patterns, column, group) };
  self->seen = g_ptr_array_new ();
  g_ptr_array_set_size (self->seen, (int) self->cohort->groups->len);
  if (example->item == NULL)
    self->observed = tg_patterns_dup_sightings (patterns, example, group);
  tg_sketch_get_seen (self, group);
  self->peers = list_peers (self);
  return self;
}

void
tg_sketch_free (TgSketch *self)
{
  for (guint group = 0; group < self->seen->len; group++)
    if (self->seen->pdata[group] != NULL)
      g_array_unref (self->seen->pdata[group]);
  g_ptr_array_unref (self->seen);
  g_clear_pointer (&self->observed, g_ptr_array_unref);
  g_array_unref (self->peers);
  tg_patterns_unref (self->patterns);
  g_free (self);
}

TgChart *
tg_sketch_dup_chart (const TgSketch *self)
{
  return kinds[self->kind].make (self);
}

TgChart *
tg_pattern_chart_new (TgPatterns *patterns, const TgPatternColumn *column, guint group)
{
  g_autoptr (TgSketch) sketch = tg_sketch_new (patterns, column, group);

  return tg_sketch_dup_chart (sketch);
}

GArray *
tg_sketch_get_sightings (const TgSketch *self)
{
  return tg_sketch_get_seen (self, self->group);
}

char *
tg_pattern_column_dup_name (const TgPatternColumn *column)
{
  if (column->is_pooled)
    return g_strdup_printf (_ ("%s, all items together"), column->label);
  if (column->second_item != NULL)
    return g_strdup_printf (_ ("%s and %s"), column->item->label, column->second_item->label);
  if (column->is_aside)
    return g_strdup (_ ("Several forms in one action"));
  return g_strdup (column->label != NULL ? column->label
                                         : _ (kinds[column->test->sketches[column->aspect]].title));
}

char *
tg_sketch_dup_title (const TgSketch *self)
{
  if (self->column->label == NULL || self->kind == TG_SKETCH_SCATTER)
    return g_strdup (_ (kinds[self->kind].title));
  return g_strdup_printf ("%s · %s", self->column->label, _ (kinds[self->kind].title));
}

const char *
tg_sketch_get_counted (const TgSketch *self)
{
  return _ (kinds[self->kind].counted);
}

GArray *
tg_sketch_list_units (const TgSketch *self, guint group, guint fewest)
{
  const GArray *seen = tg_sketch_get_seen (self, group);
  const TgSighting *all = (gconstpointer) seen->data;
  GArray *units = g_array_new (FALSE, FALSE, sizeof (TgUnitSpan));

  for (guint first = 0, end = 0; first < seen->len; first = end)
    {
      while (end < seen->len && all[end].unit == all[first].unit)
        end++;
      if (end - first >= fewest)
        g_array_append_val (units, ((TgUnitSpan){ all + first, all + end }));
    }
  return units;
}

TgXyChart *
tg_sketch_new_chart (const TgSketch *self)
{
  g_autofree char *title = tg_sketch_dup_title (self);

  return tg_xy_chart_new (title, (const char *const[]){ tg_column_get_title (TG_COLUMN_SUBJECT),
                                                        tg_column_get_title (self->cohort->by),
                                                        tg_column_get_title (TG_COLUMN_VISIT),
                                                        _ ("Recorded"), NULL });
}

guint
tg_sketch_add_mark (const TgSketch *self, TgXyChart *chart, const TgSighting *sighting)
{
  const TgUnit *unit = tg_cohort_get_unit (self->cohort, sighting->unit);
  g_autofree char *value = tg_sketch_dup_value (self, sighting);
  const guint mark = tg_listed_chart_add (
      &chart->listed, unit->group,
      (const char *const[]){ unit->label, tg_sketch_get_label (self, unit->group),
                             tg_sketch_get_visit (self, sighting), value });

  tg_listed_chart_attach (&chart->listed, mark, sighting);
  return mark;
}

void
tg_sketch_add_pair (const TgSketch *self, TgXyChart *chart,
                    void (*fill) (const TgSketch *self, TgXyChart *chart, TgFacet *facet,
                                  guint group))
{
  fill (self, chart,
        tg_xy_chart_add_facet (chart, g_strdup (tg_sketch_get_label (self, self->group))),
        self->group);
  if (self->peers->len > 0)
    {
      const guint peer = g_array_index (self->peers, guint, 0);
      char *title = g_strdup_printf (_ ("A typical peer: %s"), tg_sketch_get_label (self, peer));

      fill (self, chart, tg_xy_chart_add_facet (chart, title), peer);
    }
}

void
tg_facet_note_part (TgFacet *facet, guint n_shown, guint n_all)
{
  g_autofree char *whole = g_steal_pointer (&facet->title);
  g_autofree char *all = tg_text_format_count (n_all);

  facet->title = n_shown < n_all ? g_strdup_printf (_ ("%s (%u of %s)"), whole, n_shown, all)
                                 : g_strdup (whole);
}
