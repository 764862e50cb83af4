/* The numerators and denominators of indicators in a selection. Every figure on every page comes
 * from here. */
#pragma once

#include "analysis/indicators/tg-selection.h"
#include "analysis/indicators/tg-split.h"
#include "analysis/statistics/tg-statistics.h"

/* Narrows a selection further; both ends count. */
typedef struct
{
  TgTime from, to;
} TgSpan;

#define TG_ALL_TIME ((TgSpan){ G_MININT64, TG_TIME_NONE })

typedef enum
{
  TG_COUNT_FIELDS,
  TG_COUNT_CHANGED,
  TG_COUNT_DELETED,
  TG_COUNT_VERIFIED,
  TG_COUNT_CRITICAL,
  TG_COUNT_CRITICAL_CHANGED,
  TG_COUNT_CHANGES, /* This and the rest count events. */
  TG_COUNT_QUERIES,
  TG_COUNT_TIMED,
  TG_COUNT_NIGHT,
  TG_N_COUNTS = 12 /* A whole number of vector registers. */
} TgFieldCount;

typedef struct
{
  guint32 of[TG_N_COUNTS];
} TgFieldCounts;

/* One for each group. A field counts in each group that has one of its selected value events. */
TgFieldCounts *tg_selection_count_fields (const TgSelection *self, TgSplit split, TgSpan span);

/* Of an indicator whose basis is fields. */
TgRatio tg_field_counts_get_ratio (const TgFieldCounts *self, TgIndicatorId id);

typedef struct
{
  TgRatio ratio;
  TgMoments subjects; /* For a mean: of each subject's own mean. */
} TgSum;

/* Why the indicator cannot be summed for this selection and split, translated; else NULL. */
const char *tg_selection_get_lack (const TgSelection *self, TgIndicatorId id, TgSplit split);

/* One for each group; all zeroes where something is lacking. @counts, which may be NULL, saves
 * counting the fields again. */
TgSum *tg_selection_sum (const TgSelection *self, TgIndicatorId id, TgSplit split, TgSpan span,
                         const TgFieldCounts *counts);

/* NAN with no denominator. */
double tg_ratio_get_value (TgRatio self);

typedef struct
{
  TgRow row;
  float amount; /* What it adds to a mean. */
} TgContribution;

/* The TgContribution behind the numerator; for the share verified, the values that are not. A
 * mean's come worst first, the others in time order. */
GArray *tg_selection_dup_evidence (const TgSelection *self, TgIndicatorId id, TgSpan span);

/* How many of @n_rows rows, which are in time order, lie at or before @time. NULL stands for all
 * rows of the trail. */
guint tg_rows_count_until (const TgEvents *events, const TgRow *rows, guint n_rows, TgTime time);
