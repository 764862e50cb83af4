/* ReadStat pushes rows and a table is pulled, so rows are read in batches. Each batch skips from
 * the start of the file, which is why they grow. A location's line is the row's number. */
#include "import/binary/tg-sas7bdat-reader.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"
#include "core/tg-message.h"
#include "import/binary/tg-row-buffer.h"
#include "import/binary/tg-sas-text.h"
#include "import/binary/tg-sas-value.h"
#include "import/binary/tg-sas7bdat-pages.h"

#include <float.h>
#include <math.h>
#include <readstat.h>

#define FIRST_BATCH_BYTES TG_MEBIBYTE
#define LARGEST_BATCH_BYTES (128 * TG_MEBIBYTE)

typedef struct
{
  TgInputTable table;
  const TgInput *input;
  gsize at; /* ReadStat's place in the file. */
  TgSasDecoder decoder;
  GArray *columns; /* TgDatasetColumn */
  GArray *types;   /* TgSasType */
  gint64 created;  /* Seconds since 1970. */
  guint64 n_rows;
  guint64 next;

  TgRowBuffer batch;
  guint64 batch_start;
  guint batch_rows;
  gsize batch_limit;
  gboolean is_batch_full;
  GError *error;
} Table;

static gboolean
recognize (const TgInput *input)
{
  return tg_sas7bdat_has_magic (input->bytes);
}

static int
on_open (const char *path, void *context)
{
  ((Table *) context)->at = 0;
  return 0;
}

static int
on_close (void *context)
{
  return 0;
}

static readstat_off_t
on_seek (readstat_off_t offset, readstat_io_flags_t whence, void *context)
{
  Table *self = context;
  const gsize size = g_bytes_get_size (self->input->bytes);
  const gsize from = whence == READSTAT_SEEK_SET   ? 0
                     : whence == READSTAT_SEEK_CUR ? self->at
                                                   : size;

  if (from + (gsize) offset > size)
    return -1;
  self->at = from + (gsize) offset;
  return (readstat_off_t) self->at;
}

static ssize_t
on_read (void *buffer, size_t length, void *context)
{
  Table *self = context;
  gsize size = 0;
  const char *data = g_bytes_get_data (self->input->bytes, &size);

  length = MIN (length, size - self->at);
  memcpy (buffer, data + self->at, length);
  self->at += length;
  return (ssize_t) length;
}

static readstat_error_t
on_update (long size, readstat_progress_handler handler, void *user_data, void *context)
{
  return READSTAT_OK;
}

static int
on_metadata (readstat_metadata_t *metadata, void *context)
{
  Table *self = context;

  self->decoder.declared =
      tg_sas_decoder_keep (&self->decoder, tg_text (readstat_get_file_encoding (metadata)));
  self->table.label =
      tg_sas_decoder_keep (&self->decoder, tg_text (readstat_get_file_label (metadata)));
  self->created = readstat_get_creation_time (metadata);
  self->n_rows = (guint) readstat_get_row_count (metadata);
  return tg_table_check_size (self->input, self->n_rows, (guint) readstat_get_var_count (metadata),
                              &self->error)
             ? READSTAT_HANDLER_OK
             : READSTAT_HANDLER_ABORT;
}

static int
on_variable (int index, readstat_variable_t *variable, const char *labels, void *context)
{
  Table *self = context;
  const char *name =
      tg_sas_decoder_keep (&self->decoder, tg_text (readstat_variable_get_name (variable)));
  const TgDatasetColumn column = {
    name != NULL ? name : "",
    tg_sas_decoder_keep (&self->decoder, tg_text (readstat_variable_get_label (variable))),
    tg_sas_decoder_keep (&self->decoder, tg_text (readstat_variable_get_format (variable))),
  };
  const TgSasType type = tg_sas_type_for_format (column.format);

  g_array_append_val (self->columns, column);
  g_array_append_val (self->types, type);
  return READSTAT_HANDLER_OK;
}

/* A short number is a double without its last bytes. */
static double
get_step (double number, gsize length)
{
  return length < sizeof number && isnormal (number)
             ? ldexp (1, ilogb (number) - (DBL_MANT_DIG - 1) + 8 * (int) (sizeof number - length))
             : 0;
}

static gboolean
add_cell (Table *self, guint column, gsize length, readstat_value_t value)
{
  const guint index = self->batch_rows * self->columns->len + column;
  GString *text = self->batch.text;

  if (readstat_value_type (value) == READSTAT_TYPE_STRING)
    {
      const char *string = readstat_string_value (value);

      if (!tg_sas_decoder_append (&self->decoder, text, tg_text (string != NULL ? string : ""),
                                  g_array_index (self->columns, TgDatasetColumn, column).name,
                                  self->batch_start + self->batch_rows + 1, &self->error))
        return FALSE;
    }
  else if (readstat_value_is_tagged_missing (value))
    g_string_append_printf (text, ".%c", g_ascii_toupper (readstat_value_tag (value)));
  else if (readstat_value_is_system_missing (value))
    return TRUE;
  else
    {
      tg_sas_set_number (&self->batch, index, readstat_double_value (value),
                         get_step (readstat_double_value (value), length),
                         g_array_index (self->types, TgSasType, column));
      return TRUE;
    }
  tg_row_buffer_set_cell (&self->batch, index);
  return TRUE;
}

static int
on_value (int row, readstat_variable_t *variable, readstat_value_t value, void *context)
{
  Table *self = context;
  const guint column = (guint) readstat_variable_get_index (variable);

  if (column >= self->columns->len
      || !add_cell (self, column, readstat_variable_get_storage_width (variable), value))
    return READSTAT_HANDLER_ABORT;
  if (column + 1 < self->columns->len)
    return READSTAT_HANDLER_OK;
  self->batch_rows++;
  self->is_batch_full =
      self->batch.text->len + sizeof (TgText) * self->batch_rows * self->columns->len
      >= self->batch_limit;
  return self->is_batch_full ? READSTAT_HANDLER_ABORT : READSTAT_HANDLER_OK;
}

static readstat_parser_t *
new_parser (Table *self)
{
  readstat_parser_t *parser = readstat_parser_init ();

  readstat_set_open_handler (parser, on_open);
  readstat_set_close_handler (parser, on_close);
  readstat_set_seek_handler (parser, on_seek);
  readstat_set_read_handler (parser, on_read);
  readstat_set_update_handler (parser, on_update);
  readstat_set_io_ctx (parser, self);

  /* Text comes as it is stored, and is decoded as a transport file's is. */
  readstat_set_handler_character_encoding (parser, NULL);
  readstat_set_value_handler (parser, on_value);
  if (self->columns->len == 0)
    {
      readstat_set_metadata_handler (parser, on_metadata);
      readstat_set_variable_handler (parser, on_variable);
    }
  return parser;
}

/* From the next row on. The first batch brings the columns too. */
static gboolean
read_batch (Table *self, GError **error)
{
  readstat_parser_t *parser = new_parser (self);
  g_autofree char *place = NULL;
  readstat_error_t status;

  tg_row_buffer_reset (&self->batch);
  self->batch_start = self->next;
  self->batch_rows = 0;
  self->is_batch_full = FALSE;
  readstat_set_row_offset (parser, (long) self->next);
  status = readstat_parse_sas7bdat (parser, "", self);
  readstat_parser_free (parser);
  if (self->error != NULL)
    {
      g_propagate_error (error, g_steal_pointer (&self->error));
      return FALSE;
    }
  if (self->is_batch_full || (status == READSTAT_OK && (self->batch_rows > 0 || self->next == 0)))
    return TRUE;
  place = tg_phrase_new (N_ ("row %lu"), (gulong) (self->batch_start + self->batch_rows + 1));
  return tg_fail_in_file (
      error, TG_ERROR_MALFORMED, self->input->path, place,
      _ ("Ask for a complete copy, or for the dataset as XPT."),
      _ ("The dataset is damaged or cannot be read (%s)."),
      readstat_error_message (status != READSTAT_OK ? status : READSTAT_ERROR_ROW_COUNT_MISMATCH));
}

static gboolean
next_row (TgInputTable *table, TgTableRow *row, GError **error)
{
  Table *self = (Table *) table;
  const double size = (double) g_bytes_get_size (self->input->bytes);
  guint first = 0;

  if (self->next >= self->n_rows || table->n_columns == 0)
    return FALSE;
  if (self->next < self->batch_start || self->next >= self->batch_start + self->batch_rows)
    {
      self->batch_limit = MIN (self->batch_limit * 8, LARGEST_BATCH_BYTES);
      if (!read_batch (self, error))
        return FALSE;
    }
  first = (guint) (self->next - self->batch_start) * table->n_columns;
  *row = (TgTableRow){
    .cells = tg_row_buffer_get_cells (&self->batch, first, table->n_columns),
    .identity_cells = tg_row_buffer_get_identities (&self->batch, first, table->n_columns),
    .n_cells = table->n_columns,
    .location = { .line = self->next + 1 },
    .position = (guint64) (size * (double) self->next / (double) self->n_rows),
  };
  self->next++;
  return TRUE;
}

static void
rewind_rows (TgInputTable *table)
{
  ((Table *) table)->next = 0;
}

static void
table_clear (Table *self)
{
  tg_sas_decoder_clear (&self->decoder);
  tg_row_buffer_clear (&self->batch);
  g_array_unref (self->columns);
  g_array_unref (self->types);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Table, table_clear)

static gboolean
table_init (Table *self, const TgInput *input, gsize batch_limit, GError **error)
{
  *self = (Table){ .table = { .next_row = next_row, .rewind = rewind_rows },
                   .input = input,
                   .columns = g_array_new (TRUE, FALSE, sizeof (TgDatasetColumn)),
                   .types = g_array_new (FALSE, FALSE, sizeof (TgSasType)),
                   .batch_limit = batch_limit };
  tg_sas_decoder_init (&self->decoder, input);
  tg_row_buffer_init (&self->batch);
  if (!tg_sas7bdat_check_pages (input, error) || !read_batch (self, error))
    return FALSE;
  self->table.columns = &g_array_index (self->columns, TgDatasetColumn, 0);
  self->table.n_columns = self->columns->len;
  return TRUE;
}

static gboolean
read_sas7bdat (const TgInput *input, TgSink *sink, GError **error)
{
  g_auto (Table) self;

  if (!table_init (&self, input, FIRST_BATCH_BYTES, error)
      || !tg_input_table_import (&self.table, input, sink, error))
    return FALSE;
  if (self.created > 0 && self.created < G_MAXUINT32)
    tg_sas_set_created (sink, self.created * G_TIME_SPAN_SECOND);
  tg_sas_decoder_report (&self.decoder, sink);
  return TRUE;
}

static char *
quote (const TgInput *input, const TgLocation *location, GError **error)
{
  g_auto (Table) self;
  TgTableRow row;

  if (!table_init (&self, input, 0, error))
    return NULL;
  self.next = location->line - 1;
  if (self.next >= self.n_rows || self.table.n_columns == 0)
    return tg_fail_to_quote (input, error);
  return next_row (&self.table, &row, error) ? tg_input_table_quote_row (&self.table, &row) : NULL;
}

const TgReader tg_sas7bdat_reader = { "sas7bdat", recognize, read_sas7bdat, quote };
