/* The fields that were changed, and each field's values in turn. */
#include "analysis/compare/tg-casebook.h"
#include "core/tg-i18n.h"

typedef struct
{
  guint32 field, n_changes;
} Changed;

static const TgTableColumn field_columns[] = {
  TG_FIELD_COLUMNS (N_ ("Subject")),
  { .name = "changes", .title = N_ ("Changes"), .id = TG_CELL_COUNT, .width = 72 },
  { .name = "first_value", .title = N_ ("First value"), .id = TG_COLUMN_OLD_VALUE, .width = 112 },
  { .name = "last_value", .title = N_ ("Last value"), .id = TG_COLUMN_NEW_VALUE, .width = 112 },
  TG_AMOUNT_COLUMN,
  TG_EVENT_COLUMNS,
  { .name = "first_unit", .id = TG_COLUMN_OLD_UNIT },
  { .name = "last_unit", .id = TG_COLUMN_UNIT },
  { 0 },
};

static const TgTableColumn event_columns[] = {
  TG_FIELD_COLUMNS (N_ ("Subject")),
  { .name = "timestamp", .title = N_ ("Time"), .id = TG_COLUMN_TIMESTAMP, .width = 150 },
  { .name = "type", .id = TG_COLUMN_TYPE },
  { .name = "old_value", .id = TG_COLUMN_OLD_VALUE },
  { .name = "new_value", .id = TG_COLUMN_NEW_VALUE },
  { .name = "difference", .title = N_ ("Difference"), .id = TG_CELL_DIFFERENCE, .width = 150 },
  { .name = "user", .title = N_ ("User"), .id = TG_COLUMN_USER, .width = 100 },
  { .name = "reason", .title = N_ ("Reason"), .id = TG_COLUMN_REASON, .width = 150 },
  { .name = "event", .id = TG_COLUMN_ID },
  { .name = "old_unit", .id = TG_COLUMN_OLD_UNIT },
  { .name = "new_unit", .id = TG_COLUMN_UNIT },
  { 0 },
};

static guint8 *
mark_rows (const TgStudy *study, const GArray *rows)
{
  guint8 *is_marked = g_new0 (guint8, study->events->n_rows + 1);

  TG_FOR_EACH (TgRow, row, rows)
    is_marked[*row] = TRUE;
  return is_marked;
}

static TgValue
find_first_value (const TgStudy *study, guint field)
{
  TG_FOR_EACH_ROW (row, tg_study_get_history (study, field))
    for (int is_old = TRUE; is_old >= FALSE; is_old--)
      if (tg_event_type_is_value (tg_events_get_type (study->events, row))
          && !tg_code_is_blank (tg_value_get_code ((TgValue){ row, is_old }, study->events)))
        return (TgValue){ row, is_old };
  return TG_VALUE_NONE;
}

static TgLine
make_field_line (const TgSheet *self, guint position)
{
  const TgStudy *study = self->study;
  const Changed *changed = &g_array_index (self->lines, Changed, position);
  TgLine line = TG_LINE_EMPTY;

  line.field = line.event = study->latest_values[changed->field];
  line.count = changed->n_changes;
  line.is_critical = (tg_study_get_item (study, changed->field)->traits & TG_TRAIT_CRITICAL) != 0;
  tg_line_set_values (&line, study->trail, find_first_value (study, changed->field),
                      tg_value_written_by (study->events, line.event));
  return line;
}

static int
compare_changed (gconstpointer a, gconstpointer b)
{
  const guint first = ((const Changed *) a)->n_changes, second = ((const Changed *) b)->n_changes;

  return (first < second) - (first > second);
}

TgSheet *
tg_history_list_fields (const TgStudy *study, const GArray *rows)
{
  TgSheet *self = tg_sheet_new (study, field_columns, sizeof (Changed));
  g_autofree guint8 *is_in_scope = mark_rows (study, rows);
  g_autofree char *count = NULL;

  self->make_line = make_field_line;
  TG_FOR_EACH (guint32, field, study->changed_fields)
    {
      Changed changed = { *field, 0 };
      gboolean is_wanted = FALSE;

      TG_FOR_EACH_ROW (row, tg_study_get_history (study, *field))
        if (tg_event_type_is_change (tg_events_get_type (study->events, row)))
          {
            changed.n_changes++;
            is_wanted |= is_in_scope[row];
          }
      if (is_wanted)
        g_array_append_val (self->lines, changed);
    }
  g_array_sort (self->lines, compare_changed);

  count = tg_text_format_count (self->lines->len);
  tg_table_take_summary (
      self->table,
      self->lines->len > 0
          ? g_strdup_printf (ngettext ("%s field was changed after entry.",
                                       "%s fields were changed after entry.", self->lines->len),
                             count)
          : g_strdup (tg_rows_count (study->values) == 0
                          ? _ ("The trail records no values, so nothing can be compared.")
                          : _ ("No field in scope was changed after entry.")));
  return self;
}

static TgLine
make_event_line (const TgSheet *self, guint position)
{
  TgLine line = TG_LINE_EMPTY;

  line.field = line.event = g_array_index (self->lines, TgRow, position);
  tg_line_set_values (&line, self->study->trail, (TgValue){ line.event, TRUE },
                      tg_value_written_by (self->study->events, line.event));
  return line;
}

TgSheet *
tg_history_list_events (const TgStudy *study, const GArray *rows)
{
  TgSheet *self = tg_sheet_new (study, event_columns, sizeof (TgRow));
  g_autofree guint8 *is_in_scope = mark_rows (study, rows);
  g_autofree char *count = NULL;

  self->make_line = make_event_line;
  for (guint field = 0; field < study->fields->n_fields; field++)
    {
      const guint start = self->lines->len;
      gboolean is_wanted = FALSE;

      TG_FOR_EACH_ROW (row, tg_study_get_history (study, field))
        if (tg_event_type_is_value (tg_events_get_type (study->events, row)))
          {
            is_wanted |= is_in_scope[row];
            g_array_append_val (self->lines, row);
          }
      if (!is_wanted)
        g_array_set_size (self->lines, start);
    }
  count = tg_text_format_count (self->lines->len);
  tg_table_take_summary (
      self->table,
      g_strdup_printf (ngettext ("%s value event.", "%s value events.", self->lines->len), count));
  return self;
}
