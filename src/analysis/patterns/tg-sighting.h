/* The single things that a test counted, for its plot and its list of records. They are not kept:
 * the test is run again, and notes them as it goes. */
#pragma once

#include "analysis/patterns/tg-patterns.h"

/* TgSketchKind says what its three numbers are. */
typedef struct
{
  guint32 unit;
  TgRow row; /* TG_ROW_NONE if a table gives it. */
  TgRecord record;
  const TgItemValues *item; /* NULL unless it is a value of the panel. */
  double value, reference, position;
  gboolean is_hit; /* It is a case of what the test looks for. */
} TgSighting;

GArray *tg_sightings_new (void);

/* The TgRow of those that are events. */
GArray *tg_sightings_dup_rows (const GArray *sightings);

/* An array for each group, in a column that is of no item; for twins, of the pair in @group. It
 * takes as long as the column's test. */
GPtrArray *tg_patterns_dup_sightings (const TgPatterns *self, const TgPatternColumn *column,
                                      guint group);

/* Of @group alone, unit by unit, in a column that is of an item or two. */
GArray *tg_patterns_dup_item_sightings (const TgPatterns *self, const TgPatternColumn *column,
                                        guint group);
