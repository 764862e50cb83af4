/* Entries for the copy's own chain that go to disk in one write. The caller holds the log's lock.
 */
#pragma once

#include "log/tg-log-verify.h"

typedef struct
{
  const TgLogReport *log;
  const char *case_id;
  const char *actor;
  char *chain_id;
  const TgLogChain *chain; /* NULL until its file exists. */
  GPtrArray *unseen;       /* The other chains' heads that this one has yet to record. */
  GPtrArray *entries;
} TgLogBatch;

/* Set the first three members before. @folder is the copy's resolved log folder. */
gboolean tg_log_batch_begin (TgLogBatch *self, const char *folder, GError **error);

/* @unwritten gives the type, body and signing; its place in the chain is filled in here. A signer
 * who is new to the case is enrolled first. */
gboolean tg_log_batch_add (TgLogBatch *self, TgUnwrittenEntry unwritten, GError **error);

gboolean tg_log_batch_write (const TgLogBatch *self, const char *folder, GError **error);

/* Takes the written entries out again, before anyone else can have seen them. */
void tg_log_batch_unwrite (const TgLogBatch *self, const char *folder);

void tg_log_batch_clear (TgLogBatch *self);

/* A new case's or chain's id. */
char *tg_log_dup_random_id (void);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgLogBatch, tg_log_batch_clear)
