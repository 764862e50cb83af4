/* Presents each member of a transport file as a table. A location's line is the row's number. */
#include "import/binary/tg-xpt-reader.h"

#include "core/tg-i18n.h"
#include "import/binary/tg-row-buffer.h"
#include "import/binary/tg-sas-text.h"
#include "import/binary/tg-xpt-member.h"

#define CREATED_OFFSET 144
#define CREATED_BYTES 16

typedef struct
{
  TgInputTable table;
  const TgInput *input;
  TgXptMember member;
  TgSasDecoder decoder;
  TgDatasetColumn *columns;
  TgRowBuffer row;
  gsize next;
} Table;

static gboolean
recognize (const TgInput *input)
{
  return tg_bytes_have_magic (input->bytes, 0, TG_XPT_HEADER "LIB");
}

static const char *
keep_format (Table *self, const TgXptVariable *variable)
{
  g_autoptr (GString) format =
      g_string_new (tg_sas_decoder_keep (&self->decoder, variable->format));

  if (variable->format_width > 0)
    g_string_append_printf (format, "%u", variable->format_width);
  if (format->len == 0)
    return NULL;
  g_string_append_c (format, '.');
  if (variable->format_decimals > 0)
    g_string_append_printf (format, "%u", variable->format_decimals);
  return g_string_chunk_insert (self->decoder.strings, format->str);
}

static gboolean
next_row (TgInputTable *table, TgTableRow *row, GError **error)
{
  Table *self = (Table *) table;
  const TgXptVariable *variables = &g_array_index (self->member.variables, TgXptVariable, 0);
  const gsize offset = self->member.first_row + self->next * self->member.row_length;
  const char *data = (const char *) g_bytes_get_data (self->input->bytes, NULL) + offset;

  if (self->next >= self->member.n_rows)
    return FALSE;
  tg_row_buffer_reset (&self->row);
  for (guint i = 0; i < table->n_columns; i++)
    {
      const char *value = data + variables[i].offset;

      if (variables[i].type.kind != TG_SAS_TEXT)
        tg_sas_set_ibm (&self->row, i, (const guint8 *) value, variables[i].length,
                        variables[i].type);
      else if (tg_sas_decoder_append (&self->decoder, self->row.text,
                                      tg_xpt_unpad (value, variables[i].length),
                                      self->columns[i].name, self->next + 1, error))
        tg_row_buffer_set_cell (&self->row, i);
      else
        return FALSE;
    }
  *row = (TgTableRow){ .cells = tg_row_buffer_get_cells (&self->row, 0, table->n_columns),
                       .identity_cells =
                           tg_row_buffer_get_identities (&self->row, 0, table->n_columns),
                       .n_cells = table->n_columns,
                       .location = { ++self->next, offset, self->member.row_length },
                       .position = offset };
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
  tg_xpt_member_clear (&self->member);
  tg_sas_decoder_clear (&self->decoder);
  tg_row_buffer_clear (&self->row);
  g_free (self->columns);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Table, table_clear)

static gboolean
table_init (Table *self, const TgInput *input, gsize offset, GError **error)
{
  guint n_columns = 0;

  *self = (Table){ .input = input };
  tg_sas_decoder_init (&self->decoder, input);
  tg_row_buffer_init (&self->row);
  if (!tg_xpt_member_init (&self->member, input, offset, error)
      || !tg_table_check_size (input, self->member.n_rows, self->member.variables->len, error))
    return FALSE;

  /* One more, since a member may have no variables and must still declare its columns. */
  n_columns = self->member.variables->len;
  self->columns = g_new0 (TgDatasetColumn, n_columns + 1);
  for (guint i = 0; i < n_columns; i++)
    {
      const TgXptVariable *variable = &g_array_index (self->member.variables, TgXptVariable, i);
      const char *name = tg_sas_decoder_keep (&self->decoder, variable->name);

      self->columns[i] = (TgDatasetColumn){ name != NULL ? name : "",
                                            tg_sas_decoder_keep (&self->decoder, variable->label),
                                            keep_format (self, variable) };
    }
  self->table = (TgInputTable){ .name = tg_sas_decoder_keep (&self->decoder, self->member.name),
                                .label = tg_sas_decoder_keep (&self->decoder, self->member.label),
                                .columns = self->columns,
                                .n_columns = n_columns,
                                .next_row = next_row,
                                .rewind = rewind_rows };
  return TRUE;
}

/* The library's header has "01MAR24:10:00:00", with no century and no zone. */
static void
set_created (const TgInput *input, TgSink *sink)
{
  const char *stamp = g_bytes_get_region (input->bytes, 1, CREATED_OFFSET, CREATED_BYTES);
  g_autofree char *full = stamp != NULL ? g_strdup_printf ("%.5s%s%.11s", stamp,
                                                           stamp[5] < '7' ? "20" : "19", stamp + 5)
                                        : NULL;
  TgParsedTime parsed;

  if (full != NULL && tg_time_parse (tg_text (full), TG_DATE_ORDER_DMY, &parsed) == TG_TIME_READ)
    tg_sas_set_created (sink, parsed.time);
}

static gboolean
read_xpt (const TgInput *input, TgSink *sink, GError **error)
{
  gsize offset = TG_XPT_FIRST_MEMBER;

  set_created (input, sink);
  do
    {
      g_auto (Table) table;

      if (!table_init (&table, input, offset, error)
          || !tg_input_table_import (&table.table, input, sink, error))
        return FALSE;
      tg_sas_decoder_report (&table.decoder, sink);
      if (table.member.ends_in_nuls)
        tg_sink_note (sink,
                      N_ ("A dataset ends in NUL bytes, which were taken as padding. Compare its "
                          "number of rows, %lu, with the sender's."),
                      (gulong) table.member.n_rows);
      if (table.member.ends_in_zeros)
        tg_sink_note (sink,
                      N_ ("A dataset ends in rows of zeros, which were read but may be padding. "
                          "Compare the number of rows with the sender's."));
      else if (table.member.may_be_cut)
        tg_sink_note (sink,
                      N_ ("The file states no number of rows and ends exactly on a row, so a cut "
                          "there would not show. Compare the number of rows with the sender's."));
      offset = table.member.end;
    }
  while (offset < g_bytes_get_size (input->bytes));
  return TRUE;
}

static char *
quote_row (Table *self, const TgLocation *location, GError **error)
{
  TgTableRow row;

  self->next = location->line - 1;
  if (self->next >= self->member.n_rows)
    return tg_fail_to_quote (self->input, error);
  return next_row (&self->table, &row, error) ? tg_input_table_quote_row (&self->table, &row)
                                              : NULL;
}

static char *
quote (const TgInput *input, const TgLocation *location, GError **error)
{
  for (gsize offset = TG_XPT_FIRST_MEMBER;;)
    {
      g_auto (Table) table;

      if (!table_init (&table, input, offset, error))
        return NULL;
      if (location->offset < table.member.end)
        return quote_row (&table, location, error);
      offset = table.member.end;
    }
}

const TgReader tg_xpt_reader = { "xpt", recognize, read_xpt, quote };
