#include "analysis/checks/tg-late-start.h"

gboolean
tg_check_starts_late (TgCheckRun *run, TgRow row)
{
  if (row == TG_ROW_NONE || !tg_check_has_flag (run, row, TG_FLAG_STARTS_LATE))
    return FALSE;
  tg_check_skip (run,
                 N_ ("The log starts after some records were created. Ask for the earlier log."));
  return TRUE;
}

void
tg_check_skip_late_entries (TgCheckRun *run, TgTraits traits)
{
  const TgStudy *study = run->study;

  if (study->events->flags.largest < TG_FLAG_STARTS_LATE)
    return;
  for (guint field = 0; field < study->fields->n_fields; field++)
    if (traits == 0 || (tg_study_get_item (study, field)->traits & traits) != 0)
      tg_check_starts_late (run, study->latest_values[field]);
}
