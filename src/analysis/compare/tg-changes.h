/* How the data differ between two moments. Finding out replays the whole trail twice; narrowing
 * the result to a scope only scans the events between the moments. */
#pragma once

#include "analysis/compare/tg-sheet.h"
#include "core/tg-progress.h"

/* Every field that differs, or that differed in between, in the order of fields. Fails only if
 * cancelled. Show it through tg_changes_narrow(). */
TgSheet *tg_changes_compare (const TgStudy *study, TgMoment from, TgMoment to,
                             const TgProgress *progress, GError **error);

typedef enum
{
  TG_CHANGES_ONLY_CRITICAL = 1 << 0,
  TG_CHANGES_WITH_REVERTED = 1 << 1,
} TgChangesFlags;

/* The fields of @all for which some event between the moments matches @filter, less its period. */
TgSheet *tg_changes_narrow (TgSheet *all, const TgFilter *filter, TgChangesFlags flags);

/* A narrowed sheet's counts by TG_COLUMN_SITE or TG_COLUMN_FORM, the largest first. */
TgSheet *tg_changes_count (TgSheet *narrowed, TgColumn column);

/* Fails with TG_ERROR_NOT_FOUND if no item of the trail is critical. */
gboolean tg_changes_check_critical (const TgStudy *study, GError **error);
