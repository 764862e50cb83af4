#include "analysis/checks/tg-check-history.h"

#include "core/tg-i18n.h"
#include "study/tg-last-values.h"

static const char *const checks_on_changes[] = {
  "unexplained-deletion",
  "record-deleted",
  "mass-change",
  "frequent-deletion",
  "critical-change",
  "eligibility-change",
  "change-after-lock",
  "change-after-signature",
  "change-after-completion",
  "excessive-changes",
  "change-without-request",
  "late-change",
  "retrospective-entry",
  "change-after-edit-check",
  "patient-revisions",
  "broken-history",
  "missing-reason",
  "empty-reason",
  NULL,
};

void
tg_check_require_history (TgCheckResult *result, const TgStudy *study)
{
  const TgSource *source =
      result->status != TG_CHECK_OFF && g_strv_contains (checks_on_changes, result->check->id)
          ? tg_study_find_last_values (study)
          : NULL;

  if (source == NULL)
    return;
  if (result->status == TG_CHECK_CLEAR)
    result->status = TG_CHECK_NOT_ASSESSABLE;
  tg_messages_add (result->why_lines,
                   N_ ("%s holds only each field's last value, and not its history, so earlier "
                       "changes and deletions cannot be seen. Ask for the full audit trail."),
                   source->path);
  g_clear_pointer (&result->why, tg_message_free);
  result->why = tg_messages_join (result->why_lines, " ");
}
