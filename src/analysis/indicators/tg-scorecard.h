/* Every indicator for every site, country or user, with verdicts and overall risk. It holds nothing
 * of its trail. Immutable, and safe on any thread. */
#pragma once

#include "analysis/indicators/tg-flags.h"

typedef struct
{
  char *key, *label;
  GStrv members;     /* The values of its split's column: for a country, its sites. */
  TgRoleClass class; /* Only groups of one class are peers. All sites are of one. */
  TgScore scores[TG_N_INDICATORS];
  double risk; /* From 0 to 100; NAN where too few indicators have a verdict. */
  guint n_red, n_amber;
} TgScoredGroup;

typedef struct _TgScorecard TgScorecard;

struct _TgScorecard
{
  TgSplit by;
  TgScorecard *whole;        /* The card whose rows a filter chose these from; else NULL. */
  gboolean has_hidden_peers; /* Its verdicts also rest on sites that its reader may not see. */
  GArray *groups;            /* TgScoredGroup, highest risk first. */
  const char *why_empty;
  TgNorm norms[TG_N_INDICATORS];
  const char *lacks[TG_N_INDICATORS]; /* Why each is not assessable, translated; else NULL. */
  guint n_skipped[TG_N_INDICATORS];
};

/* Compares the groups of @selection, where @by is one of the scored splits. Whatever shows a case
 * asks tg_snapshot_score() instead, which keeps a filter from taking peers away. */
TgScorecard *tg_scorecard_new (const TgSelection *selection, TgSplit by);

/* With no groups, for the caller to fill in. */
TgScorecard *tg_scorecard_new_empty (void);

/* Translates the sentences of @self, which was made in English and is not yet shared. Returns it.
 */
TgScorecard *tg_scorecard_translate (TgScorecard *self);

/* Gives @self, which is of some sites and not yet shared, the verdicts that its groups have in
 * @all_sites, without the peers' figures. */
void tg_scorecard_adopt_verdicts (TgScorecard *self, const TgScorecard *all_sites,
                                  const TgPlan *plan);

TgScorecard *tg_scorecard_ref (TgScorecard *self);
void tg_scorecard_unref (TgScorecard *self);

static inline const TgScoredGroup *
tg_scorecard_get_group (const TgScorecard *self, guint index)
{
  return &g_array_index (self->groups, TgScoredGroup, index);
}

/* With the peers that a filter left out. */
static inline TgScorecard *
tg_scorecard_get_whole (TgScorecard *self)
{
  return self->whole != NULL ? self->whole : self;
}

/* NULL if there is none. */
const TgScoredGroup *tg_scorecard_find_group (const TgScorecard *self, const char *key);

/* Fewer verdicts than this say nothing of a group as a whole. */
#define TG_FEWEST_VERDICTS 3

/* 100 times the weights of the verdicts, over the most that they allow. Amber weighs 1 and red 2,
 * doubled for safety. */
double tg_scores_get_risk (const TgScore scores[TG_N_INDICATORS]);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgScorecard, tg_scorecard_unref)
