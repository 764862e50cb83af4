/* Which sites, or which users, are unlike their peers: every test on every item, and one score for
 * each family. Immutable, and safe on any thread. */
#pragma once

#include "analysis/indicators/tg-flags.h"
#include "analysis/patterns/tg-pattern-test.h"

/* What a test, or a family of tests, makes of one group. */
typedef struct
{
  double score; /* -log10 (p); NAN where the group could not be compared. */
  double q;     /* The false discovery rate, among the groups, at which it would be flagged. */
  TgFlag flag;
  const TgPatternColumn *column; /* The one that weighs most; NULL with no score. */
  guint group;
} TgSignal;

typedef struct _TgPatterns TgPatterns;

/* @by is the site or the user. It references @study, and uses every core. */
TgPatterns *tg_patterns_new (TgStudy *study, TgColumn by);

/* The same, worked out once and kept as long as @study. */
TgPatterns *tg_study_get_patterns (const TgStudy *study, TgColumn by);

/* For a study that lacks sites which its reader may not see. It judges no one, and says why. */
TgPatterns *tg_patterns_new_withheld (TgStudy *study, TgColumn by);

/* For values that were altered on purpose. It takes and scores @panel, and borrows its cohort. */
TgPatterns *tg_patterns_new_for_panel (TgPanel *panel);

TgPatterns *tg_patterns_ref (TgPatterns *self);
void tg_patterns_unref (TgPatterns *self);

const TgPanel *tg_patterns_get_panel (const TgPatterns *self);
const TgCohort *tg_patterns_get_cohort (const TgPatterns *self);

/* The TgPatternColumn of the test at that place in the registry. With none, its lack says why. */
const GArray *tg_patterns_get_columns (const TgPatterns *self, guint test);

const TgSignal *tg_patterns_get_signal (const TgPatterns *self, TgPatternFamily family,
                                        guint group);

/* One test by itself. It is red only if its family is, and a red family has a red test. */
const TgSignal *tg_patterns_get_test_signal (const TgPatterns *self, guint test, guint group);

/* The same for the site or user @key; NULL unless it was compared in @test. */
const TgSignal *tg_patterns_find_signal (const TgPatterns *self, const TgPatternTest *test,
                                         const char *key);

/* The guint index of each group, the family's highest score first. */
GArray *tg_patterns_dup_ranking (const TgPatterns *self, TgPatternFamily family);

/* Whether enough groups have enough subjects for any test to be possible. */
gboolean tg_patterns_has_peers (const TgPatterns *self);

/* Why no group has a score in the family, untranslated; else NULL. */
const char *tg_patterns_get_lack (const TgPatterns *self, TgPatternFamily family);

/* The same for the test at that place in the registry, which the plan may have switched off. */
const char *tg_patterns_get_test_lack (const TgPatterns *self, guint test);

/* Adds what shows the group to be unlike its peers in @column, which is not pooled. Of a test that
 * is not about one item's values, that is kept only up to TG_FAINTEST_P. */
void tg_patterns_add_evidence (const TgPatterns *self, const TgPatternColumn *column, guint group,
                               TgPatternEvidence *evidence);

/* The column itself, or for a pooled one that of its items which shows the same most plainly. */
const TgPatternColumn *tg_patterns_find_example (const TgPatterns *self,
                                                 const TgPatternColumn *column, guint group);

/* One plain sentence with its figures, for a group that was compared in @column. */
TgMessage *tg_patterns_describe (const TgPatterns *self, const TgPatternColumn *column,
                                 guint group);

/* The same for the column that weighs most, or else why there is none. */
TgMessage *tg_patterns_describe_signal (const TgPatterns *self, const TgSignal *signal);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgPatterns, tg_patterns_unref)
