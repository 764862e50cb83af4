/* Lock-outs are counted from the log, so every program that opens the case agrees. */
#pragma once

#include "core/tg-json-value.h"
#include "log/tg-accounts.h"

/* The two failures that count towards one. */
#define TG_WRONG_PASSPHRASE "wrong-passphrase"
#define TG_WRONG_CODE "wrong-code"

/* When @id's lock-out ends, if @entries leave them locked out at @now; else TG_TIME_NONE. It is
 * never further off than @policy says. */
TgTime tg_lockout_get_end (const GPtrArray *entries, const TgPolicy *policy, const char *id,
                           TgTime now);

/* Whether @entry is of @type and about the account @id. If so, @value is its member @name. */
gboolean tg_entry_is_about (const TgLogEntry *entry, const char *type, const char *id,
                            const char *name, TgJsonValue *value);
