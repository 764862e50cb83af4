/* Every finding of a case in order of risk, joined to the log. Immutable.
 *
 * Severity comes first. Within it the rarer check leads, so that one which fires thousands of
 * times cannot bury one which fires once. Then come more events, then earlier ones. A decision
 * never moves a finding. Lapsed findings are last. Episodes are in a like order: by severity, then
 * by how many checks of that severity they have, and how few other episodes have those. */
#pragma once

#include "case/queue/tg-own-findings.h"
#include "case/queue/tg-queue-episode.h"

typedef struct _TgQueue TgQueue;

/* Fails with TG_ERROR_NEWER where making one would, but runs nothing. */
gboolean tg_queue_check_readable (const TgTrail *trail, const GPtrArray *entries, GError **error);

/* @earlier, which may be NULL, is used again if it still holds. For a restricted reader @whole is
 * the case's own queue, which must outlive this one and gives it the same ids; else it is NULL. */
TgQueue *tg_queue_new (TgResults *results, TgOutliner outliner, TgDecisions *decisions,
                       GPtrArray *entries, TgOwnFindings *earlier, const TgQueue *whole,
                       GError **error);
void tg_queue_free (TgQueue *self);

guint tg_queue_get_count (const TgQueue *self);
const TgQueueItem *tg_queue_get (const TgQueue *self, guint position);

/* By its own id or the one that was signed. NULL if there is none. */
const TgQueueItem *tg_queue_find (const TgQueue *self, const char *finding_id);

/* As tg_find_signed_ids(), for the findings here and any case's @decisions. */
GHashTable *tg_queue_match_decisions (const TgQueue *self, const TgDecisions *decisions);

guint tg_queue_get_n_waiting (const TgQueue *self);

/* Every const TgEpisode, the lapsed ones last. */
const GPtrArray *tg_queue_get_episodes (const TgQueue *self);

/* By its own id or that of a finding in it. NULL if there is none. */
const TgEpisode *tg_queue_find_episode (const TgQueue *self, const char *id);

/* Those that have not lapsed, and those with a finding that waits. */
guint tg_queue_get_n_episodes (const TgQueue *self);
guint tg_queue_get_n_waiting_episodes (const TgQueue *self);

const TgTrail *tg_queue_get_trail (const TgQueue *self);
TgOwnFindings *tg_queue_get_own (const TgQueue *self);

/* The built-in checks in the registry's order, then the saved ones. */
guint tg_queue_get_n_checks (const TgQueue *self);
const TgCheckResult *tg_queue_get_check (const TgQueue *self, guint position);
const TgCheckResult *tg_queue_find_check (const TgQueue *self, const char *id);

/* The checks that are off, could not run, or could not judge every event. Not retired ones. */
typedef struct
{
  guint n_checks; /* All, with or without a gap. */
  guint n_not_run, n_in_part, n_off;
} TgGapCounts;

TgGapCounts tg_queue_tally_gaps (const TgQueue *self);
guint tg_queue_count_gaps (const TgQueue *self);

/* The same in the words that every page and listing uses: "43 checks could not run, 1 ran in
 * part". NULL if there are none. */
char *tg_queue_describe_gaps (const TgQueue *self);

/* Translated, unless a reviewer wrote it. */
const char *tg_queue_get_title (const TgCheck *check);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgQueue, tg_queue_free)
