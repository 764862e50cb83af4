/* A case's append-only record: one hash-chained file for each working copy.
 *
 * Every function is safe on any thread, and beside other programs using the same case. A copy is
 * known by its path, so create the log where it will stay: a moved one starts a new chain. */
#pragma once

#include "identity/tg-identity.h"
#include "log/tg-log-verify.h"

typedef struct _TgLog TgLog;

/* @folder is the case's log/ folder. Creating makes it, with a new case id and a first entry. */
TgLog *tg_log_create (const char *folder, GError **error);

/* The same with a second entry, by @actor, which may be NULL. The folder appears with both or not
 * at all: until then its name has this suffix. */
#define TG_LOG_PARTIAL_SUFFIX ".new"
TgLog *tg_log_create_with (const char *folder, const char *actor, const char *type,
                           JsonObject *body, GError **error);

/* Writes nothing in @folder. Fails with TG_ERROR_DAMAGED on the first problem that
 * tg_log_verify() would list, or with TG_ERROR_NEWER. */
TgLog *tg_log_open (const char *folder, GError **error);
void tg_log_free (TgLog *self);

const char *tg_log_get_case_id (const TgLog *self);

/* Whether this copy is new to the computer, and lacks signed entries that a lost one had. */
gboolean tg_log_lacks_lost_work (const TgLog *self);

/* Whom unsigned entries are attributed to from now on; NULL for the system's user. */
void tg_log_set_actor (TgLog *self, const char *id);

/* Takes in what other programs have appended. Appending does this too. */
gboolean tg_log_refresh (TgLog *self, GError **error);

/* The TgLogEntry of every chain, each after all that it had seen. The array never changes. */
GPtrArray *tg_log_dup_entries (TgLog *self);

/* Once this returns TRUE the entry is on disk. @type is lower-case words joined by hyphens.
 * @body is borrowed, and its strings must be UTF-8. */
gboolean tg_log_append (TgLog *self, const char *type, JsonObject *body, GError **error);

/* Makes a body's JSON from the up-to-date @entries while no one else can append. It must not call
 * the log. */
typedef char *(*TgLogBodyFunc) (GPtrArray *entries, gconstpointer user_data, GError **error);

/* Enrols a signer who is new to the case first. Fails with TG_ERROR_DENIED if the case knows
 * their id by another key. */
gboolean tg_log_append_signed (TgLog *self, const TgIdentity *signer, const char *meaning,
                               const char *type, TgLogBodyFunc make_body, gconstpointer user_data,
                               GError **error);

/* Something outside the log that must come to be together with an entry. Neither function may call
 * the log, and no one else can read it meanwhile. If either fails, the log is as it was. */
typedef struct
{
  /* Before the entry is written; @entries end in it. */
  gboolean (*prepare) (GPtrArray *entries, gpointer user_data, GError **error);
  gboolean (*complete) (gpointer user_data, GError **error);
  gpointer user_data;
} TgLogWitness;

/* Signs a body that is ready. @witness may be NULL. */
gboolean tg_log_sign_witnessed (TgLog *self, const TgIdentity *signer, const char *meaning,
                                const char *type, JsonObject *body, const TgLogWitness *witness,
                                GError **error);

/* Given the entries before and after a merge that adds some, before any is written. It may refuse
 * them, and must not call the log. */
typedef gboolean (*TgLogMergeFunc) (GPtrArray *before, GPtrArray *after, gpointer user_data,
                                    GError **error);

/* Adds the entries of @incoming, a sound log that @source names, which this one lacks. */
gboolean tg_log_merge (TgLog *self, const TgLogReport *incoming, const char *source,
                       TgLogMergeFunc prepare, gpointer user_data, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgLog, tg_log_free)
