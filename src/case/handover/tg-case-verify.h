/* Checks a case's log, every byte of its evidence, its index and its cache; or a seal. It writes
 * nothing, but removes a cache that is wrong. */
#pragma once

#include "case/entries/tg-manifest.h"
#include "core/tg-progress.h"
#include "log/tg-log-verify.h"

typedef struct
{
  GPtrArray *problems; /* GError, the log's first. The case is sound if there are none. */
  GPtrArray *notes;    /* Sentences, the log's among them. */
  guint n_evidence_files;
  guint n_not_held;
  TgLogReport *log;
  TgManifest *manifest;      /* NULL if the log's imports cannot be read. */
  const TgLogEntry *sealing; /* Of a seal whose signature holds; else NULL. */
} TgCaseReport;

/* Fails only if cancelled, or if @folder is neither a case nor a seal. */
TgCaseReport *tg_case_verify (const char *folder, const TgProgress *progress, GError **error);

/* Takes @log, and starts from its problems and those of authority. */
TgCaseReport *tg_case_report_new (TgLogReport *log);

/* Fails with the first problem. */
gboolean tg_case_report_check (const TgCaseReport *self, GError **error);

/* Lines for people on a sound case or seal: counts, keys' fingerprints and heads. */
GStrv tg_case_report_describe (const TgCaseReport *self);
void tg_case_report_free (TgCaseReport *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgCaseReport, tg_case_report_free)
