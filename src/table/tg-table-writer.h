/* What the writers of the formats share. Private to this folder. */
#pragma once

#include "table/tg-table-write.h"

typedef struct
{
  const TgTable *table;
  TgTableFormat format;
  guint *columns; /* Those of the table that the format gets. */
  guint n_columns;
  guint n_rows;
  GString *cell;
  GString *out; /* Not yet in the stream. */
  GOutputStream *stream;
  const TgProgress *progress;
} TgTableWriter;

void tg_table_writer_init (TgTableWriter *self, const TgTable *table, GOutputStream *stream,
                           TgTableFormat format, const TgProgress *progress);
void tg_table_writer_clear (TgTableWriter *self);

static inline const TgTableColumn *
tg_table_writer_get_column (const TgTableWriter *self, guint column)
{
  return tg_table_get_column (self->table, self->columns[column]);
}

/* Lasts until the next is read; NULL where null. */
static inline const char *
tg_table_writer_read (TgTableWriter *self, guint row, guint column)
{
  return tg_table_read_value (self->table, row, self->columns[column], self->cell) ? self->cell->str
                                                                                   : NULL;
}

/* Before each row: reports progress, and empties a full buffer into the stream. */
gboolean tg_table_writer_step (TgTableWriter *self, guint row, GError **error);

/* After the last row. */
gboolean tg_table_writer_finish (TgTableWriter *self, GError **error);

gboolean tg_table_write_terminal (TgTableWriter *writer, GError **error);
gboolean tg_table_write_csv (TgTableWriter *writer, GError **error);
gboolean tg_table_write_json (TgTableWriter *writer, GError **error);
gboolean tg_table_write_xlsx (TgTableWriter *writer, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgTableWriter, tg_table_writer_clear)
