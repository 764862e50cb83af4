/* What a ranking needs of the patterns: each group's flagged signals, with their sentences and the
 * ids of their findings. It holds nothing of its study. */
#pragma once

#include "analysis/patterns/tg-patterns.h"

typedef struct
{
  const TgPatternTest *test; /* The one that weighs most. */
  gboolean is_of_family;     /* Else it is a red test of the family before it. */
  TgFlag flag;
  double score;
  TgMessage *sentence;
  char *finding_id; /* NULL unless it is red. */
} TgFlaggedSignal;

typedef struct
{
  char *key, *label;
  guint n_units;
  gboolean is_judged; /* It has a score in some family. */
  GArray *signals;    /* TgFlaggedSignal */
} TgPatternSummary;

/* A TgPatternSummary for each group of the cohort. */
GArray *tg_patterns_summarize (const TgPatterns *self);

/* Empty arrays, which own what is added. */
GArray *tg_pattern_summaries_new (void);
GArray *tg_flagged_signals_new (void);
