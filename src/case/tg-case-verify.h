/* Checks a case's log and every byte of its evidence. It needs no open case, and writes nothing. */
#pragma once

#include "core/tg-progress.h"
#include "review/tg-log-verify.h"

typedef struct
{
  GPtrArray *problems; /* GError, the log's first. The case is sound if there are none. */
  GPtrArray *notes;    /* Sentences, the log's among them. */
  guint n_evidence_files;
  TgLogReport *log;
} TgCaseReport;

/* Fails only if cancelled, or if @folder is no case. */
TgCaseReport *tg_case_verify (const char *folder, const TgProgress *progress, GError **error);
void tg_case_report_free (TgCaseReport *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgCaseReport, tg_case_report_free)
