/* The slow work of the Reports page: a preview, a file, or another case for the portfolio. */
#pragma once

#include "app/models/tg-session.h"
#include "report/kinds/tg-report.h"

/* A preview stops after this many. */
#define TG_PREVIEW_PAGES 60

typedef struct
{
  GPtrArray *cases; /* TgCase: the open one, then a portfolio's others. */
  TgReportRequest request;
  TgReportFormat format;
  char *path;
  gboolean adds_case; /* The path is of a case to open, not of a file to write. */

  TgReport *report;
  TgPages *pages;
  TgCase *opened;
} TgReportJob;

/* Copies what it needs of the session as it is now. @others holds TgCase. */
TgReportJob *tg_report_job_new (TgSession *session, const TgReportKind *kind, const char *check,
                                GPtrArray *others, TgPaper paper);
TgReportJob *tg_report_job_ref (TgReportJob *self);

/* Only on the main thread. It is freed on another. */
void tg_report_job_unref (gpointer job);

/* Whether both would make the same pages. */
gboolean tg_report_job_equal (const TgReportJob *a, const TgReportJob *b);

/* Each is a TgWork's run. The first gives @report and @pages; the last opens the case at @path. */
gboolean tg_report_job_preview (gpointer job, const TgProgress *progress, GError **error);
gboolean tg_report_job_save (gpointer job, const TgProgress *progress, GError **error);
gboolean tg_report_job_open (gpointer job, const TgProgress *progress, GError **error);
