/* Opens a case before its checks have run, since they take most of the time.
 *
 * Until they have, its snapshots are unchecked: their results, decisions and queue are NULL, so
 * that nothing can take them for a case without findings. A restricted reader's trail is masked and
 * limited as ever, and every entry of the log that names a finding is withheld from them. */
#pragma once

#include "case/tg-case.h"

/* As tg_case_load(), but it leaves the case unchecked. */
gboolean tg_case_load_unchecked (TgCase *self, const TgProgress *progress, GError **error);

/* Does nothing if they have run. The reader's next snapshot has the same trail as their last. */
gboolean tg_case_run_checks (TgCase *self, const TgProgress *progress, GError **error);
