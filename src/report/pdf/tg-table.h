/* Rows under declared columns, for paper and for a listing. A table either stores its cells or
 * makes each as it is asked for, so that one of millions of rows costs no memory. Cells are plain
 * text. */
#pragma once

#include "report/charts/tg-palette.h"
#include "table/tg-export-table.h"

#define TG_TABLE_MOST_COLUMNS 24

typedef enum
{
  TG_TABLE_NUMBER = 1 << 0,   /* Counts: aligned right, and grouped in thousands on paper. */
  TG_TABLE_CODE = 1 << 1,     /* Hashes and ids, in a fixed-width face. */
  TG_TABLE_STRONG = 1 << 2,   /* What names the row. */
  TG_TABLE_OPTIONAL = 1 << 3, /* Left off the paper if every cell is blank. */
} TgTableStyle;

/* An array of them ends with one that has neither name nor title. */
typedef struct
{
  const char *name;  /* In a listing; NULL for a column that is only on paper. */
  const char *title; /* On paper, untranslated; NULL for one that is only in a listing. */
  TgTableStyle style;
  guint cell; /* For the table's own use. */
} TgTableColumn;

typedef struct _TgTable TgTable;

/* Returns the cell's ink. */
typedef TgInk (*TgTableCellFunc) (const TgTable *self, guint row, guint column, GString *out);

struct _TgTable
{
  TgTableColumn *columns;
  guint n_columns;
  guint n_rows;
  TgTableCellFunc append_cell;
  gpointer data;
  GDestroyNotify free_data;
};

/* @columns is copied, but not its texts. */
TgTable *tg_table_new (const TgTableColumn *columns);
TgTable *tg_table_new_lazy (const TgTableColumn *columns, guint n_rows, TgTableCellFunc append_cell,
                            gpointer data, GDestroyNotify free_data);
void tg_table_free (TgTable *self);

/* Each stores the next cell; the last column's ends the row. @text may be NULL. */
void tg_table_add (TgTable *self, const char *text);
void tg_table_add_inked (TgTable *self, const char *text, TgInk ink);
void tg_table_take (TgTable *self, char *text);
void tg_table_add_count (TgTable *self, guint64 count);

/* Replaces @out with the cell as paper shows it. */
TgInk tg_table_read (const TgTable *self, guint row, guint column, GString *out);

/* A copy of the columns that have names. */
TgExportTable *tg_table_export (const TgTable *self, const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgTable, tg_table_free)
