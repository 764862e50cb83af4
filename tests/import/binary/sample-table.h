/* A table made from a seed, and the files that other libraries write of it. */
#pragma once

#include <glib.h>

typedef enum
{
  SAMPLE_TEXT,
  SAMPLE_NUMBER,
  SAMPLE_DATE,
  SAMPLE_DATETIME,
  SAMPLE_N_KINDS
} SampleKind;

typedef struct
{
  guint n_rows;
  guint n_columns;
  SampleKind *kinds;
  char **cells; /* Row after row, as they must be read back. NULL is missing. */
} SampleTable;

/* Columns are called V0, V1 and so on. The first is never empty. */
SampleTable *sample_table_new (guint32 seed, guint n_rows);
void sample_table_free (SampleTable *self);

GBytes *sample_table_write_xpt5 (const SampleTable *self);
GBytes *sample_table_write_xpt8 (const SampleTable *self);
GBytes *sample_table_write_sas7bdat (const SampleTable *self);
GBytes *sample_table_write_sas7bdat_compressed (const SampleTable *self);
GBytes *sample_table_write_xlsx (const SampleTable *self);
GBytes *sample_table_write_xlsx_inline (const SampleTable *self);
GBytes *sample_table_write_dataset_json (const SampleTable *self);
GBytes *sample_table_write_dataset_ndjson (const SampleTable *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SampleTable, sample_table_free)
