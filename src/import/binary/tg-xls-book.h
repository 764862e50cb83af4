/* Loads a binary workbook of Excel 97 to 2003 as the book and sheets that xlsx has.
 *
 * FreeXL 1.0.6 is not used: it fails to open workbooks that JExcel writes, as OpenClinica's are,
 * and it reads a formula as an empty cell. */
#pragma once

#include "import/binary/tg-xlsx-sheet.h"

/* FALSE also for a workbook that is older, encrypted or cut short. */
gboolean tg_xls_book_recognize (const TgInput *input);

/* As tg_xlsx_book_init() and tg_xlsx_sheet_init(). */
gboolean tg_xls_book_init (TgXlsxBook *self, const TgInput *input, TgSink *sink, GError **error);
gboolean tg_xls_sheet_init (TgXlsxSheet *self, TgXlsxBook *book, const TgXlsxTab *tab,
                            guint64 only_row, GError **error);
