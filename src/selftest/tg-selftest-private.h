/* What the parts of the self-test share. */
#pragma once

#include "case/tg-case.h"
#include "core/tg-i18n.h"
#include "selftest/tg-known-cases.h"
#include "selftest/tg-selftest.h"

typedef struct
{
  TgSelftest *test;
  TgSelftestPart part;
  const TgProgress *progress;
  char *folder; /* Temporary. It also stands for the user's own folders. */
} TgSelftestRun;

/* A TgSelftestResult before it is judged. All borrowed. */
typedef struct
{
  const char *subject, *preamble, *name, *given;
  const char *expected, *actual; /* It passes only if they are equal. */
  const char *said;              /* What the program put into words; may be NULL. */
  const char *words;             /* What that must contain in English; may be NULL. */
  const GError *error;           /* If set, the case could not be carried out, and fails. */
} TgObserved;

void tg_selftest_record (TgSelftestRun *run, const TgObserved *observed);

/* Tries the cases at @path, for each id that @get_subject gives before NULL. A subject without a
 * case fails, and so does a case for no subject. */
void tg_selftest_try_cases (TgSelftestRun *run, const char *path,
                            const char *(*get_subject) (guint index),
                            void (*try_case) (TgSelftestRun *run, const TgKnownCase *known));

void tg_selftest_try_readers (TgSelftestRun *run);
void tg_selftest_try_checks (TgSelftestRun *run);
void tg_selftest_try_episodes (TgSelftestRun *run);
void tg_selftest_try_indicators (TgSelftestRun *run);
void tg_selftest_try_statistics (TgSelftestRun *run);
void tg_selftest_try_signatures (TgSelftestRun *run);
void tg_selftest_try_tampering (TgSelftestRun *run);

/* tg-selftest-scratch.c: files in the run's folder. */

char *tg_selftest_dup_path (const TgSelftestRun *run, const char *name);
gboolean tg_selftest_write (const TgSelftestRun *run, const char *name, GBytes *bytes,
                            GError **error);

/* Writes the built-in file @known_path as @name. */
gboolean tg_selftest_unpack (const TgSelftestRun *run, const char *known_path, const char *name,
                             GError **error);

/* Imports the file or folder @name into the new case NAME.trailglass. @options may be NULL. */
TgCase *tg_selftest_import (const TgSelftestRun *run, const char *name,
                            const TgImportOptions *options, GError **error);

/* The same, of the small built-in study. */
TgCase *tg_selftest_import_study (const TgSelftestRun *run, const char *name, GError **error);

/* The built-in identity, whose key is published. */
#define TG_SELFTEST_ID "selftest"
#define TG_SELFTEST_PASSPHRASE "a passphrase that everyone knows"
#define TG_SELFTEST_IDENTITY_FILE "trailglass/identities/selftest.identity"
TgIdentity *tg_selftest_unlock (const TgSelftestRun *run, const char *passphrase, GError **error);

/* Signs that the case's first finding is explained, with this comment. */
#define TG_SELFTEST_COMMENT "Matches the source"
gboolean tg_selftest_decide (TgCase *opened, const TgIdentity *signer, GError **error);

void tg_selftest_remove_folder (const char *folder);
