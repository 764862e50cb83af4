/* The xlsx form of a table, written as it goes. Every cell is a string, so nothing is a formula
 * and 001 stays 001. Rows continue on further sheets, and so does a text too long for its cell. */
#pragma once

#include <gio/gio.h>

/* With the headings. */
#define TG_WORKBOOK_SHEET_ROWS 1048576

typedef struct _TgWorkbook TgWorkbook;

/* It borrows @stream and @columns. @n_rows is how many will follow. */
TgWorkbook *tg_workbook_new (GOutputStream *stream, const char *const *columns, guint n_rows,
                             guint sheet_rows, GError **error);
void tg_workbook_free (TgWorkbook *self);

/* The last column's cell ends the row. */
gboolean tg_workbook_add_cell (TgWorkbook *self, const char *text, GError **error);

gboolean tg_workbook_finish (TgWorkbook *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgWorkbook, tg_workbook_free)
