/* The registry of checks, and what running them all gives. */
#pragma once

#include "analysis/checks/tg-finding.h"
#include "analysis/tg-need.h"
#include "core/tg-progress.h"
#include "plan/tg-plan.h"
#include "study/tg-study.h"

typedef struct _TgCheckRun TgCheckRun;

/* ALCOA+. */
typedef enum
{
  TG_PRINCIPLE_ATTRIBUTABLE,
  TG_PRINCIPLE_LEGIBLE,
  TG_PRINCIPLE_CONTEMPORANEOUS,
  TG_PRINCIPLE_ORIGINAL,
  TG_PRINCIPLE_ACCURATE,
  TG_PRINCIPLE_COMPLETE,
  TG_PRINCIPLE_CONSISTENT,
  TG_PRINCIPLE_ENDURING,
  TG_PRINCIPLE_AVAILABLE,
} TgPrinciple;

/* "attributable", and its translation for people. */
const char *tg_principle_get_name (TgPrinciple principle);
const char *tg_principle_get_label (TgPrinciple principle);

#define TG_MOST_NEEDS 4

/* Pass the title, description and unit through _() to show. */
struct _TgCheck
{
  const char *id;
  const char *title;
  const char *use_case; /* The id of a TgUseCase. */
  TgPrinciple principle;
  TgSeverity severity;
  guint version; /* Raised whenever the same trail could give other findings. */
  const char *description;
  const char *unit;                /* What there is one finding for: "field". */
  TgNeed needs[TG_MOST_NEEDS + 1]; /* Up to TG_NEED_NOTHING. */
  void (*run) (TgCheckRun *run);
  const TgPlanKey *settings; /* The keys of its plan section; may be NULL. */
};

/* In the order of their use cases. */
guint tg_checks_get_count (void);
const TgCheck *tg_checks_get (guint index);
const TgCheck *tg_checks_find (const char *id);

typedef enum
{
  TG_CHECK_FINDINGS,
  TG_CHECK_CLEAR,
  TG_CHECK_NOT_ASSESSABLE,
  TG_CHECK_OFF,
} TgCheckStatus;

/* "not-assessable", and its translation for people. */
const char *tg_check_status_get_name (TgCheckStatus status);
const char *tg_check_status_get_label (TgCheckStatus status);

typedef struct
{
  const TgCheck *check;
  TgCheckStatus status;
  guint n_findings;
  TgMessage *why;        /* What it lacks or could not judge, or why it is off; may be NULL. */
  TgMessages *why_lines; /* The same, one matter to a line. */
  char *settings;
  gboolean lacks_only_zone; /* It is not assessable just because local times are not known. */
} TgCheckResult;

void tg_check_result_clear (TgCheckResult *self);

/* Immutable. Its rows are those of the trail that it was made from. */
typedef struct
{
  TgCheckResult *checks; /* One for each check, in the registry's order. */
  GPtrArray *findings;   /* TgFinding, most severe first. */
  GHashTable *by_id;
  TgTrail *trail;
  TgPlan *plan;
} TgResults;

/* Linear in the trail. Fails only if cancelled. */
TgResults *tg_results_new (const TgTrail *trail, const TgPlan *plan, const TgProgress *progress,
                           GError **error);
TgResults *tg_results_new_for_study (TgStudy *study, const TgProgress *progress, GError **error);

/* With zeroed checks for the caller to fill in. */
TgResults *tg_results_new_empty (TgTrail *trail, TgPlan *plan);

/* Runs the checks that are still zeroed. @plan_reads, which may be NULL, gets by check what each
 * read of the plan, itself or through @study. Fails only if cancelled. */
gboolean tg_results_complete (TgResults *self, const TgStudy *study, GStrv *plan_reads,
                              const TgProgress *progress, GError **error);

/* Once all findings are added, puts them in order and lets them be found. */
void tg_results_arrange (TgResults *self);

TgResults *tg_results_ref (TgResults *self);
void tg_results_unref (TgResults *self);

const TgCheckResult *tg_results_get_check (const TgResults *self, const TgCheck *check);
const TgFinding *tg_results_find (const TgResults *self, const char *id);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgResults, tg_results_unref)
