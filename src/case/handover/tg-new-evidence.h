/* The evidence that another copy's entries name. */
#pragma once

#include "core/tg-progress.h"

/* Marks as not held each absent file that the TgLogEntry @after name, and @before did not. Evidence
 * that was named before and is absent stays lost. */
gboolean tg_new_evidence_mark (const char *case_folder, const GPtrArray *before,
                               const GPtrArray *after, GError **error);

/* Copies into @incoming what @entries name, the case at @from holds, and the one at @to lacks. */
gboolean tg_new_evidence_copy (const char *from, const char *to, const char *incoming,
                               const GPtrArray *entries, const TgProgress *progress,
                               GError **error);
