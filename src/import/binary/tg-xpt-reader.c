/* Presents each member of a transport file as a table. A location's line is the row's number. */
#include "import/binary/tg-xpt-reader.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "import/binary/tg-xpt-member.h"
#include "import/table/tg-table.h"

/* The format declares no encoding, and this is what SAS on Windows writes. */
#define USUAL_ENCODING "WINDOWS-1252"

typedef struct
{
  TgTable table;
  const TgInput *input;
  TgXptMember member;
  GStringChunk *strings;
  TgDatasetColumn *columns;
  TgText *cells;
  GString *row_text;
  gsize next;
  gboolean assumed_encoding;
} Table;

static gboolean
recognize (const TgInput *input)
{
  static const char start[] = TG_XPT_HEADER "LIB";
  const char *data = g_bytes_get_region (input->bytes, 1, 0, strlen (start));

  return data != NULL && memcmp (data, start, strlen (start)) == 0;
}

static gboolean
append_decoded (Table *self, GString *out, TgText text)
{
  const char *given = self->input->options->encoding;
  g_autofree char *converted = NULL;

  if (g_utf8_validate_len (text.data, text.length, NULL))
    {
      g_string_append_len (out, text.data, (gssize) text.length);
      return TRUE;
    }
  self->assumed_encoding |= given == NULL;
  converted = g_convert (text.data, (gssize) text.length, "UTF-8",
                         given != NULL ? given : USUAL_ENCODING, NULL, NULL, NULL);
  if (converted != NULL)
    g_string_append (out, converted);
  return converted != NULL;
}

/* A name or label that cannot be decoded is not worth refusing the data for. NULL if empty. */
static const char *
keep_text (Table *self, TgText text)
{
  g_autoptr (GString) decoded = g_string_new (NULL);
  g_autofree char *repaired = NULL;

  if (text.length == 0)
    return NULL;
  if (!append_decoded (self, decoded, text))
    repaired = g_utf8_make_valid (text.data, (gssize) text.length);
  return g_string_chunk_insert (self->strings, repaired != NULL ? repaired : decoded->str);
}

static const char *
keep_format (Table *self, const TgXptVariable *variable)
{
  g_autoptr (GString) format = g_string_new (keep_text (self, variable->format));

  if (variable->format_width > 0)
    g_string_append_printf (format, "%u", variable->format_width);
  if (format->len == 0)
    return NULL;
  g_string_append_c (format, '.');
  if (variable->format_decimals > 0)
    g_string_append_printf (format, "%u", variable->format_decimals);
  return g_string_chunk_insert (self->strings, format->str);
}

static gboolean
fail_encoding (const Table *self, guint column, GError **error)
{
  g_autofree char *place = g_strdup_printf (_ ("row %lu"), (gulong) self->next + 1);

  return tg_fail_in_file (error, TG_ERROR_NEEDS_ENCODING, self->input->path, place,
                          _ ("Name the encoding of the SAS session that wrote the file."),
                          _ ("The text of %s cannot be decoded."), self->columns[column].name);
}

static gboolean
next_row (TgTable *table, TgTableRow *row, GError **error)
{
  Table *self = (Table *) table;
  const TgXptVariable *variables = &g_array_index (self->member.variables, TgXptVariable, 0);
  const gsize offset = self->member.first_row + self->next * self->member.row_length;
  const char *data = (const char *) g_bytes_get_data (self->input->bytes, NULL) + offset;
  gsize start = 0;

  if (self->next >= self->member.n_rows)
    return FALSE;
  g_string_truncate (self->row_text, 0);
  for (guint i = 0; i < table->n_columns; start += self->cells[i++].length)
    {
      const char *value = data + variables[i].offset;

      if (variables[i].kind != TG_SAS_TEXT)
        tg_sas_append_ibm (self->row_text, (const guint8 *) value, variables[i].length,
                           variables[i].kind);
      else if (!append_decoded (self, self->row_text, tg_xpt_unpad (value, variables[i].length)))
        return fail_encoding (self, i, error);
      self->cells[i].length = self->row_text->len - start;
    }

  /* Only now has the text stopped moving. */
  start = 0;
  for (guint i = 0; i < table->n_columns; start += self->cells[i++].length)
    self->cells[i].data = self->cells[i].length > 0 || variables[i].kind == TG_SAS_TEXT
                              ? self->row_text->str + start
                              : NULL;
  *row = (TgTableRow){ .cells = self->cells,
                       .n_cells = table->n_columns,
                       .location = { ++self->next, offset, self->member.row_length },
                       .position = offset };
  return TRUE;
}

static void
rewind_rows (TgTable *table)
{
  ((Table *) table)->next = 0;
}

static void
table_clear (Table *self)
{
  tg_xpt_member_clear (&self->member);
  g_string_chunk_free (self->strings);
  g_string_free (self->row_text, TRUE);
  g_free (self->columns);
  g_free (self->cells);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Table, table_clear)

static gboolean
table_init (Table *self, const TgInput *input, gsize offset, GError **error)
{
  guint n_columns = 0;

  *self = (Table){ .input = input,
                   .strings = g_string_chunk_new (1024),
                   .row_text = g_string_new (NULL) };
  if (!tg_xpt_member_init (&self->member, input, offset, error))
    return FALSE;

  /* One more, since a member may have no variables and must still declare its columns. */
  n_columns = self->member.variables->len;
  self->columns = g_new0 (TgDatasetColumn, n_columns + 1);
  self->cells = g_new0 (TgText, n_columns);
  for (guint i = 0; i < n_columns; i++)
    {
      const TgXptVariable *variable = &g_array_index (self->member.variables, TgXptVariable, i);
      const char *name = keep_text (self, variable->name);

      self->columns[i] =
          (TgDatasetColumn){ name != NULL ? name : "", keep_text (self, variable->label),
                             keep_format (self, variable) };
    }
  self->table = (TgTable){ .name = keep_text (self, self->member.name),
                           .label = keep_text (self, self->member.label),
                           .columns = self->columns,
                           .n_columns = n_columns,
                           .next_row = next_row,
                           .rewind = rewind_rows };
  return TRUE;
}

static gboolean
read_xpt (const TgInput *input, TgSink *sink, GError **error)
{
  gsize offset = TG_XPT_FIRST_MEMBER;

  do
    {
      g_auto (Table) table;

      if (!table_init (&table, input, offset, error)
          || !tg_table_import (&table.table, input, sink, error))
        return FALSE;
      if (table.assumed_encoding)
        tg_sink_note (sink, "%s",
                      _ ("Some text is not UTF-8, and was read as Windows-1252. If it looks wrong, "
                         "name the encoding when importing."));
      offset = table.member.end;
    }
  while (offset < g_bytes_get_size (input->bytes));
  return TRUE;
}

static char *
quote_row (Table *self, const TgLocation *location, GError **error)
{
  GString *text = NULL;
  TgTableRow row;

  self->next = location->line - 1;
  if (self->next >= self->member.n_rows)
    {
      tg_fail_in_file (error, TG_ERROR_DAMAGED, self->input->path, NULL, _ ("Verify the case."),
                       _ ("The record is not where the index says it is."));
      return NULL;
    }
  if (!next_row (&self->table, &row, error))
    return NULL;
  text = g_string_new (NULL);
  for (guint i = 0; i < row.n_cells; i++)
    {
      const TgText cell = row.cells[i].data != NULL ? row.cells[i] : tg_text (".");

      g_string_append_printf (text, "%s = %.*s\n", self->columns[i].name, (int) cell.length,
                              cell.data);
    }
  return g_string_free (text, FALSE);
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
