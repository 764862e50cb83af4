/* The findings that reviewers made: raised by hand, or by a filter saved as a check. They come
 * from the log and the trail alone. Immutable. */
#pragma once

#include "case/queue/tg-finding-entries.h"
#include "case/queue/tg-queue-item.h"

/* Stands as the check of every finding raised by hand. */
extern const TgCheck tg_check_raised_by_hand;

typedef struct
{
  TgCheck check;
  TgCheckResult result; /* A retired check is off. */
  TgCheckDefinition definition;
  const TgLogEntry *saved;
  const TgLogEntry *retired; /* Or NULL. */
} TgSavedCheck;

typedef struct
{
  GPtrArray *checks;   /* TgSavedCheck, oldest first. */
  GPtrArray *findings; /* TgOwnFinding */
  GPtrArray *entries;  /* Those that they were made from. */
  TgTrail *trail;
} TgOwnFindings;

typedef struct
{
  TgFinding finding;
  const TgLogEntry *raised;             /* NULL for a saved check's. */
  const char *texts[TG_N_TEXT_COLUMNS]; /* Borrowed, and lent to the finding. */
} TgOwnFinding;

/* One scan of the trail for each saved check, and one for all raised findings. If @earlier, which
 * may be NULL, still holds, that is returned instead. Fails with TG_ERROR_NEWER. */
TgOwnFindings *tg_own_findings_new (TgTrail *trail, const GPtrArray *entries,
                                    TgOwnFindings *earlier, GError **error);
TgOwnFindings *tg_own_findings_ref (TgOwnFindings *self);
void tg_own_findings_unref (TgOwnFindings *self);

/* Fails where making them would. */
gboolean tg_own_findings_check_readable (const GPtrArray *entries, GError **error);

/* Retired or not; NULL if there is none. */
const TgSavedCheck *tg_own_findings_find_check (const TgOwnFindings *self, const char *id);

/* A finding on @rows, which it takes, with the keys that they all share. The caller gives it an id
 * and a summary. */
TgOwnFinding *tg_own_finding_new (const TgTrail *trail, const TgCheck *check, GArray *rows);

/* The id of a finding from @check_id and @key, written as those of built-in checks are. */
char *tg_own_finding_make_id (const char *check_id, const char *key);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgOwnFindings, tg_own_findings_unref)
