#include "analysis/patterns/tg-pattern-run.h"

#include <math.h>

/* More comes of a few wild subjects, whom the comparison allows for in another way. */
#define MOST_SKEWNESS 3

void
tg_pattern_evidence_clear (TgPatternEvidence *self)
{
  g_clear_pointer (&self->rows, g_array_unref);
  g_clear_pointer (&self->records, g_array_unref);
}

void
tg_pattern_evidence_add (TgPatternEvidence *self, TgRow row, TgRecord record)
{
  self->extent++;
  if (row != TG_ROW_NONE)
    {
      if (self->rows == NULL)
        self->rows = g_array_new (FALSE, FALSE, sizeof (TgRow));
      g_array_append_val (self->rows, row);
    }
  else if (record.dataset != NULL)
    {
      if (self->records == NULL)
        self->records = g_array_new (FALSE, FALSE, sizeof (TgRecord));
      g_array_append_val (self->records, record);
    }
}

void
tg_pattern_evidence_add_values (TgPatternEvidence *self, const TgPanel *panel,
                                const TgPatternColumn *column, const TgItemValues *item,
                                guint32 unit)
{
  const TgReadings own = tg_item_values_find (item, unit);

  for (const TgReading *reading = own.begin; reading < own.end; reading++)
    if (column->shows == NULL || column->shows (item, own, reading))
      tg_pattern_evidence_add (self, item->is_in_dataset ? TG_ROW_NONE : reading->origin,
                               item->is_in_dataset
                                   ? g_array_index (panel->records, TgRecord, reading->origin)
                                   : (TgRecord){ 0 });
}

void
tg_pattern_columns_free (GArray *columns, guint n_groups)
{
  TG_FOR_EACH (TgPatternColumn, column, columns)
    {
      for (guint group = 0; group < n_groups; group++)
        tg_pattern_evidence_clear (&column->cells[group].evidence);
      g_free (column->cells);
    }
  g_array_unref (columns);
}

GArray *
tg_pattern_run (const TgPatternTest *test, const TgPanel *panel)
{
  return tg_pattern_run_observed (test, panel, 0, NULL);
}

GArray *
tg_pattern_run_observed (const TgPatternTest *test, const TgPanel *panel, guint observed,
                         GPtrArray *sightings)
{
  const guint n_units = panel->cohort->units->len;
  g_autofree float *numbers = g_new (float, n_units + 1);
  g_autofree TgRatio *pool = g_new0 (TgRatio, n_units + 1);
  TgPatternRun run = { .test = test,
                       .cohort = panel->cohort,
                       .panel = panel,
                       .columns = g_array_new (FALSE, FALSE, sizeof (TgPatternColumn)),
                       .numbers = numbers,
                       .pool = pool,
                       .sightings = sightings,
                       .observed = observed };

  if (panel->cohort->groups->len >= TG_FEWEST_GROUPS
      && !tg_pattern_test_is_off (test, panel->cohort->study->plan))
    test->run (&run);
  return run.columns;
}

void
tg_pattern_open_column (TgPatternRun *run, TgPatternColumn column)
{
  run->column = column;
  run->column.test = run->test;
  run->column.shown = (TgMoments){ 0 };
  run->column.cells = g_new (TgPatternCell, run->cohort->groups->len);
  for (guint group = 0; group < run->cohort->groups->len; group++)
    run->column.cells[group] =
        (TgPatternCell){ .comparison = TG_NOT_COMPARED, .example = TG_ROW_NONE };
  for (guint32 unit = 0; unit < run->cohort->units->len; unit++)
    run->numbers[unit] = NAN;
}

/* So that a plot counts what the sentence does. */
static void
forget_small_units (GArray *sightings, const TgRatio *ratios, guint least_each)
{
  guint n_kept = 0;

  TG_FOR_EACH (const TgSighting, sighting, sightings)
    if (ratios[sighting->unit].n >= least_each)
      g_array_index (sightings, TgSighting, n_kept++) = *sighting;
  g_array_set_size (sightings, n_kept);
}

void
tg_pattern_take_ratios (TgPatternRun *run, const TgRatio *ratios, guint least_each,
                        guint least_in_all)
{
  for (guint group = 0; tg_pattern_is_observed (run) && group < run->sightings->len; group++)
    forget_small_units (run->sightings->pdata[group], ratios, least_each);
  for (guint32 unit = 0; unit < run->cohort->units->len; unit++)
    if (ratios[unit].n >= least_each)
      tg_moments_merge (&tg_pattern_get_cell (run, unit)->shown,
                        (TgMoments){ ratios[unit].n, ratios[unit].y / ratios[unit].n, 0 });
  for (guint32 unit = 0; unit < run->cohort->units->len; unit++)
    if (ratios[unit].n >= least_each
        && tg_pattern_get_cell (run, unit)->shown.count >= least_in_all)
      run->numbers[unit] = (float) (ratios[unit].y / ratios[unit].n);
}

guint32
tg_pattern_find_unit (const TgPatternRun *run, TgRow row)
{
  return tg_cohort_find_unit (run->cohort, tg_study_get_row_subject (run->cohort->study, row), row);
}

/* Of the subjects about their groups' means, among the groups that are compared. */
static double
get_skewness (const TgPatternRun *run)
{
  double squares = 0, cubes = 0, count = 0;

  for (guint32 unit = 0; unit < run->cohort->units->len; unit++)
    {
      const TgMoments *group = &tg_pattern_get_cell (run, unit)->subjects;
      const double d = run->numbers[unit] - group->mean;

      if (isnan (d) || group->count < TG_FEWEST_SUBJECTS)
        continue;
      squares += d * d;
      cubes += d * d * d;
      count++;
    }
  return squares > 0
             ? CLAMP (cubes / count / pow (squares / count, 1.5), -MOST_SKEWNESS, MOST_SKEWNESS)
             : 0;
}

static void
compare_class (TgPatternRun *run, TgRoleClass class, TgPeerShape shape)
{
  const guint n_groups = run->cohort->groups->len;
  g_autofree TgMoments *groups = g_new0 (TgMoments, n_groups);
  g_autofree TgPeerComparison *comparisons = g_new (TgPeerComparison, n_groups);

  for (guint group = 0; group < n_groups; group++)
    if (tg_cohort_get_group (run->cohort, group)->class == class)
      groups[group] = run->column.cells[group].subjects;
  tg_peers_compare_shaped (groups, n_groups, run->column.worry, shape, comparisons);
  for (guint group = 0; group < n_groups; group++)
    if (groups[group].count > 0)
      run->column.cells[group].comparison = comparisons[group];
}

gboolean
tg_pattern_close_column (TgPatternRun *run)
{
  TgPeerShape shape = { .least_spread = run->column.least_spread,
                        .least_errors = TG_PATTERN_LEAST_ERRORS };
  guint classes = 0;

  for (guint32 unit = 0; unit < run->cohort->units->len; unit++)
    if (!isnan (run->numbers[unit]))
      tg_moments_add (&tg_pattern_get_cell (run, unit)->subjects, run->numbers[unit]);
  shape.skewness = get_skewness (run);
  TG_FOR_EACH (const TgCohortGroup, group, run->cohort->groups)
    classes |= 1U << group->class;
  for (TgRoleClass class = 0; classes >> class != 0; class ++)
    if (classes >> class & 1)
      compare_class (run, class, shape);
  return tg_pattern_keep_column (run);
}

gboolean
tg_pattern_keep_column (TgPatternRun *run)
{
  gboolean has_compared = FALSE;

  for (guint group = 0; group < run->cohort->groups->len; group++)
    {
      TgPatternCell *cell = &run->column.cells[group];

      tg_moments_merge (&run->column.shown, cell->shown);
      has_compared |= !isnan (cell->comparison.log_p);
      if (!(cell->comparison.log_p <= log (TG_FAINTEST_P)))
        tg_pattern_evidence_clear (&cell->evidence);
    }
  for (guint group = 0;
       !has_compared && tg_pattern_is_observed (run) && group < run->sightings->len; group++)
    g_array_set_size (run->sightings->pdata[group], 0);
  if (has_compared)
    g_array_append_val (run->columns, run->column);
  else
    g_clear_pointer (&run->column.cells, g_free);
  return has_compared;
}

void
tg_pattern_pool_column (TgPatternRun *run)
{
  TgMoments all = { 0 };
  double sd;

  for (guint group = 0; group < run->cohort->groups->len; group++)
    tg_moments_merge (&all, run->column.cells[group].subjects);
  sd = tg_moments_get_sd (all);
  for (guint32 unit = 0; unit < run->cohort->units->len; unit++)
    if (!isnan (run->numbers[unit]))
      {
        run->pool[unit].y += (run->numbers[unit] - all.mean) / sd;
        run->pool[unit].n++;
      }
  run->n_pooled++;
}

void
tg_pattern_close_pool (TgPatternRun *run)
{
  if (run->n_pooled > 1)
    {
      const TgPatternColumn *last =
          &g_array_index (run->columns, TgPatternColumn, run->columns->len - 1);

      tg_pattern_open_column (run, (TgPatternColumn){ .aspect = last->aspect,
                                                      .form = last->form,
                                                      .label = last->item->form_label,
                                                      .is_pooled = TRUE,
                                                      .worry = last->worry });
      for (guint32 unit = 0; unit < run->cohort->units->len; unit++)
        if (run->pool[unit].n > 0)
          run->numbers[unit] = (float) (run->pool[unit].y / run->pool[unit].n);
      tg_pattern_close_column (run);
    }
  if (run->n_pooled > 0)
    memset (run->pool, 0, run->cohort->units->len * sizeof *run->pool);
  run->n_pooled = 0;
}

TgMoments
tg_pattern_column_get_rest (const TgPatternColumn *column, guint group)
{
  return tg_moments_get_rest (column->shown, column->cells[group].shown);
}

int
tg_pattern_count_decimals (double number)
{
  return number != 0 ? (int) CLAMP (2 - floor (log10 (fabs (number))), 0, 6) : 0;
}
