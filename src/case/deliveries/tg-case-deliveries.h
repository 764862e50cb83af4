/* Second thoughts about what a case holds. None needs the original media, and each is logged. */
#pragma once

#include "case/tg-case.h"
#include "import/table/tg-table-sample.h"

/* Reads files again, with what @options states in place of what their import did. Each of @names is
 * a file's path, base name or SHA-256, or a delivery's name; with none, all files are read again.
 * Aliases apply to the whole case. Fails with TG_ERROR_INVALID if nothing would change. */
gboolean tg_case_reread (TgCase *self, const char *const *names, const TgImportOptions *options,
                         const TgProgress *progress, GError **error);

/* Takes a delivery's events and datasets out of the review. Its evidence stays. */
gboolean tg_case_withdraw (TgCase *self, const char *delivery, const char *reason,
                           const TgProgress *progress, GError **error);

/* A TgTableSample for each table of the one file called @name. Sets @options, which must be
 * cleared, to those that it is read with. */
GPtrArray *tg_case_sample_file (TgCase *self, const char *name, TgImportOptions *options,
                                GError **error);
