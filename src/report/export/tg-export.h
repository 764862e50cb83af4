/* One export, from either front end: a table, the trail, or the data at a cut-off. It reads only
 * its snapshot, so it shows no more than the reader may see, and any thread may run it. */
#pragma once

#include "analysis/compare/tg-moment.h"
#include "case/snapshot/tg-snapshot.h"
#include "core/tg-message.h"
#include "table/tg-table.h"

typedef enum
{
  TG_EXPORT_XLSX,
  TG_EXPORT_CSV,
  TG_EXPORT_JSON,
  TG_EXPORT_SQLITE,
  TG_EXPORT_ODM, /* Only for the trail. */
  TG_N_EXPORT_FORMATS
} TgExportFormat;

/* By a format's name or a file's extension, in any case. */
gboolean tg_export_format_parse (const char *name, TgExportFormat *format);
const char *tg_export_format_get_extension (TgExportFormat format);

/* "Excel workbook", translated. */
const char *tg_export_format_get_label (TgExportFormat format);

typedef struct
{
  TgSnapshot *snapshot;
  TgFilter *filter;
  TgExportFormat format;
  gboolean is_raw; /* CSV cells are not guarded. */

  /* With neither of these, it is the events that the filter lets through. */
  TgTable *table; /* Owned. */
  char *cut_off;  /* Owned. A moment as tg_moment_parse() reads it. */

  /* Once it is written. */
  guint n_rows;
  TgMessages *notes; /* What the file does not hold. */
} TgExport;

/* A NULL @filter lets everything through. */
TgExport *tg_export_new (TgSnapshot *snapshot, const TgFilter *filter, TgExportFormat format);
void tg_export_free (TgExport *self);

/* "events", "data" or the table's name. */
const char *tg_export_get_name (const TgExport *self);

/* Fails with TG_ERROR_INVALID if the parts do not go together, or as tg_moment_parse() does. */
gboolean tg_export_check (const TgExport *self, GError **error);

/* Whether tg_export_check() would refuse an unchecked snapshot. */
gboolean tg_export_needs_checks (const TgExport *self);

gboolean tg_export_write (TgExport *self, GOutputStream *stream, const TgProgress *progress,
                          GError **error);

/* The same into a file that appears only if all goes well. */
gboolean tg_export_save (TgExport *self, const char *path, const TgProgress *progress,
                         GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgExport, tg_export_free)
