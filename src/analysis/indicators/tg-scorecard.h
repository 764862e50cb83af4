/* Every indicator for every site, country or user, with flags and overall risk. It holds nothing of
 * its trail. Immutable, and safe on any thread. */
#pragma once

#include "analysis/indicators/tg-flags.h"

typedef struct
{
  char *key, *label;
  GStrv members; /* The values of its split's column: for a country, its selected sites. */
  TgScore scores[TG_N_INDICATORS];
  double risk; /* From 0 to 100; NAN if no indicator could be flagged. */
  guint n_red, n_amber;
} TgScoredGroup;

typedef struct
{
  TgSplit by;
  GArray *groups; /* TgScoredGroup, highest risk first. */
  const char *why_empty;
  TgNorm norms[TG_N_INDICATORS];
  const char *lacks[TG_N_INDICATORS]; /* Why each is not assessable, translated; else NULL. */
  guint n_skipped[TG_N_INDICATORS];
} TgScorecard;

/* @by is one of the scored splits. */
TgScorecard *tg_scorecard_new (const TgSelection *selection, TgSplit by);

/* The same, with the fields already counted by @by. */
TgScorecard *tg_scorecard_new_with_counts (const TgSelection *selection, TgSplit by,
                                           const TgFieldCounts *counts);
TgScorecard *tg_scorecard_ref (TgScorecard *self);
void tg_scorecard_unref (TgScorecard *self);

static inline const TgScoredGroup *
tg_scorecard_get_group (const TgScorecard *self, guint index)
{
  return &g_array_index (self->groups, TgScoredGroup, index);
}

/* NULL if there is none. */
const TgScoredGroup *tg_scorecard_find_group (const TgScorecard *self, const char *key);

/* 100 times the weights of each indicator's worst flag, over the most that the flagged ones allow.
 * Amber weighs 1 and red 2, doubled for safety. */
double tg_scores_get_risk (const TgScore scores[TG_N_INDICATORS]);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgScorecard, tg_scorecard_unref)
