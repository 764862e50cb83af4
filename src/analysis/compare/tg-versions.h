/* Compares two versions of a study's design. A version that includes another inherits all that it
 * does not define itself. */
#pragma once

#include "analysis/compare/tg-sheet.h"

/* The const TgDesignEntry of each version that defines something, in the order read. */
GPtrArray *tg_versions_list (const TgTrail *trail);

/* Its key, or STUDY/KEY where another of @versions has the same. */
char *tg_version_dup_name (const GPtrArray *versions, const TgDesignEntry *version);

/* Fails with TG_ERROR_NOT_FOUND, saying why, unless there are two or more. */
gboolean tg_versions_check (const GPtrArray *versions, GError **error);

/* A line for each visit, form, group, item or code that was added to or retired from a parent, and
 * for each property that changed. The subjects affected are those with a value among @rows in the
 * thing itself or, for an addition, in what it was added to. */
TgSheet *tg_versions_compare (const TgStudy *study, const TgDesignEntry *from,
                              const TgDesignEntry *to, const GArray *rows);
