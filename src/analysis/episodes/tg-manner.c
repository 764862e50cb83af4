/* A check that is not listed rests on its events, and its habit has a count but no rate. */
#include "analysis/checks/tg-signal-findings.h"
#include "analysis/episodes/tg-outline-private.h"

static const struct
{
  const char *check;
  TgManner manner;
} manners[] = {
  { "assessment-order", { TG_MANNER_OF_SITE, TG_OCCASIONS_VISITS } },
  { "broken-history", { 0, TG_OCCASIONS_CHANGED_FIELDS } },
  { "carried-forward", { 0, TG_OCCASIONS_FORMS } },
  { "change-after-completion", { 0, TG_OCCASIONS_CRITICAL_FIELDS } },
  { "change-after-edit-check", { 0, TG_OCCASIONS_CHANGED_FIELDS } },
  { "change-after-lock", { TG_MANNER_GRAVE, TG_OCCASIONS_FORMS } },
  { "change-after-signature", { 0, TG_OCCASIONS_FORMS } },
  { "change-without-request", { 0, TG_OCCASIONS_CHANGED_FIELDS } },
  { "critical-change", { 0, TG_OCCASIONS_CRITICAL_FIELDS } },
  { "data-before-consent", { TG_MANNER_OF_SITE, TG_OCCASIONS_SUBJECTS } },
  { "data-without-valid-consent", { TG_MANNER_OF_SITE, TG_OCCASIONS_NONE } },
  { "duration-outlier", { 0, TG_OCCASIONS_ASSESSMENTS } },
  { "eligibility-change", { 0, TG_OCCASIONS_ELIGIBILITY_FIELDS } },
  { "empty-reason", { 0, TG_OCCASIONS_CHANGED_FIELDS } },
  { "entry-before-event", { 0, TG_OCCASIONS_VISITS } },
  { "excessive-changes", { 0, TG_OCCASIONS_CHANGED_FIELDS } },
  { "history-rewritten", { TG_MANNER_GRAVE, TG_OCCASIONS_NONE } },
  { "late-change", { 0, TG_OCCASIONS_CHANGED_FIELDS } },
  { "late-entry", { TG_MANNER_OF_SITE, TG_OCCASIONS_VISITS } },
  { "late-sae", { TG_MANNER_GRAVE | TG_MANNER_OF_SITE, TG_OCCASIONS_NONE } },
  { "mass-change", { TG_MANNER_BURST | TG_MANNER_GRAVE | TG_MANNER_NO_HABIT, TG_OCCASIONS_NONE } },
  { "missing-reason", { 0, TG_OCCASIONS_CHANGED_FIELDS } },
  { "missing-signature", { TG_MANNER_OMISSION | TG_MANNER_OF_SITE, TG_OCCASIONS_FORMS_TO_SIGN } },
  { "missing-value", { TG_MANNER_OMISSION | TG_MANNER_OF_SITE, TG_OCCASIONS_FORMS } },
  { "missing-visit",
    { TG_MANNER_OMISSION | TG_MANNER_OF_SITE | TG_MANNER_UNDATED, TG_OCCASIONS_NONE } },
  { "patient-revisions", { 0, TG_OCCASIONS_PATIENT_FORMS } },
  { "raised-by-hand", { TG_MANNER_NO_HABIT, TG_OCCASIONS_NONE } },
  { "retrospective-entry", { 0, TG_OCCASIONS_PATIENT_FORMS } },
  { "sae-unreconciled", { TG_MANNER_GRAVE | TG_MANNER_OF_SITE, TG_OCCASIONS_NONE } },
  { "treatment-mismatch", { TG_MANNER_GRAVE | TG_MANNER_OF_SITE, TG_OCCASIONS_NONE } },
  { "unexplained-deletion", { 0, TG_OCCASIONS_CHANGED_FIELDS } },
  { "visit-out-of-window", { TG_MANNER_OF_SITE, TG_OCCASIONS_VISITS } },
};

TgManner
tg_check_get_manner (const TgCheck *check)
{
  if (g_str_has_prefix (check->id, TG_PATTERN_CHECK_PREFIX))
    return (TgManner){ TG_MANNER_SIGNAL | TG_MANNER_NO_HABIT, TG_OCCASIONS_NONE };
  for (gsize i = 0; i < G_N_ELEMENTS (manners); i++)
    if (g_str_equal (manners[i].check, check->id))
      return manners[i].manner;
  return (TgManner){ 0, TG_OCCASIONS_NONE };
}
