/* One request to open a case or to change what it holds, from its choice of files to its result. No
 * widgets. */
#pragma once

#include "case/deliveries/tg-case-import.h"
#include "case/tg-case.h"

typedef enum
{
  TG_OPENING_CASE,       /* The one path is a case. */
  TG_OPENING_PACKAGE,    /* The paths get a case in the user's data folder. */
  TG_OPENING_SAMPLE,     /* No paths. */
  TG_OPENING_ADDITION,   /* The paths join @opened. */
  TG_OPENING_REREAD,     /* The paths name files of @opened; none stands for all. */
  TG_OPENING_WITHDRAWAL, /* The paths are a delivery of @opened, and the reason. */
} TgOpeningKind;

typedef struct
{
  TgOpeningKind kind;
  GStrv paths;
  TgImportOptions options;
  guint most_checked_at_once; /* A case with more events is shown before its checks have run. */
  gboolean rejoins;           /* Mend a case that another copy has replaced. */
  TgCase *opened;
  TgImportResult result;
  gboolean can_rejoin; /* It failed, and would not with @rejoins. */
  char *rejoining;     /* Sentences on what that did, or NULL. */
} TgOpening;

/* @paths may be NULL for the sample, and @opened is the case to change, if any. */
TgOpening *tg_opening_new (TgOpeningKind kind, const char *const *paths, TgCase *opened);

/* The same request and options, to try again. */
TgOpening *tg_opening_copy (const TgOpening *self);
void tg_opening_free (gpointer self);

/* Whether it changes a case that is open already. */
gboolean tg_opening_is_change (const TgOpening *self);

/* Slow. */
gboolean tg_opening_run (gpointer self, const TgProgress *progress, GError **error);

/* "Importing delivery.zip" */
char *tg_opening_dup_title (const TgOpening *self);

/* What a finished import brought; NULL if a case was only opened. */
char *tg_opening_dup_outcome (const TgOpening *self);
