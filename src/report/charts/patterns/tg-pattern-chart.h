/* What shows how one group stands in one column of a test: a plot beside its peers, and the records
 * that it counted. Both can take as long as the test did. */
#pragma once

#include "report/charts/patterns/tg-listed-chart.h"

/* @group must have been compared in @column. A pooled column is shown by its plainest item. */
TgChart *tg_pattern_chart_new (TgPatterns *patterns, const TgPatternColumn *column, guint group);

typedef struct _TgSketch TgSketch;

/* For the plot and the records together. It references @patterns. */
TgSketch *tg_sketch_new (TgPatterns *patterns, const TgPatternColumn *column, guint group);
void tg_sketch_free (TgSketch *self);

TgChart *tg_sketch_dup_chart (const TgSketch *self);

/* The group's TgSighting, subject by subject. */
GArray *tg_sketch_get_sightings (const TgSketch *self);

/* A row for each of @sightings, which are the sketch's or a mark's. */
TgTable *tg_sketch_dup_records (const TgSketch *self, const GArray *sightings);

/* What tells a column from the others of its test: "Temperature", "Visits on weekends". */
char *tg_pattern_column_dup_name (const TgPatternColumn *column);

/* The TgPatternColumn of a test in which @group was compared, the highest score first. */
GPtrArray *tg_patterns_list_columns (const TgPatterns *patterns, guint test, guint group);

/* A row for each of those, with its score and its sentence. */
TgTable *tg_pattern_columns_table_new (const TgPatterns *patterns, const GPtrArray *columns,
                                       guint group);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgSketch, tg_sketch_free)
