/* A scorecard as a matrix: a row for each group and a column for each assessable indicator. It
 * draws its headings and as many rows as fit, from @first_row on. */
#pragma once

#include "analysis/indicators/tg-scorecard.h"
#include "report/charts/tg-chart.h"

/* A column is a TgIndicatorId or one of these. */
enum
{
  TG_MATRIX_NAME = TG_N_INDICATORS,
  TG_MATRIX_RISK,
  TG_N_MATRIX_COLUMNS
};

typedef struct
{
  TgChart chart;
  TgScorecard *card;
  GPtrArray *rows; /* const TgScoredGroup, as sorted. */
  guint sorted_by;
  gboolean is_reversed;
  guint first_row;
  guint n_fitting; /* Rows, as last drawn. */
} TgScoreMatrix;

/* Sorted by @column: names in order, anything else worst first. */
TgScoreMatrix *tg_score_matrix_new (TgScorecard *card, guint column, gboolean is_reversed);

/* A heading has no group. */
guint tg_score_matrix_get_id (guint row, guint column);
guint tg_score_matrix_get_column (guint id);
const TgScoredGroup *tg_score_matrix_get_group (const TgScoreMatrix *self, guint id);

/* The indicator that most deserves a look; TG_N_INDICATORS if none has a value. */
TgIndicatorId tg_scored_group_find_worst (const TgScoredGroup *self);
