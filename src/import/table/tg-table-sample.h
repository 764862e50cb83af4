/* The start of a table, kept so that mappings can be tried on it at once. */
#pragma once

#include "import/table/tg-table-body.h"

#define TG_SAMPLE_ROWS 200

typedef struct
{
  char *path; /* Of its file. */
  char *name; /* The sheet's or member's; NULL if the file is the table. */
  gboolean is_typed;
  gboolean has_nulls;
  gboolean lacks_header;
  GStrv headers;
  guint n_columns;
  TgDataset *rows;

  /* For each column, its different texts in order of appearance; NULL where there are many. */
  GPtrArray **words;
} TgTableSample;

/* Keeps the first rows, and looks for words in @n_searched. Leaves @body to be rewound. */
TgTableSample *tg_table_sample_new (TgTableBody *body, guint n_searched);
void tg_table_sample_free (TgTableSample *self);

/* One for each table of a file. Fails if it has none. */
GPtrArray *tg_table_samples_read (const TgInput *input, GError **error);

/* Trimmed, and never NULL. */
TgText tg_table_sample_get_cell (const TgTableSample *self, guint row, guint column);

TgLayout *tg_table_sample_new_layout (const TgTableSample *self, const TgMapping *mapping);

/* What an import of the kept rows gives. */
TgTrail *tg_table_sample_try (const TgTableSample *self, const TgImportOptions *options,
                              GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgTableSample, tg_table_sample_free)
