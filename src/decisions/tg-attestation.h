/* Signed statements about more than a finding: that checks found nothing, and that a period's
 * review is done. All text is borrowed from the entry. */
#pragma once

#include "log/tg-log-entry.h"

/* One check's share of an entry. */
typedef struct
{
  const TgLogEntry *entry;
  const char *comment;
  const char *check;
  guint check_version;
  const char *settings;
  const char *evidence_digest;
} TgCheckReview;

typedef struct
{
  const TgLogEntry *entry; /* Its body also lists the evidence, coverage and open items. */
  const char *comment;
  const char *from, *to; /* In UTC, both included; NULL for an open end. */
  const char *evidence_digest;
  const char *plan_digest; /* Of the plan's text, which is empty if the case has none. */
  guint n_findings;        /* In the period. */
  guint n_waiting;
  guint n_episodes, n_waiting_episodes; /* The first release did not count these. */
  guint n_open_actions;
  guint n_unassessed;         /* Checks that were off or could not run. */
  const TgLogEntry *approval; /* By a second person, or NULL. */
} TgSignOff;

/* Each appends what @entry states to an array of the type above, or returns FALSE. */
gboolean tg_check_reviews_add (GArray *reviews, const TgLogEntry *entry);
gboolean tg_sign_offs_add (GArray *sign_offs, const TgLogEntry *entry);
gboolean tg_sign_offs_approve (GArray *sign_offs, const TgLogEntry *entry);

/* "2024-01-01 to 2024-03-31", or "The whole trail". */
char *tg_sign_off_describe_period (const TgSignOff *self);

/* Sentences on what was open when it was signed. */
char *tg_sign_off_describe_counts (const TgSignOff *self);

/* A second id under the same printed name or key is not a second person. */
gboolean tg_is_same_signer (const TgLogEntry *entry, const char *name, const char *public_key);
