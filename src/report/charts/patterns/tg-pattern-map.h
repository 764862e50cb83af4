/* All groups at a glance: a map of groups by tests, and their scores against their sizes. */
#pragma once

#include "report/charts/patterns/tg-listed-chart.h"

/* Of the family in which the group stands out more. */
const TgSignal *tg_patterns_get_leading_signal (const TgPatterns *patterns, guint group);

/* The guint index of each group whose key is in @chosen, or with NULL of all, worst first. */
GArray *tg_patterns_list_groups (const TgPatterns *patterns, GHashTable *chosen);

/* "Unlike its peers", "Too little data". */
const char *tg_signal_get_verdict (const TgSignal *signal);

/* "Score 12.3 · q < 0.001"; NULL if it has no score. */
char *tg_signal_dup_figures (const TgSignal *signal);

/* Why a test has no score for a group, or with TG_INDEX_NONE for any. NULL if it has one. */
char *tg_patterns_dup_why_unscored (const TgPatterns *patterns, guint test, guint group);

/* A dot for each of @groups, with a ring round @ringed. Its marks are listings. */
TgChart *tg_pattern_scores_chart_new (const TgPatterns *patterns, const GArray *groups,
                                      guint ringed);

/* It draws its headings and as many rows as fit, from @first_row on. */
typedef struct
{
  TgChart chart;
  TgPatterns *patterns;
  GArray *groups;
  guint first_row;
  guint chosen_group, chosen_test; /* Framed; TG_INDEX_NONE for none. */
  guint n_fitting;                 /* Rows, as last drawn. */
} TgPatternMap;

/* References both. */
TgPatternMap *tg_pattern_map_new (TgPatterns *patterns, GArray *groups);

/* A heading's row is -1, and a name's test is the count of tests. */
typedef struct
{
  int row;
  guint test;
} TgMapCell;

guint tg_map_cell_to_id (TgMapCell cell);
TgMapCell tg_map_cell_from_id (guint id);

void tg_pattern_map_draw (TgChart *chart, TgCanvas *canvas);
