/* All that concerns one site, subject or user, for the window and the reports alike. It reads only
 * its snapshot, so it is masked and limited as its reader is. Immutable, and safe on any thread. */
#pragma once

#include "case/snapshot/tg-snapshot.h"
#include "report/profiles/tg-profile-names.h"
#include "store/tg-query.h"

typedef struct
{
  TgSnapshot *snapshot;
  const TgStudy *study;
  TgName name;
  TgFilter *scope;     /* It selects the rows. */
  GArray *rows;        /* TgRow, ascending. */
  GPtrArray *subjects; /* const TgSubject: a site's, or those with a subject's key. */
  GPtrArray *findings; /* const TgQueueItem, less the lapsed ones, in order of risk. */
  guint by_type[TG_N_EVENT_TYPES];
} TgProfile;

/* @text is a key or a label. @within may be NULL for the whole case. It needs the checks, and takes
 * a pass over the trail. Fails with TG_ERROR_NOT_FOUND. */
TgProfile *tg_profile_new (TgSnapshot *snapshot, TgColumn column, const char *text,
                           const TgFilter *within, GError **error);
void tg_profile_unref (TgProfile *self);

gboolean tg_profile_has_row (const TgProfile *self, TgRow row);

/* Its scope, narrowed to the events of one or two types. */
TgFilter *tg_profile_dup_scope_of (const TgProfile *self, TgEventType type, TgEventType other);

/* The const TgEpisode of its findings: those in which one of them waits, then the others. */
GPtrArray *tg_profile_list_episodes (const TgProfile *self, guint *n_waiting);

/* Its const TgQueueItem with open actions, the earliest due first. */
GPtrArray *tg_profile_list_open_actions (const TgProfile *self);

/* The TgRow that opened each of its queries that is not yet closed, ascending. */
GArray *tg_profile_list_open_queries (const TgProfile *self);

/* Whether its reader sees only some sites, and so no row of a table that names none. */
gboolean tg_profile_is_limited (const TgProfile *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgProfile, tg_profile_unref)
