/* What is wrong with a case that is found on opening it. */
#pragma once

#include "case/entries/tg-manifest.h"
#include "case/tg-case.h"

/* Sentences for whoever opened the case: that its index was damaged, and which evidence is missing.
 */
GStrv tg_case_dup_notices (TgCase *self);

/* These two record them, in the course of a change. */
void tg_case_notice_damaged_index (TgCase *self);
void tg_case_notice_missing_evidence (TgCase *self, const TgManifest *manifest);

/* Fails, mostly with TG_ERROR_NEWER, if any of @entries would keep a case from opening. Ask before
 * writing anything to a case, or taking entries into it. */
gboolean tg_entries_check_readable (GPtrArray *entries, GError **error);
