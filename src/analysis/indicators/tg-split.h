/* The ways to part an indicator's sums into groups. A group is a number; 0 holds what has none. */
#pragma once

#include "analysis/indicators/tg-measures.h"
#include "store/tg-filter.h"

typedef enum
{
  /* A scorecard is by one of these. */
  TG_SPLIT_SITE,
  TG_SPLIT_COUNTRY,
  TG_SPLIT_USER,
  TG_N_SCORED_SPLITS,

  TG_SPLIT_VISIT = TG_N_SCORED_SPLITS,
  TG_SPLIT_FORM,
  TG_SPLIT_SUBJECT,
  TG_SPLIT_NONE, /* Everything is in group 0. */
} TgSplit;

/* "site", and "Site" translated. */
const char *tg_split_get_name (TgSplit split);
const char *tg_split_get_title (TgSplit split);

/* Whether observations of @basis have such groups. */
gboolean tg_split_suits (TgSplit split, TgBasis basis);

guint tg_split_count_groups (TgSplit split, const TgMeasures *measures);

/* NULL for group 0. */
const char *tg_split_get_key (TgSplit split, const TgMeasures *measures, guint group);
const char *tg_split_get_label (TgSplit split, const TgMeasures *measures, guint group);

/* The column of a split other than by country or none. */
TgColumn tg_split_get_column (TgSplit split);

void tg_split_read_rows (TgSplit split, const TgMeasures *measures, const TgRow *rows, guint n_rows,
                         guint32 *groups);
guint tg_split_read_observation (TgSplit split, const TgMeasures *measures,
                                 const TgObservation *observation);
