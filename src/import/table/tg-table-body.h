/* A table's header, and the rows beneath it that can be trusted. */
#pragma once

#include "import/mapping/tg-layout.h"
#include "import/table/tg-input-table.h"

/* How far down the header is looked for. */
#define TG_TABLE_HEAD_ROWS 30

typedef struct _TgMissingWords TgMissingWords;
typedef struct _TgRowArranger TgRowArranger;

/* A dialect's knowledge of rows that have other columns than their header. */
struct _TgRowArranger
{
  /* A cell for each column of the layout, or NULL to leave @row as it is. It may set a fault. */
  const TgText *(*arrange) (TgRowArranger *self, TgTableRow *row);
  void (*free) (TgRowArranger *self);
};

typedef struct
{
  TgInputTable *table;
  const TgInput *input;
  TgSink *sink;
  TgLayout *layout;
  guint n_head_rows; /* The header and any title above it. */
  guint width;       /* The cells of a sound row; any beyond the layout's columns are empty. */
  guint n_added;     /* Columns that rows have, but the header lacks. */
  gboolean lacks_header;

  TgRowArranger *arranger; /* Owned, as is the next; either may be NULL. */
  TgMissingWords *missing_words;
  const TgText *written; /* The last sound row before those two changed it, for its identity. */
  gboolean is_arranged;

  guint64 n_read;         /* Rows since the header. */
  GHashTable *unfit_rows; /* The numbers of short rows that have shifted; NULL until one is met. */
  TgText *padded;
  gboolean is_piece; /* It cannot see the whole table, so it rejects every short row. */
} TgTableBody;

/* Of the cells from index @from on. */
guint tg_table_row_count_filled (const TgTableRow *row, guint from);

/* The next row that is not wholly blank. */
gboolean tg_input_table_next_filled_row (TgInputTable *table, TgTableRow *row, GError **error);

/* Must be cleared even if it fails. */
gboolean tg_table_body_init (TgTableBody *self, TgInputTable *table, const TgInput *input,
                             TgSink *sink, GError **error);
void tg_table_body_clear (TgTableBody *self);

/* Before any row is read. Returns its index. */
guint tg_table_body_add_column (TgTableBody *self, const char *header);

void tg_table_body_rewind (TgTableBody *self);

/* The next sound row, leaving no trace in the sink. FALSE at the end, or where reading fails. */
gboolean tg_table_body_peek_row (TgTableBody *self, TgTableRow *row);

/* The next sound row, begun as a record; others are rejected on the way. FALSE at the end, or with
 * @error set. */
gboolean tg_table_body_take_row (TgTableBody *self, TgTableRow *row, GError **error);

/* A new dataset with the table's columns; @role may be NULL. */
TgDataset *tg_table_body_add_dataset (const TgTableBody *self, const char *role);

/* Stores every row in one. The cells of a reference table are trimmed, and lose their aliases. */
gboolean tg_table_body_import_dataset (TgTableBody *self, const char *role, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgTableBody, tg_table_body_clear)
