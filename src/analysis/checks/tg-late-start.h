/* For a subject that was created before the trail starts, what seems missing or first may only be
 * earlier than the trail. */
#pragma once

#include "analysis/checks/tg-check-run.h"

/* Whether the value event @row, which may be none, is of such a subject. If so, the run says that
 * it could not judge it. */
gboolean tg_check_starts_late (TgCheckRun *run, TgRow row);

/* Says the same of each field whose first entry may have been a change. With any @traits, only of
 * the fields that have one of them. */
void tg_check_skip_late_entries (TgCheckRun *run, TgTraits traits);
