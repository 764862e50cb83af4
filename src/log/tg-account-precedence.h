/* Which changes of accounts give way, where those of separate copies cannot all hold. */
#pragma once

#include "log/tg-account-history.h"

/* An id has one key. Marks what was done by or to any other key that claims it. */
void tg_account_history_void_namesakes (const TgAccountHistory *self, char *marks);

typedef gboolean (*TgAccountTrialFunc) (const TgAccountHistory *self, const char *marks);

/* Marks the removals that must give way for @leaves_administrator to hold. No clock decides it. */
void tg_account_history_suspend_removals (const TgAccountHistory *self, char *marks,
                                          TgAccountTrialFunc leaves_administrator);
