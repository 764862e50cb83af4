/* What containers share: room for cells that are made and not borrowed, and the limits on tables.
 */
#pragma once

#include "import/table/tg-input-table.h"

typedef struct
{
  GString *text; /* Append a cell's text here, then call tg_row_buffer_set_cell(). */
  gsize cell_start;
  GArray *spans;
  GArray *cells;
  GArray *identity_cells;
  gboolean has_identities;
} TgRowBuffer;

void tg_row_buffer_init (TgRowBuffer *self);
void tg_row_buffer_clear (TgRowBuffer *self);

/* Makes every cell null. */
void tg_row_buffer_reset (TgRowBuffer *self);

/* The text appended since the last cell becomes cell @index. FALSE if that was set before. */
gboolean tg_row_buffer_set_cell (TgRowBuffer *self, guint index);

/* The text appended since the last cell stands for cell @index, which must be set next, in the
 * row's identity. */
void tg_row_buffer_set_identity (TgRowBuffer *self, guint index);

/* Valid until the buffer is next used. */
const TgText *tg_row_buffer_get_cells (TgRowBuffer *self, guint first, guint n_cells);

/* For TgTableRow.identity_cells; NULL if no cell has an identity of its own. */
const TgText *tg_row_buffer_get_identities (TgRowBuffer *self, guint first, guint n_cells);

/* Refuses a table that is too wide, or so sparse that a small file stands for a vast one. */
gboolean tg_table_check_size (const TgInput *input, guint64 n_rows, guint64 n_columns,
                              GError **error);

/* "NAME = value" for each cell of a row of a SAS dataset. */
char *tg_input_table_quote_row (const TgInputTable *table, const TgTableRow *row);

/* For quote(), where a location leads nowhere. Returns NULL. */
char *tg_fail_to_quote (const TgInput *input, GError **error);
