/* Reads a log and checks all of it, writing nothing anywhere. */
#pragma once

#include "review/tg-log-chain.h"

typedef struct
{
  GPtrArray *problems; /* GError, naming file and line. The log is sound if there are none. */
  GPtrArray *notes;    /* Sentences on what is no fault but worth knowing, such as a torn line. */

  /* TgLogEntry. Where there are problems, each chain is taken only as far as its first. */
  GPtrArray *entries; /* In the order of tg_log_dup_entries(). */
  GPtrArray *heads;   /* The last of each chain. */
  GPtrArray *signers; /* Each signer's enrolment, the owner's first. */

  GPtrArray *chains; /* TgLogChain, in order of id. */

  const char *case_id; /* NULL if there are no entries. */
  guint n_signed;
  guint n_after_last_signature; /* Entries that no signature vouches for. */
  gboolean heads_remembered;    /* Without this, a tail cut off would not show. */
} TgLogReport;

/* @folder is the case's log/ folder. One that cannot be read is a problem in the report. */
TgLogReport *tg_log_verify (const char *folder);

/* The same, for a caller who holds the lock on the resolved @folder. Lines that are unchanged since
 * @earlier, which may be NULL, are not checked again. */
TgLogReport *tg_log_verify_locked (const char *folder, const TgLogReport *earlier);

/* The same checks of a log that is not in a case, and so without this computer's memory: of
 * TgLogChain that have been read, or of TgLogEntry. @folder and @source name it in messages. */
TgLogReport *tg_log_report_new (GPtrArray *chains, const char *folder);
TgLogReport *tg_log_verify_entries (const char *source, const GPtrArray *entries);

/* Fails with the first problem. */
gboolean tg_log_report_check (const TgLogReport *self, GError **error);

void tg_log_report_free (TgLogReport *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgLogReport, tg_log_report_free)
