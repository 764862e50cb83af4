/* Each object is a row. A first pass gathers the columns, since any object may leave names out. */
#include "import/json/tg-json-reader.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"
#include "import/binary/tg-row-buffer.h"
#include "import/json/tg-json-input.h"
#include "import/tg-decode.h"

/* Where web APIs put their records, beside the details of the page. */
static const char *const envelope_names[] = { "items", "data" };

typedef struct
{
  TgInputTable table;
  const TgInput *input;
  TgJsonList first;
  TgJsonList records;
  GArray *columns;     /* TgDatasetColumn */
  GHashTable *numbers; /* Owns each column's name, and gives its index plus one. */
  GString *name;
  TgRowBuffer row;
} Table;

/* Mostly scalars, as far as the head of the file shows. @text may end anywhere. */
static gboolean
starts_with_flat_object (const char *text)
{
  TgJsonList members;
  TgJsonValue member;
  int balance = 0;

  if (!tg_json_list_init_head (&members, text))
    return FALSE;
  while (tg_json_list_next (&members, &member, NULL))
    balance += member.kind < TG_JSON_ARRAY ? 1 : -1;
  return balance > 0;
}

static gboolean
is_array_of_flat_objects (const char *text)
{
  return text[0] == '[' && starts_with_flat_object (text + 1);
}

/* NULL unless @head is an object with its records in one member. */
static const char *
find_envelope (const char *head)
{
  for (gsize i = 0; i < G_N_ELEMENTS (envelope_names); i++)
    {
      const char *records = tg_json_head_find_member (head, envelope_names[i]);

      if (records != NULL && is_array_of_flat_objects (records))
        return envelope_names[i];
    }
  return NULL;
}

/* One object alone is a document, unless the file is named as lines. */
static gboolean
is_lines (const TgInput *input, const char *head)
{
  TgJsonList values;
  TgJsonValue first;

  tg_json_list_init (&values, input->path, tg_text (head));
  if (!starts_with_flat_object (head))
    return FALSE;
  if (g_regex_match_simple ("\\.(ndjson|jsonl)$", input->path, G_REGEX_CASELESS, 0))
    return TRUE;
  return tg_json_list_next (&values, &first, NULL) && !tg_json_list_is_at_end (&values)
         && head[values.at] == '{';
}

static gboolean
recognize (const TgInput *input)
{
  g_autofree char *head = tg_decode_dup_head (input->bytes);

  return is_array_of_flat_objects (head) || is_lines (input, head) || find_envelope (head) != NULL;
}

/* Objects nearly always give their names in the same order, so @guess is tried first. */
static guint
find_column (Table *self, TgText escaped, guint guess)
{
  TgDatasetColumn column = { 0 };
  guint number = 0;

  g_string_truncate (self->name, 0);
  tg_json_append_unescaped (self->name, escaped);
  if (guess < self->columns->len
      && g_str_equal (g_array_index (self->columns, TgDatasetColumn, guess).name, self->name->str))
    return guess;
  number = GPOINTER_TO_UINT (g_hash_table_lookup (self->numbers, self->name->str));
  if (number > 0)
    return number - 1;
  column.name = g_strdup (self->name->str);
  g_array_append_val (self->columns, column);
  g_hash_table_insert (self->numbers, (char *) column.name, GUINT_TO_POINTER (self->columns->len));
  return self->columns->len - 1;
}

static gboolean
gather_columns (Table *self, GError **error)
{
  g_autoptr (GError) cause = NULL;
  TgJsonList records = self->first;
  TgJsonValue record;
  guint64 n_rows = 0;

  for (; tg_json_list_next_record (&records, &record, &cause); n_rows++)
    {
      TgJsonList members;
      TgJsonValue member;

      tg_json_list_init_within (&members, &records, &record);
      for (guint next = 0;
           record.kind == TG_JSON_OBJECT && tg_json_list_next_cell (&members, &member, &cause);)
        {
          next = find_column (self, member.name, next) + 1;
          if (next > TG_MAX_TABLE_COLUMNS)
            return tg_table_check_size (self->input, 0, next, error);
        }
      if (cause != NULL)
        break;
    }
  if (cause == NULL)
    return tg_table_check_size (self->input, n_rows, self->columns->len, error);
  g_propagate_error (error, g_steal_pointer (&cause));
  return FALSE;
}

static gboolean
next_row (TgInputTable *table, TgTableRow *row, GError **error)
{
  Table *self = (Table *) table;
  TgJsonValue record, member;
  TgJsonList members;

  if (!tg_json_list_next (&self->records, &record, error))
    return FALSE;
  *row = (TgTableRow){ .n_cells = table->n_columns,
                       .location = record.location,
                       .position = tg_json_list_get_position (&self->records, self->input) };
  if (record.kind != TG_JSON_OBJECT)
    row->fault = _ ("The record is not a JSON object.");

  tg_row_buffer_reset (&self->row);
  tg_json_list_init_within (&members, &self->records, &record);
  for (guint column = 0; row->fault == NULL && tg_json_list_next (&members, &member, NULL);
       column++)
    {
      column = find_column (self, member.name, column);
      if (member.kind == TG_JSON_NULL)
        continue;
      tg_json_append_value (self->row.text, &member);
      if (!tg_row_buffer_set_cell (&self->row, column))
        row->fault = _ ("The record gives two values under one name.");
    }
  row->cells = tg_row_buffer_get_cells (&self->row, 0, table->n_columns);
  return TRUE;
}

static void
rewind_rows (TgInputTable *table)
{
  ((Table *) table)->records = ((Table *) table)->first;
}

static void
table_clear (Table *self)
{
  g_array_unref (self->columns);
  g_hash_table_unref (self->numbers);
  g_string_free (self->name, TRUE);
  tg_row_buffer_clear (&self->row);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Table, table_clear)

static gboolean
find_records (Table *self, TgText text, TgSink *sink, GError **error)
{
  g_autofree char *head = tg_decode_dup_head (self->input->bytes);
  const char *name = is_lines (self->input, head) ? NULL : find_envelope (head);
  TgJsonValue envelope, records;
  TgJsonList document;

  tg_json_list_init_records (&self->first, self->input->path, text);
  if (name == NULL)
    return TRUE;
  document = self->first;
  if (!tg_json_list_take (&document, &envelope, error)
      || !tg_json_list_check_end (&document, error))
    return FALSE;
  if (!tg_json_find_member (&document, &envelope, name, &records))
    return TRUE;
  tg_json_list_init_within (&self->first, &document, &records);
  tg_sink_note (sink,
                N_ ("The records were read from “%s”. If they came from a web service, check that "
                    "this is not one page of several."),
                name);
  return TRUE;
}

static gboolean
read_json (const TgInput *input, TgSink *sink, GError **error)
{
  g_autoptr (GBytes) text = tg_decode_text (input, NULL, NULL, error);
  g_auto (Table) self = { .input = input,
                          .columns = g_array_new (TRUE, FALSE, sizeof (TgDatasetColumn)),
                          .numbers = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
                          .name = g_string_new (NULL) };

  tg_row_buffer_init (&self.row);
  if (text == NULL
      || !find_records (&self, (TgText){ g_bytes_get_data (text, NULL), g_bytes_get_size (text) },
                        sink, error)
      || !gather_columns (&self, error))
    return FALSE;
  self.records = self.first;
  self.table = (TgInputTable){ .columns = &g_array_index (self.columns, TgDatasetColumn, 0),
                               .n_columns = self.columns->len,
                               .has_nulls = TRUE,
                               .next_row = next_row,
                               .rewind = rewind_rows };
  return tg_input_table_import (&self.table, input, sink, error);
}

const TgReader tg_json_reader = { "json", recognize, read_json, tg_json_quote };
