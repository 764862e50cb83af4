/* Sorts the dataset's cells and the trail's fields by subject and item, then pairs them within
 * each group: first those that agree, so that rows with no repeat key still find their fields. */
#include "analysis/compare/tg-transfer.h"

#include "analysis/compare/tg-dataset-shape.h"
#include "core/tg-i18n.h"
#include "core/tg-memory.h"
#include "store/tg-field-cursor.h"

#define MOST_NAMED 8

static const TgTableColumn columns[] = {
  TG_FIELD_COLUMNS (N_ ("Subject")),
  { .name = "variable", .id = TG_CELL_VARIABLE },
  { .name = "change", .title = N_ ("Difference"), .id = TG_CELL_CHANGE, .width = 116 },
  { .name = "trail_value", .title = N_ ("In the trail"), .id = TG_COLUMN_OLD_VALUE, .width = 112 },
  { .name = "dataset_value",
    .title = N_ ("In the dataset"),
    .id = TG_COLUMN_NEW_VALUE,
    .width = 110 },
  { .name = "line", .id = TG_CELL_NEW_LINE },
  TG_EVENT_COLUMNS,
  { 0 },
};

/* A cell of the dataset, or a field of the trail. */
typedef struct
{
  guint32 subject;
  TgCode item;
  gboolean is_paired;
  guint row;
  int column;
  const char *variable;
  TgFieldState state;
} Entry;

typedef struct
{
  TgSheet *sheet;
  const TgStudy *study;
  const TgDataset *dataset;
  TgDatasetShape shape;
  TgCode *row_places; /* TG_N_DATASET_PLACES for each row; TG_CODE_NULL where it does not say. */
  const char **variables; /* By item code; NULL for one that the dataset does not hold. */
  guint counts[TG_CHANGE_NONE + 1];
} Matching;

void
tg_line_set_subject (TgLine *self, const TgStudy *study, TgRecord record, int subject_column)
{
  const char *name = tg_dataset_get_cell (record.dataset, record.row, subject_column);
  const TgSubject *subject = tg_study_get_subject (study, tg_study_find_subject (study, name));

  self->subject = subject != NULL ? subject->key : name;
  self->site = subject != NULL ? subject->site_key : NULL;
  if (self->site == NULL)
    self->site = tg_record_get (record, "SITEID");
  if (self->site == NULL)
    self->site = tg_record_get (record, "site");
}

static const char *
get_stated_time (const TgSource *source, TgTime *time)
{
  const char *text = tg_source_get_property (source, "as-of");

  if (text == NULL)
    text = tg_source_get_property (source, "created");
  return text != NULL && tg_time_parse_bound (text, TRUE, time, NULL) ? text : NULL;
}

const char *
tg_transfer_get_when (const TgTrail *trail, const TgDataset *dataset)
{
  const TgSource *source = tg_trail_get_source (trail, tg_dataset_get_source (dataset));
  TgTime time;
  const char *stated = get_stated_time (source, &time);

  return stated != NULL ? stated : source->snapshot != NULL ? source->snapshot : "end";
}

TgMoment
tg_transfer_get_moment (const TgTrail *trail, const TgDataset *dataset)
{
  const guint source = tg_dataset_get_source (dataset);
  TgTime time;

  return get_stated_time (tg_trail_get_source (trail, source), &time) != NULL
             ? tg_moment_at_time (trail, time)
             : tg_moment_at_delivery (trail, source);
}

gboolean
tg_transfer_check (const TgStudy *study, const TgDataset *dataset, GError **error)
{
  TgDatasetShape shape;
  const gboolean fits = tg_dataset_shape_read (study, dataset, &shape, error);

  g_free (shape.items);
  return fits;
}

static int
compare_entries (gconstpointer first, gconstpointer second)
{
  const Entry *a = first, *b = second;

  if (a->subject != b->subject)
    return a->subject < b->subject ? -1 : 1;
  return (a->item > b->item) - (a->item < b->item);
}

/* The trail's fields come subject by subject, and then many short sorts are far quicker. */
static void
sort_entries (GArray *entries)
{
  Entry *entry = (gpointer) entries->data;

  for (guint i = 1; i < entries->len; i++)
    if (entry[i].subject < entry[i - 1].subject)
      {
        g_array_sort (entries, compare_entries);
        return;
      }
  for (guint first = 0, end = 0; first < entries->len; first = end)
    {
      gboolean is_sorted = TRUE;

      for (end = first + 1; end < entries->len && entry[end].subject == entry[first].subject; end++)
        is_sorted &= entry[end].item >= entry[end - 1].item;
      if (!is_sorted)
        g_qsort_with_data (entry + first, (int) (end - first), sizeof *entry,
                           (GCompareDataFunc) (void (*) (void)) compare_entries, NULL);
    }
}

static void
note_left_out (Matching *self, const GPtrArray *names)
{
  g_autoptr (GString) list = g_string_new (NULL);

  for (guint i = 0; i < MIN (names->len, MOST_NAMED); i++)
    g_string_append_printf (list, "%s%s", i > 0 ? ", " : "", (const char *) names->pdata[i]);
  if (names->len > MOST_NAMED)
    g_string_append_printf (list, _ (" and %u more"), names->len - MOST_NAMED);
  if (names->len > 0)
    tg_table_add_note (self->sheet->table, _ ("Not compared with any item of the trail: %s."),
                       list->str);
}

static void
add_cell (Matching *self, GArray *cells, Entry cell)
{
  self->variables[cell.item] = cell.variable;
  g_array_append_val (cells, cell);
}

/* An OID may be the log's name after a prefix: "Form.vitals". */
static TgCode
find_place (const TgStudy *study, TgColumn column, const char *name)
{
  const TgCode code = tg_study_find_key (study, column, tg_string_is_blank (name) ? NULL : name);

  return code == TG_CODE_ABSENT
                 && (g_str_has_prefix (name, "Form.") || g_str_has_prefix (name, "Event."))
             ? tg_study_find_key (study, column, strchr (name, '.') + 1)
             : code;
}

/* Visits of which the trail knows none have other names there, and so narrow nothing. */
static void
read_places (Matching *self, gsize place)
{
  const TgColumn column = tg_dataset_places[place].column;
  const guint n_rows = tg_dataset_get_n_rows (self->dataset);
  gboolean narrows = column != TG_COLUMN_VISIT;

  for (guint row = 0; row < n_rows; row++)
    {
      const TgCode code = find_place (
          self->study, column, tg_dataset_get_cell (self->dataset, row, self->shape.places[place]));

      self->row_places[row * TG_N_DATASET_PLACES + place] = code;
      narrows |= code != TG_CODE_ABSENT && code != TG_CODE_NULL;
    }
  for (guint row = 0; !narrows && row < n_rows; row++)
    self->row_places[row * TG_N_DATASET_PLACES + place] = TG_CODE_NULL;
}

static GArray *
list_cells (Matching *self)
{
  const TgDataset *dataset = self->dataset;
  const TgDatasetShape *shape = &self->shape;
  g_autoptr (GPtrArray) left_out = g_ptr_array_new ();
  GArray *cells = g_array_new (FALSE, FALSE, sizeof (Entry));

  for (gsize place = 0; place < TG_N_DATASET_PLACES; place++)
    read_places (self, place);
  for (guint row = 0; row < tg_dataset_get_n_rows (dataset); row++)
    {
      Entry cell = { .subject = tg_study_find_subject (
                         self->study, tg_dataset_get_cell (dataset, row, shape->subject)),
                     .row = row,
                     .column = shape->value,
                     .variable = tg_dataset_get_cell (dataset, row, shape->item) };

      /* A dataset keeps one copy of each text, so equal names are equal pointers. */
      cell.item = tg_dataset_shape_find_item (self->study, cell.variable);
      if (cell.item != TG_CODE_ABSENT)
        add_cell (self, cells, cell);
      else if (cell.variable != NULL && !g_ptr_array_find (left_out, cell.variable, NULL))
        g_ptr_array_add (left_out, (gpointer) cell.variable);

      for (cell.column = 0; cell.column < (int) tg_dataset_get_n_columns (dataset); cell.column++)
        {
          cell.item = shape->items[cell.column];
          cell.variable = tg_dataset_get_column (dataset, (guint) cell.column)->name;
          if (cell.item != TG_CODE_ABSENT)
            add_cell (self, cells, cell);
          else if (row == 0 && !tg_dataset_shape_has_key_in (shape, cell.column))
            g_ptr_array_add (left_out, (gpointer) cell.variable);
        }
    }
  note_left_out (self, left_out);
  sort_entries (cells);
  return cells;
}

/* For each TgItem, whether the dataset should hold it. An item that is on the dataset's own form
 * is wanted only from there. */
static gboolean *
choose_items (const Matching *self)
{
  const GArray *items = self->study->items;
  gboolean *is_wanted = g_new0 (gboolean, items->len + 1);
  g_autoptr (GHashTable) on_own_form = g_hash_table_new (NULL, NULL);

  TG_FOR_EACH (TgItem, item, items)
    if (item->form == self->shape.form)
      g_hash_table_add (on_own_form, GUINT_TO_POINTER (item->item));
  for (guint i = 0; i < items->len; i++)
    {
      const TgItem *item = &g_array_index (items, TgItem, i);

      is_wanted[i] = self->variables[item->item] != NULL
                     && (item->form == self->shape.form
                         || !g_hash_table_contains (on_own_form, GUINT_TO_POINTER (item->item)));
    }
  return is_wanted;
}

static GArray *
list_fields (const Matching *self, TgMoment moment)
{
  const TgStudy *study = self->study;
  g_autoptr (TgFieldCursor) cursor = tg_field_cursor_new (study->trail);
  g_autofree gboolean *is_wanted = choose_items (self);
  guint n_wanted = 0;
  GArray *fields;

  for (guint i = 0; i < study->items->len; i++)
    n_wanted += is_wanted[i] ? g_array_index (study->items, TgItem, i).n_fields : 0;
  fields = g_array_sized_new (FALSE, FALSE, sizeof (Entry), n_wanted);
  tg_memory_prefer_huge_pages (fields->data, n_wanted * sizeof (Entry));
  for (guint field = 0; field < study->fields->n_fields; field++)
    if (is_wanted[tg_study_get_item_index (study, field)]
        && study->latest_values[field] != TG_ROW_NONE)
      {
        const Entry entry = { .subject =
                                  tg_study_get_row_subject (study, study->latest_values[field]),
                              .item = tg_study_get_item (study, field)->item,
                              .state = tg_field_cursor_read (cursor, field, moment) };

        if (entry.state.value.row != TG_ROW_NONE && entry.subject != TG_INDEX_NONE)
          g_array_append_val (fields, entry);
      }
  sort_entries (fields);
  return fields;
}

static gboolean
could_be (const Matching *self, const Entry *cell, const Entry *field)
{
  for (gsize i = 0; i < TG_N_DATASET_PLACES; i++)
    {
      const TgCode said = self->row_places[cell->row * TG_N_DATASET_PLACES + i];
      const TgCode held =
          tg_study_get_code (self->study, field->state.value.row, tg_dataset_places[i].column);

      if (said != TG_CODE_NULL && held != TG_CODE_NULL && said != held)
        return FALSE;
    }
  return !field->is_paired;
}

static const char *
get_value (const Matching *self, const Entry *cell)
{
  return tg_dataset_get_cell (self->dataset, cell->row, cell->column);
}

static TgLine
describe (const Matching *self, const Entry *cell, const Entry *field)
{
  TgLine line = TG_LINE_EMPTY;

  if (field != NULL)
    {
      line.field = field->state.value.row;
      line.event = field->state.cause != TG_ROW_NONE ? field->state.cause : line.field;
      line.variable = self->variables[field->item];
      tg_line_set_values (&line, self->study->trail, tg_field_state_get_live_value (&field->state),
                          TG_VALUE_NONE);
    }
  if (cell != NULL)
    {
      line.records[1] = (TgRecord){ self->dataset, cell->row };
      line.variable = cell->variable;
      line.new_value = tg_string_is_blank (get_value (self, cell)) ? NULL : get_value (self, cell);
    }
  return line;
}

static gboolean
agrees (const Matching *self, const Entry *cell, const Entry *field)
{
  const TgDateOrder order = self->study->date_order;
  const TgLine line = describe (self, cell, field);

  return tg_values_agree (line.old_value, line.new_value, order)
         || (line.old_label != NULL && tg_values_agree (line.old_label, line.new_value, order));
}

static void
add_difference (Matching *self, const Entry *cell, const Entry *field)
{
  TgLine line = describe (self, cell, field);

  if (line.old_value == NULL && line.new_value == NULL)
    return;
  line.change = line.old_value == NULL   ? TG_CHANGE_ONLY_IN_DATASET
                : line.new_value == NULL ? TG_CHANGE_ONLY_IN_TRAIL
                                         : TG_CHANGE_DIFFERS;
  if (cell != NULL)
    tg_line_set_subject (&line, self->study, line.records[1], self->shape.subject);
  self->counts[line.change]++;
  g_array_append_val (self->sheet->lines, line);
}

/* A live field if there is one, else a deleted one; NULL if there are several, as any choice
 * would be a guess. */
static Entry *
find_only_field (const Matching *self, const Entry *cell, Entry *fields, const Entry *end)
{
  Entry *found[2] = { NULL, NULL };
  guint n_found[2] = { 0, 0 };

  for (Entry *field = fields; field < end; field++)
    if (could_be (self, cell, field))
      {
        found[field->state.is_deleted] = field;
        n_found[field->state.is_deleted]++;
      }
  return n_found[0] == 1 ? found[0] : n_found[0] == 0 && n_found[1] == 1 ? found[1] : NULL;
}

static void
match_group (Matching *self, Entry *cells, const Entry *cells_end, Entry *fields,
             const Entry *fields_end)
{
  for (Entry *cell = cells; cell < cells_end; cell++)
    for (Entry *field = fields; !cell->is_paired && field < fields_end; field++)
      if (!field->state.is_deleted && could_be (self, cell, field) && agrees (self, cell, field))
        {
          cell->is_paired = field->is_paired = TRUE;
          self->counts[TG_CHANGE_NONE]++;
        }

  /* Blank cells choose last. */
  for (gboolean blanks = FALSE; blanks <= TRUE; blanks++)
    for (Entry *cell = cells; cell < cells_end; cell++)
      if (!cell->is_paired && tg_string_is_blank (get_value (self, cell)) == blanks)
        {
          Entry *field = find_only_field (self, cell, fields, fields_end);

          if (field != NULL)
            field->is_paired = TRUE;
          add_difference (self, cell, field);
        }
  for (const Entry *field = fields; field < fields_end; field++)
    if (!field->is_paired)
      add_difference (self, NULL, field);
}

static guint
skip_group (const GArray *entries, guint index, const Entry *key)
{
  while (index < entries->len && compare_entries (&g_array_index (entries, Entry, index), key) == 0)
    index++;
  return index;
}

static void
match_all (Matching *self, GArray *cells, GArray *fields)
{
  Entry *cell = (gpointer) cells->data, *field = (gpointer) fields->data;

  for (guint c = 0, f = 0; c < cells->len || f < fields->len;)
    {
      const Entry *key =
          f == fields->len || (c < cells->len && compare_entries (cell + c, field + f) < 0)
              ? cell + c
              : field + f;
      const guint c_end = skip_group (cells, c, key), f_end = skip_group (fields, f, key);

      match_group (self, cell + c, cell + c_end, field + f, field + f_end);
      c = c_end;
      f = f_end;
    }
}

static char *
summarize (const guint *counts)
{
  g_autofree char *agreeing = tg_text_format_count (counts[TG_CHANGE_NONE]);
  g_autofree char *listed = tg_changes_describe (counts, TG_CHANGE_NONE);

  if (listed != NULL)
    return g_strdup_printf (_ ("Values: %s the same, %s."), agreeing, listed);
  if (counts[TG_CHANGE_NONE] == 0)
    return g_strdup (_ ("Neither the dataset nor the trail has a value to compare."));
  return g_strdup_printf (ngettext ("%s value was compared, and it agrees with the trail.",
                                    "%s values were compared, and all agree with the trail.",
                                    counts[TG_CHANGE_NONE]),
                          agreeing);
}

TgSheet *
tg_transfer_compare (const TgStudy *study, const TgDataset *dataset, TgMoment moment,
                     GError **error)
{
  Matching self = { .study = study, .dataset = dataset };

  if (tg_dataset_shape_read (study, dataset, &self.shape, error))
    {
      g_autofree TgCode *row_places =
          g_new (TgCode, tg_dataset_get_n_rows (dataset) * TG_N_DATASET_PLACES + 1);
      g_autofree const char **variables =
          g_new0 (const char *,
                  tg_dictionary_get_size (tg_trail_get_dictionary (study->trail, TG_COLUMN_ITEM)));
      g_autoptr (GArray) cells = NULL;
      g_autoptr (GArray) fields = NULL;

      self.sheet = tg_sheet_new (study, columns, sizeof (TgLine));
      self.row_places = row_places;
      self.variables = variables;
      cells = list_cells (&self);
      fields = list_fields (&self, moment);
      match_all (&self, cells, fields);
      tg_table_take_summary (self.sheet->table, summarize (self.counts));
    }
  g_free (self.shape.items);
  return self.sheet;
}
