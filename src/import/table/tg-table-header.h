/* Finds which of a table's first rows is its header, if any is, and what its columns are. */
#pragma once

#include "import/table/tg-table-body.h"

/* Sets the layout, width and head of @body. */
gboolean tg_table_header_read (TgTableBody *body, GError **error);

/* The columns at the start that only number the rows, as R and pandas add when they save a table.
 * Leaves @body to be rewound. */
guint tg_table_header_count_row_names (TgTableBody *body);
