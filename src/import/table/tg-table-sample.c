#include "import/table/tg-table-sample.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"

#define MOST_WORDS 200

static void
add_word (GPtrArray **words, GHashTable *seen, TgText cell)
{
  char *word;

  cell = tg_text_trim (cell);
  if (*words == NULL || cell.length == 0)
    return;
  word = g_strndup (cell.data, cell.length);
  if (g_hash_table_add (seen, word))
    g_ptr_array_add (*words, g_strdup (word));
  if ((*words)->len > MOST_WORDS)
    g_clear_pointer (words, g_ptr_array_unref);
}

TgTableSample *
tg_table_sample_new (TgTableBody *body, guint n_searched)
{
  const guint n_columns = body->layout->n_columns;
  g_autoptr (GPtrArray) seen = g_ptr_array_new_with_free_func ((GDestroyNotify) g_hash_table_unref);
  TgTableSample *self = g_new (TgTableSample, 1);
  TgTableRow row;

  *self =
      (TgTableSample){ .path = g_strdup (body->input->path),
                       .name = g_strdup (body->table->name),
                       .is_typed = body->table->columns != NULL,
                       .has_nulls = body->table->has_nulls,
                       .lacks_header = body->lacks_header && tg_layout_is_positional (body->layout),
                       .headers = g_strdupv (body->layout->headers),
                       .n_columns = n_columns,
                       .rows = tg_dataset_new ("", NULL, NULL),
                       .words = g_new (GPtrArray *, n_columns) };
  for (guint i = 0; i < n_columns; i++)
    {
      tg_dataset_add_column (self->rows, &(TgDatasetColumn){ .name = self->headers[i] });
      self->words[i] = g_ptr_array_new_with_free_func (g_free);
      g_ptr_array_add (seen, g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL));
    }

  tg_table_body_rewind (body);
  for (guint n = 0; n < MAX (n_searched, TG_SAMPLE_ROWS) && tg_table_body_peek_row (body, &row);
       n++)
    {
      if (n < TG_SAMPLE_ROWS)
        tg_dataset_add_row (self->rows, row.cells, row.location.line);
      for (guint i = 0; n < n_searched && i < n_columns; i++)
        add_word (&self->words[i], seen->pdata[i], row.cells[i]);
    }
  return self;
}

void
tg_table_sample_free (TgTableSample *self)
{
  for (guint i = 0; i < self->n_columns; i++)
    g_clear_pointer (&self->words[i], g_ptr_array_unref);
  g_free (self->words);
  tg_dataset_unref (self->rows);
  g_strfreev (self->headers);
  g_free (self->name);
  g_free (self->path);
  g_free (self);
}

GPtrArray *
tg_table_samples_read (const TgInput *input, GError **error)
{
  g_autoptr (GPtrArray) samples =
      g_ptr_array_new_with_free_func ((GDestroyNotify) tg_table_sample_free);
  g_autoptr (TgTrailBuilder) builder = tg_trail_builder_new (NULL);
  g_autoptr (TgSource) source = tg_source_new (input->path, "", 0, "");
  g_autoptr (TgSink) sink = tg_sink_new (builder, source, input->options, NULL, error);
  const TgReader *reader = tg_reader_for_input (input);
  TgInput sampled = *input;

  sampled.samples = samples;
  if (sink == NULL || (reader != NULL && !tg_reader_read (reader, &sampled, sink, error)))
    return NULL;
  if (samples->len == 0)
    {
      tg_fail_in_file (error, TG_ERROR_UNSUPPORTED, input->path, NULL,
                       _ ("Choose a CSV, xlsx, SAS or JSON file."),
                       _ ("It holds no table, so it has no columns to map."));
      return NULL;
    }
  return g_steal_pointer (&samples);
}

TgText
tg_table_sample_get_cell (const TgTableSample *self, guint row, guint column)
{
  const char *cell = tg_dataset_get_cell (self->rows, row, (int) column);

  return tg_text_trim (tg_text (cell != NULL ? cell : ""));
}

TgLayout *
tg_table_sample_new_layout (const TgTableSample *self, const TgMapping *mapping)
{
  g_autofree TgText *header = g_new (TgText, self->n_columns);

  for (guint i = 0; i < self->n_columns; i++)
    header[i] = tg_text (self->headers[i]);
  return tg_layout_new (header, self->n_columns, mapping, self->path);
}

typedef struct
{
  TgInputTable table;
  const TgTableSample *sample;
  TgText *cells;
  int next; /* -1 for the header. */
} Replay;

static gboolean
next_row (TgInputTable *table, TgTableRow *row, GError **error)
{
  Replay *self = (Replay *) table;
  const TgTableSample *sample = self->sample;

  if (self->next >= (int) tg_dataset_get_n_rows (sample->rows))
    return FALSE;
  for (guint i = 0; i < sample->n_columns; i++)
    self->cells[i] =
        tg_text (self->next < 0 ? sample->headers[i]
                                : tg_dataset_get_cell (sample->rows, (guint) self->next, (int) i));
  *row = (TgTableRow){ .cells = self->cells, .n_cells = sample->n_columns };
  row->location.line = self->next < 0 ? 1 : tg_dataset_get_line (sample->rows, (guint) self->next);
  self->next++;
  return TRUE;
}

static void
rewind_rows (TgInputTable *table)
{
  ((Replay *) table)->next = table->columns != NULL || table->lacks_header ? 0 : -1;
}

TgTrail *
tg_table_sample_try (const TgTableSample *self, const TgImportOptions *options, GError **error)
{
  TgImportOptions as_sampled = *options;
  const TgInput input = { .path = self->path, .options = &as_sampled };
  g_autofree TgDatasetColumn *columns = g_new0 (TgDatasetColumn, self->n_columns + 1);
  g_autofree TgText *cells = g_new (TgText, self->n_columns);
  g_autoptr (TgTrailBuilder) builder = tg_trail_builder_new (NULL);
  g_autoptr (TgSource) source = tg_source_new (self->path, "", 0, "");
  g_autoptr (TgSink) sink = tg_sink_new (builder, source, options, NULL, error);
  Replay replay = { { .name = self->name,
                      .columns = self->is_typed ? columns : NULL,
                      .n_columns = self->is_typed ? self->n_columns : 0,
                      .has_nulls = self->has_nulls,
                      .lacks_header = self->lacks_header,
                      .next_row = next_row,
                      .rewind = rewind_rows },
                    self,
                    cells,
                    self->is_typed || self->lacks_header ? 0 : -1 };

  /* The sample has lost its missing words already, and the quotes that told them from text. */
  as_sampled.missing = (char *) TG_MISSING_BLANK;
  for (guint i = 0; i < self->n_columns; i++)
    columns[i].name = self->headers[i];
  if (sink == NULL || !tg_input_table_import (&replay.table, &input, sink, error)
      || !tg_sink_finish (sink, error))
    return NULL;
  return tg_trail_builder_finish (builder);
}
