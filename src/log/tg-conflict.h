/* Something that separate copies of a case did, and that a merge could not simply combine. */
#pragma once

#include <glib.h>

typedef enum
{
  TG_CONFLICT_DECISION,
  TG_CONFLICT_PLAN,
  TG_CONFLICT_ACCOUNT,
  TG_CONFLICT_POLICY,
  TG_CONFLICT_KEY, /* One id with two keys. */
  TG_CONFLICT_FORK,
  TG_N_CONFLICT_KINDS
} TgConflictKind;

/* "plan", which is permanent; and its translation for people. */
const char *tg_conflict_kind_get_name (TgConflictKind kind);
const char *tg_conflict_kind_get_label (TgConflictKind kind);

typedef struct
{
  TgConflictKind kind;
  char *subject;      /* The finding, setting, account, rule or chain. */
  char *description;  /* Sentences on what each copy did, and on what holds meanwhile. */
  const char *remedy; /* NULL if it is only on view, with nothing to resolve. */
} TgConflict;

/* An array that owns its TgConflict. */
GPtrArray *tg_conflicts_new (void);

/* @remedy must last. Does nothing if the same is there already. */
void tg_conflicts_add (GPtrArray *conflicts, TgConflictKind kind, const char *subject,
                       const char *remedy, const char *description_format, ...)
    G_GNUC_PRINTF (5, 6);

/* Whether one of @kind is yet to be resolved. A NULL @subject stands for any. */
gboolean tg_conflicts_are_open (const GPtrArray *conflicts, TgConflictKind kind,
                                const char *subject);
