/* Signed decisions on findings. They are read from the log alone, never from the index. */
#pragma once

#include "review/tg-log.h"
#include "review/tg-signer.h"

#define TG_MEANING_REVIEWED "reviewed"
#define TG_MEANING_AUTHORED "authored"

typedef enum
{
  TG_VERDICT_NO_ISSUE,
  TG_VERDICT_EXPLAINED,
  TG_VERDICT_FOLLOW_UP,
  TG_VERDICT_ISSUE,
  TG_N_VERDICTS
} TgVerdict;

/* Names ("no-issue") are permanent; labels are translated. */
const char *tg_verdict_get_name (TgVerdict verdict);
const char *tg_verdict_get_label (TgVerdict verdict);
gboolean tg_verdict_parse (const char *name, TgVerdict *verdict);

/* "Reviewed", translated. A meaning that this version does not know is returned as it is. */
const char *tg_meaning_get_label (const char *meaning);

/* What a signature binds of a finding. All borrowed. */
typedef struct
{
  const char *finding_id;
  const char *events_digest;
  const char *check;
  guint check_version;
  const char *settings;
  const char *summary; /* So that the log can be read without the program. */

  /* These two may be NULL. They let a finding be shown once it no longer fires. */
  const char *severity;
  JsonObject *keys;
} TgDecisionTarget;

/* One entry covers all of @targets, and supersedes any earlier decision on each. The comment must
 * say something. */
gboolean tg_decision_sign (TgLog *log, const TgIdentity *signer, const TgDecisionTarget *targets,
                           gsize n_targets, TgVerdict verdict, const char *comment, GError **error);

/* One finding's share of a signed entry. */
typedef struct
{
  TgDecisionTarget target;
  TgVerdict verdict;
  const char *comment;
  const TgLogEntry *entry; /* Gives actor, signer_name, time and meaning. */
  TgSignerStanding standing;
  const char *supersedes; /* An entry's hash, or NULL. */
  gboolean is_superseded;
} TgDecision;

typedef enum
{
  TG_FINDING_OPEN,
  TG_FINDING_DECIDED,
  TG_FINDING_CHANGED, /* Decided, but its events are no longer those that were signed for. */
  TG_FINDING_LAPSED,  /* No longer fires. Only the queue, which knows what does, gives this. */
} TgFindingStatus;

/* "open", "decided", "changed" or "lapsed", and their translations for people. */
const char *tg_finding_status_get_name (TgFindingStatus status);
const char *tg_finding_status_get_label (TgFindingStatus status);

/* The decisions in a log at one moment. Immutable; it may outlive the log. */
typedef struct _TgDecisions TgDecisions;

TgDecisions *tg_decisions_new (TgLog *log, GError **error);
TgDecisions *tg_decisions_new_from_entries (GPtrArray *entries, GError **error);
TgDecisions *tg_decisions_ref (TgDecisions *self);
void tg_decisions_unref (TgDecisions *self);

/* Oldest first, superseded ones included. */
guint tg_decisions_get_count (const TgDecisions *self);
const TgDecision *tg_decisions_get (const TgDecisions *self, guint position);

/* The decision in force on a finding, or NULL. */
const TgDecision *tg_decisions_get_current (const TgDecisions *self, const char *finding_id);

/* Every TgDecision on a finding, oldest first, or NULL. */
const GPtrArray *tg_decisions_get_history (const TgDecisions *self, const char *finding_id);

TgFindingStatus tg_decisions_get_status (const TgDecisions *self, const char *finding_id,
                                         const char *events_digest);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgDecisions, tg_decisions_unref)
