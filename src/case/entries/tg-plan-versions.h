/* Every plan that a case has had: those that came in packages, and those applied since.
 * docs/plan.md gives the format of their log entries, which is permanent. */
#pragma once

#include "analysis/proposals/tg-proposal.h"
#include "log/tg-log-entry.h"
#include "store/tg-trail.h"

#define TG_ENTRY_PLAN "plan"

typedef enum
{
  TG_PLAN_FROM_PACKAGE,
  TG_PLAN_MERGED, /* Worked out from the versions of several copies, and in no entry. */
  TG_PLAN_IMPORTED,
  TG_PLAN_HAND_MADE,
  TG_PLAN_DRAFTED,
  TG_N_PLAN_ORIGINS
} TgPlanOrigin;

/* "hand-made", and its translation for people. */
const char *tg_plan_origin_get_name (TgPlanOrigin origin);
const char *tg_plan_origin_get_label (TgPlanOrigin origin);

/* A plan, and where it came from. */
typedef struct
{
  const char *text;
  TgPlanOrigin origin;
  const char *file;     /* The file that it was read from; may be NULL. */
  const char *comment;  /* May be NULL. */
  GPtrArray *proposals; /* The TgProposal that were accepted; may be NULL. */
} TgPlanRevision;

typedef struct
{
  TgPlanRevision revision;
  guint number;      /* From 1. */
  TgLogEntry *entry; /* Its own, or its package's import; NULL until then, or if merged. */
  TgSource *source;  /* NULL unless it came in a package. */

  /* Both NULL unless it is merged. */
  char *merged_text;
  GPtrArray *conflicts; /* TgConflict */
} TgPlanVersion;

/* TgPlanVersion, oldest first. If the latest had not seen all the others, a merged one follows it
 * until the next is applied. @entries holds TgLogEntry, and may be NULL. Fails with
 * TG_ERROR_NEWER. */
GPtrArray *tg_plan_versions_new (const GPtrArray *entries, const TgTrail *trail, GError **error);

/* NULL if there is none. */
const TgPlanVersion *tg_plan_versions_get_current (const GPtrArray *versions);

/* The body of the entry that applies @revision. */
JsonObject *tg_plan_revision_describe (const TgPlanRevision *revision);
