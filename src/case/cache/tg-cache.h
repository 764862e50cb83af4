/* What was worked out from a case's index, kept in cache.db for the next program that opens it.
 *
 * An entry is used only by the same program, on the same index, for a reader with the same
 * restriction, and under a plan that agrees on all that the work read of it. Whatever is missing,
 * stale or damaged is simply not there, and a failure to write is never reported. An entry that
 * was edited with care is found only by an auditor.
 *
 * Safe on any thread. A NULL cache keeps nothing. */
#pragma once

#include "case/cache/tg-packer.h"
#include "plan/tg-plan.h"

typedef struct _TgCache TgCache;

typedef struct
{
  /* When reading, @value is NULL, and it returns a new one that @free accepts even if the packer
   * broke. */
  gpointer (*pack) (TgPacker *packer, gpointer value, gconstpointer context);
  GDestroyNotify free;
  GEqualFunc equal; /* Given the kept one first. If NULL, equal values pack alike. */
} TgCacheKind;

typedef struct
{
  const TgCacheKind *kind;
  gconstpointer context; /* For the kind. */
  const char *scope;     /* From tg_cache_dup_scope(). */
  const char *name;      /* A scope has one entry of each. */
  const TgPlan *plan;
  const char *inputs; /* Stands for whatever else it depends on; may be NULL. */
} TgCacheKey;

/* NULL unless @trail is mapped from an index. It writes nothing until it is told that it may. */
TgCache *tg_cache_new (const char *case_folder, const TgTrail *trail);

/* One that recalls nothing, and compares what it is given to keep with what @audited has. */
TgCache *tg_cache_new_auditor (TgCache *audited);

TgCache *tg_cache_ref (TgCache *self);
void tg_cache_unref (TgCache *self);

/* For readers from whom these items are masked, and who see only these sites. Either may be NULL.
 */
char *tg_cache_dup_scope (char *const *blinded, char *const *sites);

/* Whether there is an entry of that name, or with NULL of any, be it stale. */
gboolean tg_cache_holds (TgCache *self, const char *scope, const char *name);

/* A new value, or NULL. What the plan was asked for it counts as read again. */
gpointer tg_cache_recall (TgCache *self, const TgCacheKey *key);

/* @reads are as tg-plan-reads.h has them. The entry is in memory until it is saved. */
void tg_cache_keep (TgCache *self, const TgCacheKey *key, gconstpointer value, char *const *reads);

/* Recalls the value, or else makes, keeps and saves it. NULL only if @make gives NULL. */
gpointer tg_cache_obtain (TgCache *self, const TgCacheKey *key, gpointer (*make) (gpointer data),
                          gpointer data);

/* Whether it would recall something other than @value. */
gboolean tg_cache_differs (TgCache *self, const TgCacheKey *key, gconstpointer value);

/* Of an auditor: the names of the entries that differed. */
GStrv tg_cache_dup_differences (TgCache *self);

gboolean tg_cache_is_auditor (const TgCache *self);

/* For when the trail and the plan have become the case's. */
void tg_cache_allow_saving (TgCache *self);
gboolean tg_cache_may_save (TgCache *self);
void tg_cache_save (TgCache *self);

/* For a file that is too large to be an entry. */
char *tg_cache_dup_path (const TgCache *self, const char *name);

/* With all such files. */
void tg_cache_remove (const char *case_folder);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgCache, tg_cache_unref)
