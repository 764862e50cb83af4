/* The case's present reader: what they may do, and the workstation's own trail of what they did.
 * Every function is safe on any thread, also in the midst of a change, and waits for the disk. */
#pragma once

#include "case/entries/tg-access-entries.h"
#include "case/tg-case.h"

/* Judges the reader by the log as it is now. A refusal is logged, and fails with TG_ERROR_DENIED
 * and a sentence that says why. */
gboolean tg_case_authorise (TgCase *self, TgAction action, GError **error);

/* The same for what @signer is about to sign; a NULL @signer is the reader. If anyone is signed in,
 * or the policy requires it, @signer must be the reader. */
gboolean tg_case_authorise_signer (TgCase *self, const TgIdentity *signer, TgAction action,
                                   GError **error);

/* Adds an entry to the workstation's trail. @type is followed by pairs of a member's name and its
 * text, which may be NULL. A log that cannot be written is no failure: see below. */
void tg_case_note (TgCase *self, const char *type, ...) G_GNUC_NULL_TERMINATED;

/* Call once @what ("events", "inspection report") has been written to @path. */
void tg_case_note_export (TgCase *self, const char *what, const char *path);

/* A sentence if the last note could not be written, as on read-only media; else NULL. */
char *tg_case_dup_logging_problem (TgCase *self);
