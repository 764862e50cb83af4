/* Version 1.1 is one dataset, whose rows are a member or, in NDJSON, follow it. Version 1.0 holds
 * its datasets under clinicalData or referenceData, then itemGroupData. */
#include "import/json/tg-dataset-json-reader.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"
#include "import/binary/tg-row-buffer.h"
#include "import/binary/tg-sas-value.h"
#include "import/json/tg-json-input.h"
#include "import/tg-decode.h"

static const char *const sections[] = { "clinicalData", "referenceData" };

/* The members of a dataset, each under its name in 1.1 and in 1.0. */
typedef enum
{
  PART_NAME,
  PART_LABEL,
  PART_RECORDS,
  PART_COLUMNS,
  PART_ROWS,
  N_PARTS
} Part;

static const char *const part_names[N_PARTS][2] = {
  { "name", "name" },     { "label", "label" },   { "records", "records" },
  { "columns", "items" }, { "rows", "itemData" },
};

typedef struct
{
  TgInputTable table;
  const TgInput *input;
  TgJsonList first;
  TgJsonList rows;
  GStringChunk *strings;
  GArray *columns; /* TgDatasetColumn */
  GArray *types;   /* TgSasType */
  TgRowBuffer row;
} Table;

static gboolean
starts_with (const char *text, char first)
{
  return text != NULL && text[0] == first;
}

static gboolean
recognize (const TgInput *input)
{
  g_autofree char *start = tg_decode_dup_head (input->bytes);

  /* The lines of NDJSON may have been gathered into an array. */
  const char *head = start + (start[0] == '[');

  for (gsize i = 0; i < G_N_ELEMENTS (sections); i++)
    {
      const char *section = tg_json_head_find_member (head, sections[i]);

      if (section != NULL && starts_with (tg_json_head_find_member (section, "itemGroupData"), '{'))
        return TRUE;
    }
  return starts_with (tg_json_head_find_member (head, "datasetJSONVersion"), '"')
         || (starts_with (tg_json_head_find_member (head, "columns"), '[')
             && strstr (head, "\"itemOID\"") != NULL);
}

/* NULL unless @value is a string. */
static const char *
keep_string (Table *self, const TgJsonValue *value)
{
  g_autoptr (GString) text = g_string_new (NULL);

  if (value->kind != TG_JSON_STRING)
    return NULL;
  tg_json_append_value (text, value);
  return text->len > 0 ? g_string_chunk_insert (self->strings, text->str) : NULL;
}

static const char *
keep_member (Table *self, const TgJsonValue *object, const char *name)
{
  TgJsonValue member;

  return tg_json_find_member (&self->first, object, name, &member) ? keep_string (self, &member)
                                                                   : NULL;
}

static gboolean
fail_malformed (const TgInput *input, const TgJsonValue *at, const char *problem, GError **error)
{
  g_autofree char *place = tg_phrase_new (N_ ("line %lu"), (gulong) at->location.line);

  return tg_fail_in_file (error, TG_ERROR_MALFORMED, input->path, place,
                          _ ("Ask for a complete, unedited export."), "%s", problem);
}

static gboolean
read_columns (Table *self, const TgJsonValue *list, GError **error)
{
  TgJsonList items;
  TgJsonValue item;

  tg_json_list_init_within (&items, &self->first, list);
  while (self->columns->len <= TG_MAX_TABLE_COLUMNS && tg_json_list_next (&items, &item, NULL))
    {
      TgDatasetColumn column = { keep_member (self, &item, "name"),
                                 keep_member (self, &item, "label"),
                                 keep_member (self, &item, "displayFormat") };
      TgSasType type = tg_sas_type_for_format (column.format);

      if (column.name == NULL)
        return fail_malformed (self->input, &item, _ ("A column has no name."), error);
      if (column.format == NULL)
        {
          /* The types "date", "datetime" and "time" are called as SAS's formats are. */
          column.format = keep_member (self, &item, "dataType");
          type.kind = tg_sas_type_for_format (column.format).kind;
        }
      g_array_append_val (self->columns, column);
      g_array_append_val (self->types, type);
    }
  return TRUE;
}

/* Before any row is taken, so that a short file is refused for what it is. */
static gboolean
count_rows (const Table *self, const TgJsonValue *declared, GError **error)
{
  g_autoptr (GString) stated = g_string_new (NULL);
  g_autofree char *problem = NULL;
  GError *cause = NULL;
  TgJsonList rows = self->first;
  TgJsonValue row;
  guint64 n_rows = 0;

  while (tg_json_list_next_record (&rows, &row, &cause))
    n_rows++;
  if (cause != NULL)
    {
      g_propagate_error (error, cause);
      return FALSE;
    }
  if (declared->kind != TG_JSON_NULL)
    tg_json_append_value (stated, declared);
  if (declared->kind == TG_JSON_NULL || g_ascii_strtod (stated->str, NULL) == (double) n_rows)
    return tg_table_check_size (self->input, n_rows, self->columns->len, error);
  problem = tg_phrase_new (N_ ("The dataset declares %.20s records, but holds %lu."), stated->str,
                           (gulong) n_rows);
  return fail_malformed (self->input, declared, problem, error);
}

/* Version 1.0 gives dates as SAS's numbers, which only their format tells from any other. */
static void
set_cell (Table *self, guint column, const TgJsonValue *cell)
{
  const TgSasType type = g_array_index (self->types, TgSasType, column);
  g_autofree char *number = NULL;

  if (cell->kind != TG_JSON_NUMBER || type.kind == TG_SAS_NUMBER)
    {
      tg_json_append_value (self->row.text, cell);
      tg_row_buffer_set_cell (&self->row, column);
      return;
    }
  number = g_strndup (cell->text.data, cell->text.length);
  if (type.identity_kind == TG_SAS_NUMBER)
    {
      tg_json_append_value (self->row.text, cell);
      tg_row_buffer_set_identity (&self->row, column);
      tg_sas_append_number (self->row.text, g_ascii_strtod (number, NULL), type.kind);
      tg_row_buffer_set_cell (&self->row, column);
    }
  else
    tg_sas_set_number (&self->row, column, g_ascii_strtod (number, NULL), 0, type);
}

static gboolean
next_row (TgInputTable *table, TgTableRow *row, GError **error)
{
  Table *self = (Table *) table;
  GError *cause = NULL;
  TgJsonValue record, cell;
  TgJsonList cells;
  guint n_cells = 0;

  if (!tg_json_list_next (&self->rows, &record, error))
    return FALSE;
  tg_row_buffer_reset (&self->row);
  tg_json_list_init_within (&cells, &self->rows, &record);
  for (; tg_json_list_next_cell (&cells, &cell, &cause); n_cells++)
    if (cell.kind != TG_JSON_NULL && n_cells < table->n_columns)
      set_cell (self, n_cells, &cell);
  if (cause != NULL)
    {
      g_propagate_error (error, cause);
      return FALSE;
    }
  *row = (TgTableRow){ .cells = tg_row_buffer_get_cells (&self->row, 0, table->n_columns),
                       .identity_cells =
                           tg_row_buffer_get_identities (&self->row, 0, table->n_columns),
                       .n_cells = table->n_columns,
                       .location = record.location,
                       .position = tg_json_list_get_position (&self->rows, self->input) };
  if (record.kind != TG_JSON_ARRAY || n_cells != table->n_columns)
    row->fault = _ ("The row is not an array with one value for each column.");
  return TRUE;
}

static void
rewind_rows (TgInputTable *table)
{
  ((Table *) table)->rows = ((Table *) table)->first;
}

static void
table_clear (Table *self)
{
  g_string_chunk_free (self->strings);
  g_array_unref (self->columns);
  g_array_unref (self->types);
  tg_row_buffer_clear (&self->row);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Table, table_clear)

/* In one pass, since passing over the rows takes time. FALSE if a part is given twice. */
static gboolean
find_parts (const TgJsonList *parent, const TgJsonValue *dataset, TgJsonValue parts[N_PARTS])
{
  TgJsonList members;
  TgJsonValue member;

  tg_json_list_init_within (&members, parent, dataset);
  while (tg_json_list_next (&members, &member, NULL))
    for (Part part = 0; part < N_PARTS; part++)
      if (tg_text_equal (member.name, tg_text (part_names[part][0]))
          || tg_text_equal (member.name, tg_text (part_names[part][1])))
        {
          if (parts[part].text.data != NULL)
            return FALSE;
          parts[part] = member;
        }
  return TRUE;
}

/* They are in @member, or else are the lines that the table already starts at. */
static gboolean
find_rows (Table *self, const TgJsonValue *member, GError **error)
{
  TgJsonList within;
  TgJsonValue row;

  if (member->kind == TG_JSON_NULL)
    return TRUE;
  if (member->kind != TG_JSON_ARRAY)
    return fail_malformed (self->input, member, _ ("The rows are not an array."), error);
  tg_json_list_init_within (&within, &self->first, member);
  if (!tg_json_list_is_at_end (&self->first))
    return !tg_json_list_next (&within, &row, NULL) || tg_json_list_check_end (&self->first, error);
  self->first = within;
  return TRUE;
}

/* @rest is what follows the document: the rows of NDJSON, or nothing. */
static gboolean
read_dataset (const TgInput *input, const TgJsonList *rest, const TgJsonValue *dataset,
              TgSink *sink, GError **error)
{
  g_auto (Table) self = { .input = input,
                          .first = *rest,
                          .strings = g_string_chunk_new (1024),
                          .columns = g_array_new (TRUE, FALSE, sizeof (TgDatasetColumn)),
                          .types = g_array_new (FALSE, FALSE, sizeof (TgSasType)) };
  TgJsonValue parts[N_PARTS] = { 0 };

  tg_row_buffer_init (&self.row);
  if (!find_parts (rest, dataset, parts))
    return fail_malformed (input, dataset, _ ("A part of the dataset is given twice."), error);
  if (parts[PART_COLUMNS].kind != TG_JSON_ARRAY)
    return fail_malformed (input, dataset, _ ("The dataset has no list of columns."), error);
  if (!find_rows (&self, &parts[PART_ROWS], error)
      || !read_columns (&self, &parts[PART_COLUMNS], error)
      || !count_rows (&self, &parts[PART_RECORDS], error))
    return FALSE;
  if (parts[PART_RECORDS].kind == TG_JSON_NULL)
    tg_sink_note (sink,
                  N_ ("The number of records is not declared, so missing rows would not show."));
  self.rows = self.first;
  self.table = (TgInputTable){ .name = keep_string (&self, &parts[PART_NAME]),
                               .label = keep_string (&self, &parts[PART_LABEL]),
                               .columns = &g_array_index (self.columns, TgDatasetColumn, 0),
                               .n_columns = self.columns->len,
                               .has_nulls = TRUE,
                               .next_row = next_row,
                               .rewind = rewind_rows };
  return tg_input_table_import (&self.table, input, sink, error);
}

static gboolean
read_groups (const TgInput *input, TgJsonList *rest, const TgJsonValue *groups, TgSink *sink,
             GError **error)
{
  TgJsonList datasets;
  TgJsonValue dataset;

  if (!tg_json_list_check_end (rest, error))
    return FALSE;
  tg_json_list_init_within (&datasets, rest, groups);
  while (tg_json_list_next (&datasets, &dataset, NULL))
    if (!read_dataset (input, rest, &dataset, sink, error))
      return FALSE;
  return TRUE;
}

static void
take_creation_time (const TgJsonValue *member, TgSink *sink)
{
  g_autoptr (GString) text = g_string_new (NULL);

  if (!tg_text_equal (member->name, tg_text ("datasetJSONCreationDateTime"))
      && !tg_text_equal (member->name, tg_text ("creationDateTime")))
    return;
  tg_json_append_value (text, member);
  tg_source_set_property (tg_sink_get_source (sink), "created", text->str);
}

static gboolean
read_dataset_json (const TgInput *input, TgSink *sink, GError **error)
{
  g_autoptr (GBytes) text = tg_decode_text (input, NULL, NULL, error);
  gboolean has_sections = FALSE;
  TgJsonValue document, member, groups;
  TgJsonList rest, members;

  if (text == NULL)
    return FALSE;
  tg_json_list_init_records (&rest, input->path,
                             (TgText){ g_bytes_get_data (text, NULL), g_bytes_get_size (text) });
  if (!tg_json_list_take (&rest, &document, error))
    return FALSE;
  tg_json_list_init_within (&members, &rest, &document);
  while (tg_json_list_next (&members, &member, NULL))
    {
      take_creation_time (&member, sink);
      for (gsize i = 0; i < G_N_ELEMENTS (sections); i++)
        if (tg_text_equal (member.name, tg_text (sections[i]))
            && tg_json_find_member (&rest, &member, "itemGroupData", &groups))
          {
            has_sections = TRUE;
            if (!read_groups (input, &rest, &groups, sink, error))
              return FALSE;
          }
    }
  return has_sections || read_dataset (input, &rest, &document, sink, error);
}

const TgReader tg_dataset_json_reader = { "dataset-json", recognize, read_dataset_json,
                                          tg_json_quote };
