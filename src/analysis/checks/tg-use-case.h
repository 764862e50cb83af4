/* The concerns that a review should cover, and how far a case's checks cover each. */
#pragma once

#include "analysis/checks/tg-check.h"

typedef struct
{
  const char *id;       /* "2.3", as TgCheck.use_case has it. */
  const char *category; /* Pass this and the title through _() to show. */
  const char *title;
} TgUseCase;

/* The first 22 are numbered as in the eClinical Forum and SCDM position paper on audit trail
 * review. ALCOA, Consent, Governance, Protocol and Patterns follow. */
#define TG_N_PAPER_USE_CASES 22

guint tg_use_cases_get_count (void);
const TgUseCase *tg_use_cases_get (guint index);
const TgUseCase *tg_use_cases_find (const char *id);

typedef struct
{
  /* Findings if any check has some; else not assessable if any is; else off if all are; else
   * clear. So "clear" never hides a check that could not run. */
  TgCheckStatus status;
  guint n_findings;
  guint n_checks;
  guint n_assessed; /* Checks that are clear or have findings. */
  char *supply;     /* What its unassessable checks ask for, a line each; NULL if nothing. */
} TgCoverage;

TgCoverage *tg_coverage_new (const TgResults *results, const TgUseCase *use_case);
void tg_coverage_free (TgCoverage *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgCoverage, tg_coverage_free)
