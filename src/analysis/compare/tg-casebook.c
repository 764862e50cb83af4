/* The data at a moment, for the whole study or for one subject. */
#include "analysis/compare/tg-casebook.h"

#include "core/tg-i18n.h"
#include "store/tg-field-cursor.h"
#include "store/tg-query.h"

typedef struct
{
  guint32 field;
  TgFieldState state;
} Standing;

/* clang-format off */
#define STATE_COLUMNS                                                                              \
  { .name = "value", .title = N_ ("Value"), .id = TG_CELL_VALUE, .width = 104 },                   \
  { .name = "deleted_value", .id = TG_CELL_DELETED_VALUE },                                        \
  { .name = "state", .id = TG_CELL_STATE },                                                        \
  { .name = "status", .title = N_ ("Status"), .id = TG_CELL_STATUS, .width = 185 },                \
  { .name = "changed_after", .id = TG_CELL_OUTDATED },                                             \
  TG_EVENT_COLUMNS,                                                                                \
  { .name = "unit", .id = TG_COLUMN_UNIT },                                                        \
  { 0 }
/* clang-format on */

static const TgTableColumn cut_columns[] = { TG_FIELD_COLUMNS (N_ ("Subject")), STATE_COLUMNS };
static const TgTableColumn casebook_columns[] = { TG_FIELD_COLUMNS (NULL), STATE_COLUMNS };
static const TgTableColumn subject_columns[] = {
  { .name = "subject",
    .title = N_ ("Subject"),
    .flags = TG_TABLE_EXPANDS,
    .id = TG_COLUMN_SUBJECT,
    .width = 100 },
  { 0 },
};

static TgLine
make_line (const TgSheet *self, guint position)
{
  const Standing *standing = &g_array_index (self->lines, Standing, position);
  TgLine line = TG_LINE_EMPTY;

  line.state = standing->state;
  line.field = self->study->latest_values[standing->field];
  line.event = line.state.cause;
  line.is_critical =
      (tg_study_get_item (self->study, standing->field)->traits & TG_TRAIT_CRITICAL) != 0;
  tg_line_set_values (&line, self->study->trail, TG_VALUE_NONE, line.state.value);
  return line;
}

static void
summarize (TgSheet *self)
{
  guint n_live = 0, n_deleted = 0;
  char *undated = tg_moments_describe_undated (self->study->trail);

  TG_FOR_EACH (Standing, standing, self->lines)
    {
      n_deleted += standing->state.is_deleted;
      n_live += tg_field_state_get_live_value (&standing->state).row != TG_ROW_NONE;
    }

  g_autofree char *live = tg_text_format_count (n_live);
  g_autofree char *deleted = tg_text_format_count (n_deleted);

  tg_table_take_summary (self->table,
                         g_strdup_printf (_ ("Values: %s entered, %s deleted."), live, deleted));
  if (undated != NULL)
    tg_table_take_note (self->table, undated);
}

/* Those of the fields from @first up to @end that have a value event and are in the place. */
static GArray *
choose_fields (const TgStudy *study, guint first, guint end, const TgFilter *filter)
{
  g_autoptr (TgFilter) place = tg_filter_dup_place (filter);
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, sizeof (TgRow));
  GArray *fields;

  for (guint field = first; field < end; field++)
    if (study->latest_values[field] != TG_ROW_NONE)
      g_array_append_val (rows, study->latest_values[field]);
  fields = tg_trail_select (study->trail, place, rows);
  TG_FOR_EACH (guint32, chosen, fields)
    {
      while (study->latest_values[first] != *chosen)
        first++;
      *chosen = first;
    }
  return fields;
}

TgSheet *
tg_casebook_cut (const TgStudy *study, const TgFilter *filter, TgMoment moment)
{
  TgSheet *self = tg_sheet_new (study, cut_columns, sizeof (Standing));
  g_autoptr (GArray) fields = choose_fields (study, 0, study->fields->n_fields, filter);
  g_autoptr (TgFieldCursor) cursor = tg_field_cursor_new (study->trail);

  self->make_line = make_line;
  TG_FOR_EACH (guint32, field, fields)
    {
      const Standing standing = { *field, tg_field_cursor_read (cursor, *field, moment) };

      if (standing.state.value.row != TG_ROW_NONE)
        g_array_append_val (self->lines, standing);
    }
  summarize (self);
  return self;
}

typedef struct
{
  TgRow row;
  const char *label;
} Listed;

static int
compare_listed (gconstpointer a, gconstpointer b)
{
  return tg_text_compare_natural (((const Listed *) a)->label, ((const Listed *) b)->label);
}

static TgLine
make_subject_line (const TgSheet *self, guint position)
{
  TgLine line = TG_LINE_EMPTY;

  line.field = g_array_index (self->lines, Listed, position).row;
  return line;
}

TgSheet *
tg_casebook_list_subjects (const TgStudy *study, const GArray *rows)
{
  TgSheet *self = tg_sheet_new (study, subject_columns, sizeof (Listed));
  const guint n_studies =
      tg_dictionary_get_size (tg_trail_get_dictionary (study->trail, TG_COLUMN_STUDY));
  g_autofree guint8 *is_listed = g_new0 (guint8, study->subjects->len + 1);

  /* By subject code, the study that it was last seen in, plus one: studies may share a key. */
  g_autofree TgCode *seen_in = g_new0 (
      TgCode, tg_dictionary_get_size (tg_trail_get_dictionary (study->trail, TG_COLUMN_SUBJECT)));

  self->make_line = make_subject_line;
  TG_FOR_EACH (TgRow, row, rows)
    {
      const TgCode code = tg_study_get_code (study, *row, TG_COLUMN_SUBJECT);
      const TgCode within =
          n_studies > TG_CODE_EMPTY + 2 ? tg_study_get_code (study, *row, TG_COLUMN_STUDY) + 1 : 1;
      guint32 subject;

      if (seen_in[code] == within || code == TG_CODE_NULL
          || !tg_event_type_is_value (tg_events_get_type (study->events, *row)))
        continue;
      seen_in[code] = within;
      subject = tg_study_get_row_subject (study, *row);
      if (subject == TG_INDEX_NONE || is_listed[subject])
        continue;
      is_listed[subject] = TRUE;
      g_array_append_vals (
          self->lines,
          &(Listed){ *row, tg_trail_get_label (study->trail, TG_COLUMN_SUBJECT, code) }, 1);
    }
  g_array_sort (self->lines, compare_listed);
  tg_table_take_summary (
      self->table, g_strdup (self->lines->len > 0 ? "" : _ ("No subject has a value in scope.")));
  return self;
}

/* For each level, the first value event in the record around a field; the last is its own. */
typedef struct
{
  guint32 field;
  TgRow firsts[TG_N_LEVELS];
} Rank;

static int
compare_ranks (gconstpointer first, gconstpointer second)
{
  const Rank *a = first, *b = second;

  for (TgLevel level = TG_LEVEL_VISIT; level < TG_N_LEVELS; level++)
    if (a->firsts[level] != b->firsts[level])
      return a->firsts[level] < b->firsts[level] ? -1 : 1;
  return 0;
}

/* The outermost level at which two fields of a subject part, @a being the lower. */
static TgLevel
find_parting (const TgFields *fields, guint a, guint b)
{
  TgLevel level = TG_N_LEVELS;

  while (a < b)
    {
      a++;
      level = MIN (level, (TgLevel) fields->breaks[a]);
    }
  return level;
}

static void
order_by_entry (const TgStudy *study, GArray *fields)
{
  g_autoptr (GArray) ranks =
      g_array_set_size (g_array_new (FALSE, TRUE, sizeof (Rank)), fields->len);
  Rank *rank = (gpointer) ranks->data;

  for (guint i = 0; i < ranks->len; i++)
    {
      rank[i].field = g_array_index (fields, guint32, i);
      rank[i].firsts[TG_LEVEL_ITEM] = *tg_study_get_history (study, rank[i].field).begin;
    }
  for (TgLevel level = TG_LEVEL_VISIT; level < TG_LEVEL_ITEM; level++)
    for (guint start = 0, end = 1; start < ranks->len; start = end++)
      {
        TgRow first = rank[start].firsts[TG_LEVEL_ITEM];

        for (; end < ranks->len
               && find_parting (study->fields, rank[end - 1].field, rank[end].field) > level;
             end++)
          first = MIN (first, rank[end].firsts[TG_LEVEL_ITEM]);
        for (guint i = start; i < end; i++)
          rank[i].firsts[level] = first;
      }
  g_array_sort (ranks, compare_ranks);
  for (guint i = 0; i < ranks->len; i++)
    g_array_index (fields, guint32, i) = rank[i].field;
}

/* Whether @field is @outer, or lies in the record whose own events @outer holds. */
static gboolean
is_within (const TgStudy *study, guint outer, guint field)
{
  const TgRow row = *tg_study_get_history (study, outer).begin;

  return outer <= field
         && find_parting (study->fields, outer, field) > tg_events_get_level (study->events, row);
}

static int
compare_numbers (gconstpointer a, gconstpointer b)
{
  return (*(const guint32 *) a > *(const guint32 *) b)
         - (*(const guint32 *) a < *(const guint32 *) b);
}

/* The events of the fields, and of the records around them. The study's are mostly logins, so of
 * those only the marks that reach a field are taken. */
static void
gather_steps (TgCasebook *self, const TgSubject *subject)
{
  const TgStudy *study = self->study;
  g_autoptr (TgFieldCursor) cursor = tg_field_cursor_new (study->trail);
  guint next = 0, n_kept = 0;

  for (guint field = subject->first_field; next < self->fields->len; field++)
    {
      const TgRows rows = tg_study_get_history (study, field);

      if (is_within (study, field, g_array_index (self->fields, guint32, next)))
        g_array_append_vals (self->steps, rows.begin, tg_rows_count (rows));
      if (field != g_array_index (self->fields, guint32, next))
        continue;
      next++;
      tg_field_cursor_seek (cursor, field);
      if (cursor->around->is_new)
        g_array_append_vals (self->steps, cursor->outer.begin, tg_rows_count (cursor->outer));
    }
  g_array_sort (self->steps, tg_row_compare);
  TG_FOR_EACH (const TgRow, step, self->steps)
    if (n_kept == 0 || *step != g_array_index (self->steps, TgRow, n_kept - 1))
      g_array_index (self->steps, TgRow, n_kept++) = *step;
  g_array_set_size (self->steps, n_kept);
}

TgCasebook *
tg_casebook_new (const TgStudy *study, TgRow row, const TgFilter *filter)
{
  const TgSubject *subject = tg_study_get_subject (study, tg_study_get_row_subject (study, row));
  TgCasebook *self = g_new (TgCasebook, 1);

  *self = (TgCasebook){ tg_study_ref ((TgStudy *) study),
                        choose_fields (study, subject->first_field, subject->end_field, filter),
                        g_array_new (FALSE, FALSE, sizeof (TgRow)) };
  gather_steps (self, subject);
  order_by_entry (study, self->fields);
  return self;
}

void
tg_casebook_free (TgCasebook *self)
{
  tg_study_unref (self->study);
  g_array_unref (self->fields);
  g_array_unref (self->steps);
  g_free (self);
}

TgSheet *
tg_casebook_open_at (const TgCasebook *self, TgMoment moment)
{
  TgSheet *sheet = tg_sheet_new (self->study, casebook_columns, sizeof (Standing));
  g_autoptr (TgFieldCursor) cursor = tg_field_cursor_new (self->study->trail);
  g_autoptr (GArray) ascending = g_array_new (FALSE, FALSE, sizeof (guint32[2]));

  /* Each field with its position, as a cursor only goes forward. */
  for (guint32 i = 0; i < self->fields->len; i++)
    g_array_append_vals (ascending, (guint32[]){ g_array_index (self->fields, guint32, i), i }, 1);
  g_array_sort (ascending, compare_numbers);

  sheet->make_line = make_line;
  g_array_set_size (sheet->lines, ascending->len);
  for (gsize i = 0; i < ascending->len; i++)
    {
      const guint32 *pair = &g_array_index (ascending, guint32, 2 * i);

      g_array_index (sheet->lines, Standing, pair[1]) =
          (Standing){ pair[0], tg_field_cursor_read (cursor, pair[0], moment) };
    }
  summarize (sheet);
  return sheet;
}

guint
tg_casebook_find_line (const TgCasebook *self, TgRow row)
{
  const guint field = tg_trail_find_field (self->study->trail, row);

  for (guint i = 0;
       tg_events_get_level (self->study->events, row) > TG_LEVEL_SUBJECT && i < self->fields->len;
       i++)
    if (is_within (self->study, field, g_array_index (self->fields, guint32, i)))
      return i;
  return G_MAXUINT;
}
