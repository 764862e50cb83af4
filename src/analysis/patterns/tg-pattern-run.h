/* What a test works with. It opens a column, gives each subject its one number, and closes the
 * column, which compares the groups. */
#pragma once

#include "analysis/patterns/tg-sighting.h"
#include "core/tg-i18n.h"

struct _TgPatternRun
{
  const TgPatternTest *test;
  const TgCohort *cohort;
  const TgPanel *panel;
  GArray *columns;        /* TgPatternColumn, those that compared anyone. */
  TgPatternColumn column; /* The open one. */
  float *numbers;         /* By unit, in the open column; NAN for none. */
  TgRatio *pool;          /* By unit: its standardised numbers since the last pooling. */
  guint n_pooled;
  GPtrArray *sightings; /* By group. NULL unless those of one column are wanted. */
  guint observed;       /* That column's index. */
};

extern const TgPatternTest tg_mean_test, tg_spread_between_test, tg_spread_within_test,
    tg_rounding_test, tg_repeats_test, tg_correlation_test, tg_twins_test, tg_adverse_events_test,
    tg_entry_speed_test, tg_reasons_test, tg_one_way_test, tg_diaries_test, tg_review_speed_test,
    tg_schedule_test;

/* Returns the TgPatternColumn that @test gives. */
GArray *tg_pattern_run (const TgPatternTest *test, const TgPanel *panel);
void tg_pattern_columns_free (GArray *columns, guint n_groups);

/* The same, and it adds to @sightings those of the column with the index @observed. */
GArray *tg_pattern_run_observed (const TgPatternTest *test, const TgPanel *panel, guint observed,
                                 GPtrArray *sightings);

static inline gboolean
tg_pattern_is_observed (const TgPatternRun *run)
{
  return run->sightings != NULL && run->columns->len == run->observed;
}

static inline void
tg_pattern_observe (const TgPatternRun *run, const TgSighting *sighting)
{
  g_array_append_vals (
      run->sightings->pdata[tg_cohort_get_unit (run->cohort, sighting->unit)->group], sighting, 1);
}

/* Notes one thing that the open column counts. The rest are the members of a TgSighting. */
#define TG_PATTERN_OBSERVE(run, ...)                                                               \
  G_STMT_START                                                                                     \
  {                                                                                                \
    if (tg_pattern_is_observed (run))                                                              \
      tg_pattern_observe (run, &(TgSighting){ __VA_ARGS__ });                                      \
  }                                                                                                \
  G_STMT_END

/* It borrows the texts of @column, which must last as long as the panel. */
void tg_pattern_open_column (TgPatternRun *run, TgPatternColumn column);

static inline TgPatternCell *
tg_pattern_get_cell (const TgPatternRun *run, guint32 unit)
{
  return &run->column.cells[tg_cohort_get_unit (run->cohort, unit)->group];
}

/* Counts one more, and keeps @row, or else @record. */
void tg_pattern_evidence_add (TgPatternEvidence *self, TgRow row, TgRecord record);

/* The same for each of the unit's values of @item that shows what @column measures. */
void tg_pattern_evidence_add_values (TgPatternEvidence *self, const TgPanel *panel,
                                     const TgPatternColumn *column, const TgItemValues *item,
                                     guint32 unit);

/* Notes an event of @unit that shows what the open column measures. */
static inline void
tg_pattern_cite (const TgPatternRun *run, guint32 unit, TgRow row)
{
  tg_pattern_evidence_add (&tg_pattern_get_cell (run, unit)->evidence, row, (TgRecord){ 0 });
}

/* As in TgPeerShape, or a very large group would stand out whenever its peers happened to agree. */
#define TG_PATTERN_LEAST_ERRORS 0.5

/* Where most groups have none of something, a few cases at one are still no habit. */
#define TG_LEAST_SHARE_SPREAD 0.05

/* Gives each unit the ratio that it has in @ratios, if its denominator is @least_each and its
 * group's is @least_in_all or more. The same ratios are the quantity shown. */
void tg_pattern_take_ratios (TgPatternRun *run, const TgRatio *ratios, guint least_each,
                             guint least_in_all);

/* The unit that an event of a subject counts for, or TG_INDEX_NONE. */
guint32 tg_pattern_find_unit (const TgPatternRun *run, TgRow row);

/* Compares each group with the others of its class. FALSE if none could be compared. */
gboolean tg_pattern_close_column (TgPatternRun *run);

/* For a test that fills in the cells' comparisons itself, or that finds nothing to compare. */
gboolean tg_pattern_keep_column (TgPatternRun *run);

/* Adds the numbers of the column just closed to the pool. */
void tg_pattern_pool_column (TgPatternRun *run);

/* Makes a column of the pool, if several went into it, and empties it. */
void tg_pattern_close_pool (TgPatternRun *run);

/* The quantity shown, over all groups but one. */
TgMoments tg_pattern_column_get_rest (const TgPatternColumn *column, guint group);

/* The last three arguments of a sentence on a share: the group's count, what that is out of, and
 * the percentage elsewhere. */
#define TG_SHARE_FIGURES(column, group)                                                            \
  TG_COUNT (llrint ((column)->cells[group].shown.mean *(column)->cells[group].shown.count)),       \
      TG_COUNT ((guint64) (column)->cells[group].shown.count),                                     \
      100 * tg_pattern_column_get_rest (column, group).mean

/* How many decimals give @number three significant digits or more. */
int tg_pattern_count_decimals (double number);
