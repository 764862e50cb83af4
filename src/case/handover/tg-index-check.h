/* Holds index.db to the evidence, and the cache to the index: reads all the evidence again, runs
 * the checks on both trails, and compares. It costs as much as an import, and writes nothing, but
 * it removes a cache that differs. */
#pragma once

#include "case/handover/tg-case-verify.h"

/* Adds to the problems of @report, which has none yet. Fails only if cancelled. */
gboolean tg_case_check_index (const char *folder, TgCaseReport *report, const TgProgress *progress,
                              GError **error);
