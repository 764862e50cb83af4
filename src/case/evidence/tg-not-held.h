/* Which of the evidence that the log names this copy never received. An empty file SHA256.not-held
 * stands in the evidence folder for each, so one that is absent without it is lost. */
#pragma once

#include "store/tg-trail.h"

#define TG_NOT_HELD_SUFFIX ".not-held"

/* A set of hashes. */
GHashTable *tg_not_held_list (const char *case_folder);

guint tg_trail_count_not_held (const TgTrail *trail);

/* On files that are not held, and on repeats that an earlier version counted twice. */
GStrv tg_trail_dup_warnings (const TgTrail *trail);

/* Does nothing if the file is there. */
gboolean tg_not_held_mark (const char *case_folder, const char *sha256, GError **error);

/* Unmarks the files that have been received and, unless @named is NULL, those that it lacks.
 * FALSE if a marker could not be removed. */
gboolean tg_not_held_drop_markers (const char *case_folder, GHashTable *named);

gboolean tg_evidence_is_held (const char *case_folder, const char *sha256);
gboolean tg_not_held_has_marker (const char *case_folder, const char *sha256);
