/* A table that is not a trail: an SDTM domain, a snapshot, or a reference table. Cells are text.
 * It is filled once, then shared read-only. */
#pragma once

#include "core/tg-text.h"

typedef struct
{
  const char *name;
  const char *label;  /* May be NULL. */
  const char *format; /* The source's type or display format, such as "DATE9."; may be NULL. */
} TgDatasetColumn;

typedef struct _TgDataset TgDataset;

/* @role is "sites", "users", "training" and so on for a reference table, else NULL. */
TgDataset *tg_dataset_new (const char *name, const char *label, const char *role);
TgDataset *tg_dataset_ref (TgDataset *self);
void tg_dataset_unref (TgDataset *self);

/* Rows that are already there get null in the new column. Returns its index. */
guint tg_dataset_add_column (TgDataset *self, const TgDatasetColumn *column);

/* One cell for each column. @line is where the row is in its file. */
void tg_dataset_add_row (TgDataset *self, const TgText *cells, guint64 line);

const char *tg_dataset_get_name (const TgDataset *self);
const char *tg_dataset_get_label (const TgDataset *self);
const char *tg_dataset_get_role (const TgDataset *self);
guint tg_dataset_get_n_rows (const TgDataset *self);
guint tg_dataset_get_n_columns (const TgDataset *self);
const TgDatasetColumn *tg_dataset_get_column (const TgDataset *self, guint column);

/* By name, whatever its case and separators; -1 if there is none. */
int tg_dataset_find_column (const TgDataset *self, const char *name);

/* NULL for a null cell, and for column -1. */
const char *tg_dataset_get_cell (const TgDataset *self, guint row, int column);
guint64 tg_dataset_get_line (const TgDataset *self, guint row);

/* The number of the source that it came from. */
guint tg_dataset_get_source (const TgDataset *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgDataset, tg_dataset_unref)
