/* What a reviewer adds to a case: findings raised by hand and checks of their own. Each
 * is one log entry, and can be slow. Where @signer may be NULL, the entry is then unsigned, under
 * the system's name for the user. */
#pragma once

#include "case/tg-case.h"

/* More than this is a filter to browse, not a finding to decide or a check to work through. */
#define TG_MOST_RAISED_EVENTS 10000
#define TG_MOST_SAVED_FINDINGS 250000

/* Whether a finding may be raised on so many events. */
gboolean tg_check_raised_count (guint n_events, GError **error);

/* Returns the new finding's id. Fails with TG_ERROR_NOT_FOUND for an event that is not held. */
char *tg_case_raise_finding (TgCase *self, const char *const *event_ids, const char *summary,
                             TgSeverity severity, const TgIdentity *signer, GError **error);

/* Returns the check's id, which is made from its name. A retired check's name may be used again. */
char *tg_case_save_check (TgCase *self, const TgCheckDefinition *definition,
                          const TgIdentity *signer, GError **error);

/* Its open findings go. Its decided ones stay, as lapsed. */
gboolean tg_case_retire_check (TgCase *self, const char *id, const char *reason,
                               const TgIdentity *signer, GError **error);
