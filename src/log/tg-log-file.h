/* A whole log as one text file, to carry between copies. docs/handover.md gives its format. */
#pragma once

#include "log/tg-log-verify.h"

#define TG_LOG_FILE_SUFFIX ".tglog"

/* @entries holds one TgLogEntry or more. Leaves either the old file or the whole new one. */
gboolean tg_log_file_write (const char *path, const GPtrArray *entries, GError **error);

/* Fails on the first problem that verifying its entries finds. */
TgLogReport *tg_log_file_read (const char *path, GError **error);
