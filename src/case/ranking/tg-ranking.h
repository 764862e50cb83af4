/* Which sites or users to look at first, and why: the one ranking that the Overview, the reports
 * and the command line show. docs/overview.md states the rule. Immutable. */
#pragma once

#include "analysis/checks/tg-pattern-summary.h"
#include "case/ranking/tg-high-episodes.h"
#include "case/snapshot/tg-snapshot-scores.h"

#define TG_MOST_REASONS 3

/* Of two reasons with one flag, the earlier kind leads. */
typedef enum
{
  TG_REASON_FINDINGS,
  TG_REASON_VERDICT,
  TG_REASON_PATTERN,
  TG_REASON_TOO_LITTLE, /* Green where the patterns could judge it. */
} TgReasonKind;

typedef struct
{
  TgReasonKind kind;
  TgFlag flag;
  TgIndicatorId id; /* Of a verdict. */

  /* Of a pattern. Its signal is NULL where it would show other sites' figures. Its flag is
   * green if it is red but has been explained. */
  const TgPatternTest *test;
  const TgFlaggedSignal *signal;
} TgReason;

typedef struct
{
  const char *key, *label;
  guint rank; /* From 1, among all groups, whichever rows are chosen. */
  TgFlag flag;
  GArray *reasons;             /* TgReason, the weightiest first. Only the first few are shown. */
  const TgScoredGroup *scored; /* NULL if no indicator counts anything of it. */
  const TgHighEpisodes *high;  /* NULL if it has no high finding. */
  double expected_acts;        /* At its peers' rate, for its size; NAN if unknown or withheld. */
  double excess;               /* The acts beyond those, in SDs of chance. */
  gboolean has_too_many;       /* The excess is flagged. */
  gboolean has_patterns;       /* Some pattern could be judged. */
  double pattern_score;        /* The highest of its flagged patterns, or 0. */
} TgRankedGroup;

typedef struct
{
  TgSnapshot *snapshot;
  TgSplit by;
  TgScorecard *card; /* With every peer. */
  GHashTable *high;
  GArray *groups; /* TgRankedGroup, in order. */
} TgRanking;

/* Of the groups that @filter chooses, where @by is the site or the user. It runs the checks. */
TgRanking *tg_ranking_new (TgSnapshot *snapshot, const TgFilter *filter, TgSplit by);
void tg_ranking_free (TgRanking *self);

/* NULL if there is none. */
const TgRankedGroup *tg_ranking_find (const TgRanking *self, const char *key);

guint tg_ranking_count (const TgRanking *self, TgFlag flag);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgRanking, tg_ranking_free)
