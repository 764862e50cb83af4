/* The filled cells of one worksheet. Its XML is streamed once, and what is kept is their text and
 * twelve bytes each, so that the table can be rewound for nothing. */
#pragma once

#include "import/binary/tg-xlsx-book.h"

typedef struct
{
  guint32 column; /* From 0. */
  TgXlsxString string;
} TgXlsxCell;

typedef struct
{
  guint32 number; /* From 1. */
  guint32 n_cells;
} TgXlsxRow;

typedef struct
{
  TgXlsxBook *book;
  gsize shared_length;
  GArray *rows;           /* TgXlsxRow; none is empty. */
  GArray *cells;          /* TgXlsxCell, row after row. */
  GHashTable *identities; /* By a cell's index, where its format has one of its own. */
  guint first_column;
  guint end_column;
  gboolean has_hidden_cells;
  gboolean has_merged_rows;
  gboolean has_bare_formulas; /* Saved without a result. */
} TgXlsxSheet;

/* For a loader, which also keeps the rows. */
void tg_xlsx_sheet_init_empty (TgXlsxSheet *self, TgXlsxBook *book);
void tg_xlsx_sheet_add_cell (TgXlsxSheet *self, const TgXlsxCell *cell);

/* With an @only_row other than 0, keeps that row alone. One sheet of a book may be open at a time,
 * and must be cleared even if this fails. */
gboolean tg_xlsx_sheet_init (TgXlsxSheet *self, TgXlsxBook *book, const TgXlsxTab *tab,
                             guint64 only_row, GError **error);
void tg_xlsx_sheet_clear (TgXlsxSheet *self);

TgText tg_xlsx_sheet_get_text (const TgXlsxSheet *self, const TgXlsxCell *cell);

/* The text that stands for the cell at @index in an event's identity. */
TgText tg_xlsx_sheet_get_identity (const TgXlsxSheet *self, guint index);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgXlsxSheet, tg_xlsx_sheet_clear)
