/* Logs and signers for the review tests. */
#pragma once

#include "core/tg-error.h"
#include "decisions/tg-signing.h"
#include "log/tg-log-verify.h"
#include "support/tg-test.h"

#define PASSPHRASE "correct horse battery"

/* Made once for the whole program, since encrypting a key is slow. */
const TgIdentity *fixture_monitor (void);
const TgIdentity *fixture_manager (void);

/* The monitor's id with another key. */
const TgIdentity *fixture_namesake (void);

/* @name is a folder in the test's scratch folder. */
TgLog *fixture_create (const char *name);
TgLog *fixture_open_log (const char *name);
TgLogReport *fixture_verify (const char *name);

/* Copies the chains of @from into @to, except where @to has a longer one. */
void fixture_copy (const char *from, const char *to);

/* The file of the chain that holds the log's entry at @position. */
char *fixture_chain_path (TgLog *log, const char *name, guint position);

/* Makes this look like another computer. */
void fixture_forget (void);

void fixture_note (TgLog *log, const char *text);
TgDecisionTarget fixture_target (const char *finding_id);
void fixture_decide (TgLog *log, const TgIdentity *signer, const char *finding_id,
                     TgVerdict verdict);

char *fixture_read (const char *path);
void fixture_write (const char *path, const char *text, gssize length);

/* The log must fail to verify and to open. Its first problem must contain @place and @words. */
void fixture_assert_damaged (const char *name, const char *place, const char *words);
void fixture_assert_sound (const char *name, guint n_entries);

TgDecisions *fixture_read_decisions (TgLog *log);
