/* Who reads a case, and what is kept from them. Immutable. */
#pragma once

#include "case/blinding/tg-blinding-rules.h"
#include "core/tg-message.h"

typedef struct
{
  TgAccounts *accounts;
  TgBlindingRules *rules;
  char *id;                 /* NULL if no one has signed in. */
  const TgAccount *account; /* NULL also for someone who is new to an open case. */
  GError *refusal;          /* Why they are shown no data at all, or NULL. */
  GStrv blinded;            /* Borrowed. The blinded items, if they are masked; else NULL. */
  GStrv sites;              /* Borrowed. The only sites shown; NULL for all. */

  /* A lone reviewer has no blinded role: they see masks until they unblind themselves, but may
   * seal. */
  gboolean is_bound_by_blinding;
} TgViewer;

/* @entries holds TgLogEntry. */
TgViewer *tg_viewer_new (const char *id, const char *public_key, GPtrArray *entries,
                         TgBlindingRules *rules);
void tg_viewer_free (TgViewer *self);

gboolean tg_viewer_is_restricted (const TgViewer *self);

/* A log cannot be masked and still be verified. If this is FALSE, they export it encrypted. */
gboolean tg_viewer_may_read_log_file (const TgViewer *self);

/* tg_account_describe(), and whether the account is blinded. */
char *tg_viewer_describe_account (const TgViewer *self, const TgAccount *account);

/* Fails with TG_ERROR_DENIED, saying why, and logs nothing: use it to grey a button out.
 * Whatever acts calls tg_case_authorise(). */
gboolean tg_viewer_may (const TgViewer *self, TgAction action, GError **error);

/* A sentence on what is kept from them, for pages and reports to show; NULL if nothing is. */
TgMessage *tg_viewer_dup_limits (const TgViewer *self);
char *tg_viewer_describe_limits (const TgViewer *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgViewer, tg_viewer_free)
