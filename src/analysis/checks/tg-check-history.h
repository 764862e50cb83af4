/* The checks that look for changes, and so cannot be clear on last values alone. */
#pragma once

#include "analysis/checks/tg-check.h"

/* If the check is one and the study lacks a history, says so in @result, which keeps its findings.
 */
void tg_check_require_history (TgCheckResult *result, const TgStudy *study);
