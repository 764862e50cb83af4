/* An exported log that only a copy of its case can read, for a reader who may not see all that it
 * holds. docs/handover.md gives its format. */
#pragma once

#include "log/tg-log-verify.h"

/* As tg_log_file_write(). */
gboolean tg_encrypted_log_write (const char *path, const GPtrArray *entries, GError **error);

gboolean tg_encrypted_log_recognize (const char *path);

/* As tg_log_file_read(). @first is the entry that began the reader's case. */
TgLogReport *tg_encrypted_log_read (const char *path, const TgLogEntry *first, GError **error);
