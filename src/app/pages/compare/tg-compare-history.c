/* The fields that were changed. The selected one's history is the line's detail. */
#include "app/pages/compare/tg-comparison.h"
#include "core/tg-i18n.h"

static gboolean
answer (TgComparisonJob *job, const TgProgress *progress, GError **error)
{
  job->sheet = tg_history_list_fields (job->study, job->rows);
  return TRUE;
}

const TgComparisonKind tg_compare_history = {
  .name = "history",
  .title = N_ ("History"),
  .explanation = N_ ("Each changed field, the most changed first"),
  .needs_rows = TRUE,
  .answer = answer,
};
