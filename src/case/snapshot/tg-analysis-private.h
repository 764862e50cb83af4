/* What the files that implement an analysis share. */
#pragma once

#include "case/snapshot/tg-analysis.h"

#define TG_WARNINGS_ENTRY "warnings"

struct _TgAnalysis
{
  TgTrail *trail;
  TgPlan *plan;
  TgCache *cache; /* NULL if nothing is kept. */
  char *scope;
  TgAnalysis *whole; /* NULL unless it is restricted. */
  TgRestriction *restriction;
  gboolean has_recalled_restriction;
  int has_unkept_restriction; /* Atomic. */

  /* NULL unless it is limited to some sites. One that is blinded has only scores and patterns: no
   * trail or restriction, but the items to mask if its study is needed. */
  TgAnalysis *all_sites;
  GStrv blinded;

  /* Each is set once. What can be cancelled needs a lock of its own. */
  TgStudy *study;
  TgMeasures *measures;
  GStrv measures_reads;
  GStrv warnings[2]; /* In English, and translated. */
  GStrv site_keys;
  TgScorecard *scorecards[TG_N_SCORED_SPLITS];
  TgPatterns *site_patterns, *user_patterns; /* Only where they are withheld. */
  GArray *pattern_summaries[2];              /* Of the sites, and of the users. */
  GMutex results_mutex, deliveries_mutex;
  TgResults *results;
  gboolean *is_recalled; /* By check: it has not run in this program. */
  GArray *scored_deliveries;
};

static inline TgCacheKey
tg_analysis_make_key (const TgAnalysis *self, const TgCacheKind *kind, const char *name)
{
  return (TgCacheKey){ .kind = kind, .scope = self->scope, .name = name, .plan = self->plan };
}

/* Without asking the cache for the reader's trail. */
TgAnalysis *tg_analysis_restrict_afresh (TgAnalysis *whole, GStrv blinded, GStrv sites);

/* Works out each score and summary that the cache has an entry for. Fails only if cancelled. */
gboolean tg_analysis_repeat_kept_scores (TgAnalysis *self, const TgProgress *progress,
                                         GError **error);
