/* Mends a copy that an older or another one has replaced, from this computer's spare of its log. */
#pragma once

#include "log/tg-log.h"

typedef struct
{
  guint n_recovered;
  guint n_signed;       /* Of those. */
  guint n_chains_short; /* That this computer saw reach further than can be recovered. */
  gboolean was_refused; /* The copy did not open before. */
} TgRejoining;

/* Whether the log in @folder is refused, and rejoining would mend it. It writes nothing. */
gboolean tg_log_can_rejoin (const char *folder);

/* Takes back the entries that this computer saw in this copy, or in one that has gone, and logs
 * what it did. It mends no changed entry. @prepare is as for tg_log_merge(). */
gboolean tg_log_rejoin (const char *folder, TgLogMergeFunc prepare, gpointer user_data,
                        TgRejoining *outcome, GError **error);
