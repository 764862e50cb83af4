/* Reads a log and checks all of it, writing nothing anywhere. */
#pragma once

#include "log/tg-log-chain.h"

/* A merge writes the chains that it lengthens, whole, into the first of these, and counts once that
 * is renamed to the second. Until they have been moved from there, they stand in for the log's. */
#define TG_MERGING_FOLDER "merging"
#define TG_MERGED_FOLDER "merged"

/* The unsigned entries that mishaps leave. */
#define TG_ENTRY_BRANCH_SEEN "branch-seen"
#define TG_ENTRY_COPY_REJOINED "copy-rejoined"

typedef struct
{
  GPtrArray *problems; /* GError, naming file and line. The log is sound if there are none. */
  GPtrArray *notes;    /* Sentences on what is no fault but worth knowing, such as a torn line. */

  /* TgLogEntry. Where there are problems, each chain is taken only as far as its first. */
  GPtrArray *entries; /* In the order of tg_log_dup_entries(). */
  GPtrArray *heads;   /* The last of each chain, or of each of its branches. */
  GPtrArray *signers; /* The enrolment of each key that has signed. */

  GPtrArray *chains;    /* TgLogChain, in order of id; one for each branch of a fork. */
  GPtrArray *redundant; /* Files that hold nothing more than those. */

  const char *case_id; /* NULL if there are no entries. */
  guint n_signed;
  gboolean is_merging;       /* A merge was interrupted. */
  gboolean heads_remembered; /* Without this, a tail cut off would not show. */
  gboolean lacks_lost_work;  /* This computer saw signed entries in a copy that has gone. */
} TgLogReport;

/* @folder is the case's log/ folder. One that cannot be read is a problem in the report. */
TgLogReport *tg_log_verify (const char *folder);

/* The same, for a caller who holds the lock on the resolved @folder. It does not check again a
 * signature that this computer has checked, nor lines unchanged since @earlier, which may be NULL.
 */
TgLogReport *tg_log_read_locked (const char *folder, const TgLogReport *earlier);

/* As tg_log_verify(), but without the lock and without this computer's memory. */
TgLogReport *tg_log_read_files (const char *folder);

/* Whether reading @folder again would give the same. It costs little however long the log is. */
gboolean tg_log_report_is_current (const TgLogReport *self, const char *folder);

/* Takes in the TgLogEntry that were just @written to @chain, one of its own. */
void tg_log_report_follow_write (TgLogReport *self, TgLogChain *chain, const GPtrArray *written);

/* The same checks of a log that is not in a case, and so without this computer's memory: of
 * TgLogChain that have been read, or of TgLogEntry. @folder and @source name it in messages. */
TgLogReport *tg_log_report_new (GPtrArray *chains, const char *folder);
TgLogReport *tg_log_verify_entries (const char *source, const GPtrArray *entries);

/* The set of the hashes of the entries that no signature vouches for, and its size. */
GHashTable *tg_log_report_list_unvouched (const TgLogReport *self);
guint tg_log_report_count_unvouched (const TgLogReport *self);

/* Fails with the first problem. */
gboolean tg_log_report_check (const TgLogReport *self, GError **error);

void tg_log_report_free (TgLogReport *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgLogReport, tg_log_report_free)
