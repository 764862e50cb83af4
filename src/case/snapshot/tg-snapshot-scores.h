/* How sites and users compare, for a snapshot's reader. Every page, report and command asks here,
 * so that they agree. None of it runs a check, and the whole study's is worked out only once. */
#pragma once

#include "analysis/checks/tg-signal-findings.h"
#include "analysis/indicators/tg-deliveries.h"
#include "analysis/indicators/tg-totals.h"
#include "case/snapshot/tg-snapshot.h"

/* The rows that @filter chooses, each judged among all its peers. A reader who is limited to some
 * sites gets the verdicts that everyone does, and no figure of the other sites. */
TgScorecard *tg_snapshot_score (const TgSnapshot *self, const TgFilter *filter, TgSplit by);

/* @rows are those that @filter selects; NULL selects them. */
TgTotals *tg_snapshot_dup_totals (const TgSnapshot *self, const TgFilter *filter, GArray *rows);

/* As tg_snapshot_get_scored_deliveries(), but only the latest @most, and the caller's own. */
GArray *tg_snapshot_score_deliveries (const TgSnapshot *self, guint most,
                                      const TgProgress *progress, GError **error);

/* Among the sites, or the users. A reader who is limited to some sites gets none that is judged,
 * and finds their red signals among the findings. */
TgPatterns *tg_snapshot_get_patterns (const TgSnapshot *self, TgColumn by);

/* What a family of tests makes of a group, without any figure. */
typedef struct
{
  const TgCohortGroup *group;
  TgPatternFamily family;
  TgFlag flag;
  const TgPatternTest *test; /* The one that weighs most; NULL unless it is flagged. */
  char *finding_id;          /* NULL unless it is red. */
} TgPatternFlag;

/* For a reader who is limited to some sites, the TgPatternFlag that everyone else sees on each of
 * those, or on each user who worked nowhere else; the worst first. NULL for any other reader. */
GArray *tg_snapshot_list_pattern_flags (const TgSnapshot *self, TgColumn by);

/* The finding under which the red signal of the site or user @key in @test is reviewed; NULL unless
 * it is red. A user may share their site's. This one runs the checks. */
const TgFinding *tg_snapshot_find_signal_finding (const TgSnapshot *self, TgColumn by,
                                                  const char *key, const TgPatternTest *test);
