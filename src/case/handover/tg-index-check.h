/* Holds index.db to the evidence: reads all of it again in memory, runs the checks on both trails,
 * and compares. It writes nothing, and costs as much as an import. */
#pragma once

#include "case/handover/tg-case-verify.h"

/* Adds to the problems of @report, which has none yet. Fails only if cancelled. */
gboolean tg_case_check_index (const char *folder, TgCaseReport *report, const TgProgress *progress,
                              GError **error);
