/* The registry of report kinds, and a report made from a snapshot. A report reads only what its
 * snapshot holds, so it is blinded as its reader is. One thread at a time may use it. */
#pragma once

#include "case/review/tg-review-state.h"
#include "report/pdf/tg-pages.h"
#include "table/tg-table-write.h"

typedef struct _TgReport TgReport;

typedef enum
{
  TG_REPORT_GROUP_REVIEW,
  TG_REPORT_GROUP_QUESTION,
  TG_REPORT_GROUP_LISTING,
  TG_REPORT_GROUP_TRAIL,
} TgReportGroup;

/* Translated. */
const char *tg_report_group_get_label (TgReportGroup group);

typedef enum
{
  TG_REPORT_LISTS = 1 << 0, /* It can also be written as a listing. */
  TG_REPORT_LANDSCAPE = 1 << 1,
  TG_REPORT_HAS_CONTENTS = 1 << 2,
  TG_REPORT_TAKES_CHECK = 1 << 3,
  TG_REPORT_TAKES_CASES = 1 << 4,
  TG_REPORT_OPENS_ITSELF = 1 << 5, /* It has a page of its own before the usual front. */
  TG_REPORT_WIDE_LISTING = TG_REPORT_LISTS | TG_REPORT_LANDSCAPE,
} TgReportTraits;

/* Pass the title and the purpose through _() to show. */
typedef struct
{
  const char *id;
  TgReportGroup group;
  TgReportTraits traits;
  const char *title;
  const char *purpose;
  void (*write) (TgReport *report);
} TgReportKind;

guint tg_report_kinds_get_count (void);
const TgReportKind *tg_report_kinds_get (guint index);
const TgReportKind *tg_report_kinds_find (const char *id);

/* All borrowed. */
typedef struct
{
  const TgReportKind *kind;
  TgSnapshot *snapshot;
  const TgFilter *filter;
  gboolean site_time;
  const char *check;   /* With TG_REPORT_TAKES_CHECK; NULL for all. */
  GPtrArray *others;   /* With TG_REPORT_TAKES_CASES, the TgSnapshot of each other case; or NULL. */
  GArray *rows;        /* Those of the filter, where they are at hand; or NULL. */
  gboolean is_opening; /* With TG_REPORT_OPENS_ITSELF, only that page is wanted. */
} TgReportRequest;

struct _TgReport
{
  TgDocument *document;
  TgTable *listing; /* With TG_REPORT_LISTS. */
  GArray *evidence; /* The TgRows that it lists; NULL if it is no list of events. */

  /* For its kind to write from. */
  const TgReportKind *kind;
  guint end_of_front; /* Among the blocks. */
  TgSnapshot *snapshot;
  TgSignatureCautions *cautions;
  const TgTrail *trail;
  TgStudy *study;
  TgFilter *filter;
  gboolean site_time;
  const TgCheckResult *check;
  GPtrArray *others;
  GArray *rows;        /* TgRow, in scope. */
  GPtrArray *findings; /* const TgQueueItem, in scope. */
  GPtrArray *kept_rows;
  GStringChunk *phrases;
};

/* Takes a few passes over the trail. Fails with TG_ERROR_NOT_FOUND for an unknown check. */
TgReport *tg_report_new (const TgReportRequest *request, GError **error);
void tg_report_free (TgReport *self);

/* Where the locale's paper is Letter, that; else A4. */
TgPaper tg_paper_get_default (void);

typedef struct
{
  gboolean is_pdf;
  TgPaper paper;
  TgTableFormat listing;
} TgReportFormat;

/* Sets all but the paper by how @path ends. Fails with TG_ERROR_INVALID, saying what @kind takes.
 */
gboolean tg_report_format_choose (TgReportFormat *self, const TgReportKind *kind, const char *path,
                                  GError **error);

/* tg_report_new() for a PDF. A listing is for programs, and so in English. */
TgReport *tg_report_new_for_file (const TgReportRequest *request, const TgReportFormat *format,
                                  GError **error);

/* The stream stays open. */
gboolean tg_report_write (TgReport *self, const TgReportFormat *format, GOutputStream *stream,
                          const TgProgress *progress, GError **error);

/* A failure leaves @path as it was. */
gboolean tg_report_save (TgReport *self, const TgReportFormat *format, const char *path,
                         const TgProgress *progress, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgReport, tg_report_free)
