/* Rows that are ready to be exported. A table holds what it reads and never changes once its
 * columns are added, so any thread may write it. Cells are made on demand. */
#pragma once

#include "core/tg-progress.h"
#include "table/tg-listing.h"

typedef enum
{
  TG_EXPORT_TEXT,
  TG_EXPORT_COUNT,
  TG_EXPORT_DECIMAL,
} TgExportType;

typedef struct
{
  guint id;
  char *name;
  TgExportType type;
  const char *meaning; /* Untranslated; may be NULL. */
} TgExportColumn;

typedef struct
{
  char *name;
  GArray *columns; /* TgExportColumn */
  guint n_rows;

  /* FALSE where null. */
  gboolean (*append_cell) (gconstpointer data, guint position, guint id, GString *out);
  gpointer data;
  GDestroyNotify free_data;
} TgExportTable;

/* The caller sets the last three members. */
TgExportTable *tg_export_table_new (const char *name, guint n_rows);
TgExportTable *tg_export_table_ref (TgExportTable *self);
void tg_export_table_unref (TgExportTable *self);

/* A name that is taken gets a number: "value (2)". It borrows @meaning. */
void tg_export_table_add_column (TgExportTable *self, guint id, const char *name, TgExportType type,
                                 const char *meaning);

static inline const TgExportColumn *
tg_export_table_get_column (const TgExportTable *self, guint index)
{
  return &g_array_index (self->columns, TgExportColumn, index);
}

/* A table that keeps copies of its cells, for few rows. Its columns' ids count from 0. Add the
 * columns, then the cells row by row; NULL is null. */
TgExportTable *tg_export_table_new_stored (const char *name);
void tg_export_table_store (TgExportTable *self, const char *text);
void tg_export_table_store_count (TgExportTable *self, guint64 count);

/* Reports on every so many rows. FALSE if cancelled. */
gboolean tg_export_step (const TgProgress *progress, guint position, guint n_rows, GError **error);

gboolean tg_export_table_write (const TgExportTable *self, GOutputStream *stream,
                                TgListingFormat format, const TgProgress *progress, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgExportTable, tg_export_table_unref)
