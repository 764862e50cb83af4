/* Signed decisions on findings. They are read from the log alone, never from the index. */
#pragma once

#include "decisions/tg-attestation.h"
#include "decisions/tg-capa.h"
#include "log/tg-log.h"
#include "log/tg-signer.h"

#define TG_MEANING_REVIEWED "reviewed"
#define TG_MEANING_AUTHORED "authored"
#define TG_MEANING_APPROVED "approved"
#define TG_MEANING_ACKNOWLEDGED "acknowledged"
#define TG_MEANING_SEALED "sealed"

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

/* Issues and follow-ups are tracked to closure. */
gboolean tg_verdict_has_actions (TgVerdict verdict);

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
  const char *keys; /* A JSON object. */
} TgDecisionTarget;

typedef enum
{
  TG_STEP_UPDATED,
  TG_STEP_CLOSED,
  TG_STEP_REOPENED,
  TG_STEP_APPROVED,
  TG_STEP_ACKNOWLEDGED,
  TG_N_STEP_KINDS
} TgStepKind;

/* "closed", which is permanent; and its translation for people. */
const char *tg_step_kind_get_name (TgStepKind kind);
const char *tg_step_kind_get_label (TgStepKind kind);

/* The type of its entry, and the meaning of that entry's signature. */
const char *tg_step_kind_get_entry_type (TgStepKind kind);
const char *tg_step_kind_get_meaning (TgStepKind kind);

/* Something signed about a decision afterwards. */
typedef struct
{
  TgStepKind kind;
  const TgLogEntry *entry;
  const char *comment; /* May be NULL. */
  TgCapa stated;
  const TgLogEntry *cited_by; /* As in a decision. */
  guint position;
  gint64 n_updates_seen; /* By its signer. */
} TgStep;

/* One finding's share of a signed entry. */
typedef struct
{
  TgDecisionTarget target;
  TgVerdict verdict;
  const char *comment;
  const char *reason;      /* Why it supersedes others; NULL if it does not. */
  const TgLogEntry *entry; /* Gives actor, signer_name, time and meaning. */
  TgSignerStanding standing;
  const TgLogEntry *cited_by; /* The entry that took it in from another case, or NULL. */

  GStrv supersedes; /* Entries' hashes, or NULL. */
  gboolean is_superseded;
  guint position;          /* Its place among all decisions and steps. */
  gboolean is_in_conflict; /* It stands, and so does another verdict or a disputed action. */

  /* Where verdicts agree, bit (1 << TgCapaField) for each field that separate copies gave different
   * values, and bit TG_N_CAPA_FIELDS if only one of them closed the actions. */
  guint disputed;

  TgCapa stated; /* In its own entry. */
  TgCapa capa;   /* With what other decisions on the finding stated, and the steps. */
  gboolean is_closed;
  GArray *steps;              /* TgStep, oldest first; NULL if it has none. */
  guint n_updates;            /* Steps that updated, closed or reopened its actions. */
  const TgLogEntry *approval; /* NULL if there is none, or if its actions changed afterwards. */
} TgDecision;

/* It stands, and is an issue or follow-up that no one has closed. */
gboolean tg_decision_has_open_actions (const TgDecision *self);

gboolean tg_decision_has_step (const TgDecision *decision, const TgLogEntry *entry);

/* Sentences on where a cited decision came from; NULL for the case's own. */
char *tg_decision_describe_origin (const TgDecision *self);

/* The meaning, printed name, id and time of a signed entry. */
char *tg_entry_describe_signature (const TgLogEntry *entry);

/* Whether this person signed the decision or changed its actions, and so cannot approve it. */
gboolean tg_decision_involves (const TgDecision *self, const char *name, const char *public_key);

typedef enum
{
  TG_FINDING_OPEN,
  TG_FINDING_DECIDED,
  TG_FINDING_CHANGED,  /* Decided, but its events are no longer those that were signed for. */
  TG_FINDING_LAPSED,   /* No longer fires. Only the queue, which knows what does, gives this. */
  TG_FINDING_CONFLICT, /* Decisions that had not seen each other disagree. */
} TgFindingStatus;

/* "open", "decided", "changed", "lapsed" or "conflict", and their translations for people. */
const char *tg_finding_status_get_name (TgFindingStatus status);
const char *tg_finding_status_get_label (TgFindingStatus status);

/* The decisions in a log at one moment. Immutable; it may outlive the log. */
typedef struct _TgDecisions TgDecisions;

TgDecisions *tg_decisions_new (GPtrArray *entries, GError **error);
TgDecisions *tg_decisions_ref (TgDecisions *self);
void tg_decisions_unref (TgDecisions *self);

/* Oldest first, superseded ones included. */
guint tg_decisions_get_count (const TgDecisions *self);
const TgDecision *tg_decisions_get (const TgDecisions *self, guint position);

/* The decision in force on a finding, or NULL. Of several that stand, the last. */
const TgDecision *tg_decisions_get_current (const TgDecisions *self, const char *finding_id);

/* Every TgDecision on a finding, oldest first, or NULL. */
const GPtrArray *tg_decisions_get_history (const TgDecisions *self, const char *finding_id);

TgFindingStatus tg_decisions_get_status (const TgDecisions *self, const char *finding_id,
                                         const char *events_digest);

/* A finding's decision by its entry's hash, or NULL. */
const TgDecision *tg_decisions_find (const TgDecisions *self, const char *finding_id,
                                     const char *hash);

/* TgCheckReview and TgSignOff, oldest first. */
const GArray *tg_decisions_get_check_reviews (const TgDecisions *self);
const GArray *tg_decisions_get_sign_offs (const TgDecisions *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgDecisions, tg_decisions_unref)
