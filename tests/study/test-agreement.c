/* Seeded random histories, with deletion and restoring at every level. Each view of the data must
 * say what a naive model does, which applies every event to every field in turn. */
#include "analysis/compare/compare-support.h"

#include "analysis/compare/tg-casebook.h"
#include "analysis/compare/tg-changes.h"
#include "report/charts/tg-overview.h"
#include "report/export/tg-odm-export.h"
#include "store/tg-field-pass.h"

#define N_ROUNDS 40
#define N_EVENTS 160
#define N_KEYS 5
#define N_FIELDS 32 /* Two each of subject, visit, form, group and item: a bit for each. */
#define KEYS "subject,visit,form,group,item"

typedef struct
{
  TgTime time;
  TgEventType type;
  guint field, depth; /* It names the first @depth keys of the field. */
  gboolean names_site;
  int value; /* 0 for a blank. */
} Event;

typedef struct
{
  int value; /* The last that was not blank. */
  gboolean is_cleared;
  gboolean is_deleted[N_KEYS + 1]; /* By depth. */
  TgTime deleted_at[N_KEYS + 1];   /* 0 for never. */
  gboolean has[TG_N_STATUSES];
  guint n_queries;
} Field;

typedef struct
{
  Field fields[N_FIELDS];
} Data;

static const struct
{
  TgEventType on, off;
} marks[TG_N_STATUSES] = {
  [TG_STATUS_VERIFIED] = { TG_EVENT_DATA_VERIFIED, TG_EVENT_DATA_UNVERIFIED },
  [TG_STATUS_SIGNED] = { TG_EVENT_DATA_SIGNED, TG_EVENT_SIGNATURE_BROKEN },
  [TG_STATUS_FROZEN] = { TG_EVENT_DATA_FROZEN, TG_EVENT_DATA_UNFROZEN },
  [TG_STATUS_LOCKED] = { TG_EVENT_DATA_LOCKED, TG_EVENT_DATA_UNLOCKED },
};

static guint
pick (GRand *random, guint count)
{
  return (guint) g_rand_int_range (random, 0, (gint32) count);
}

/* Events come in bursts, some 25 seconds apart, so that some deletions are one action. */
static Event
make_event (GRand *random, TgTime after)
{
  const guint kind = pick (random, 20);
  const TgStatus mark = TG_STATUS_VERIFIED + pick (random, 4);
  Event event = { after + (pick (random, 5) > 0 ? 25 * G_TIME_SPAN_SECOND : G_TIME_SPAN_DAY),
                  TG_EVENT_ITEM_VALUE_ENTERED,
                  pick (random, N_FIELDS),
                  N_KEYS,
                  TRUE,
                  0 };

  if (kind < 8)
    event.value = 1 + (int) pick (random, 3);
  else if (kind == 8)
    event.type = pick (random, 2) ? TG_EVENT_ITEM_VALUE_DELETED : TG_EVENT_ITEM_VALUE_MODIFIED;
  else if (kind == 9)
    event.type = pick (random, 3) ? TG_EVENT_QUERY_CREATED : TG_EVENT_QUERY_CLOSED;
  else if (kind < 16)
    {
      event.type = kind < 13 ? TG_EVENT_RECORD_DELETED : TG_EVENT_RECORD_RESTORED;
      event.depth = 1 + pick (random, N_KEYS);
    }
  else
    {
      event.type = pick (random, 2) ? marks[mark].on : marks[mark].off;
      event.depth = pick (random, N_KEYS + 1);
      event.names_site = event.depth > 0 || pick (random, 2);
    }
  return event;
}

/* Each subject has a site of its own. */
static gboolean
covers (const Event *event, guint field)
{
  const guint depth = event->depth == 0 && event->names_site ? 1 : event->depth;

  return (event->field ^ field) >> (N_KEYS - depth) == 0;
}

static const char *
get_key (guint field, guint key)
{
  return (field >> (N_KEYS - 1 - key) & 1) != 0 ? "b" : "a";
}

/* It has no old values, so they are derived. */
static char *
write_trail (const Event *events)
{
  GString *csv = g_string_new ("timestamp,site," KEYS ",type,new_value,user\n");

  for (const Event *event = events; event < events + N_EVENTS; event++)
    {
      tg_time_append (csv, event->time);
      g_string_append_printf (csv, ",%s", event->names_site ? get_key (event->field, 0) : "");
      for (guint key = 0; key < N_KEYS; key++)
        g_string_append_printf (csv, ",%s", key < event->depth ? get_key (event->field, key) : "");
      g_string_append_printf (csv, ",%s,%.0d,u\n", tg_event_type_get_name (event->type),
                              event->value);
    }
  return g_string_free (csv, FALSE);
}

static void
apply (const Event *event, Field *field)
{
  const TgTime own = field->deleted_at[event->depth];

  if (tg_event_type_is_value (event->type))
    {
      field->is_cleared = event->value == 0;
      field->has[TG_STATUS_VERIFIED] = field->has[TG_STATUS_SIGNED] = FALSE;
    }
  if (event->value != 0)
    {
      field->value = event->value;
      memset (field->is_deleted, 0, sizeof field->is_deleted);
    }
  if (event->type == TG_EVENT_RECORD_DELETED)
    {
      field->is_deleted[event->depth] = TRUE;
      field->deleted_at[event->depth] = event->time;
    }
  for (guint depth = 1; event->type == TG_EVENT_RECORD_RESTORED && depth <= N_KEYS; depth++)
    if (depth <= event->depth || own == 0
        || ABS (field->deleted_at[depth] - own) <= G_TIME_SPAN_MINUTE)
      field->is_deleted[depth] = FALSE;
  for (TgStatus mark = TG_STATUS_VERIFIED; mark <= TG_STATUS_LOCKED; mark++)
    if (event->type == marks[mark].on || event->type == marks[mark].off)
      field->has[mark] = event->type == marks[mark].on;
  field->n_queries += event->type == TG_EVENT_QUERY_CREATED;
  field->n_queries -= event->type == TG_EVENT_QUERY_CLOSED && field->n_queries > 0;
  field->has[TG_STATUS_QUERIED] = field->n_queries > 0;
}

/* Of the events up to @time that name at least @least_depth keys. */
static Data
model (const Event *events, TgTime time, guint least_depth)
{
  Data data = { 0 };

  for (const Event *event = events; event < events + N_EVENTS && event->time <= time; event++)
    for (guint field = 0; field < N_FIELDS; field++)
      if (event->depth >= least_depth && covers (event, field))
        apply (event, &data.fields[field]);
  return data;
}

static int
get_live (const Field *field)
{
  for (guint depth = 1; depth <= N_KEYS; depth++)
    if (field->is_deleted[depth])
      return 0;
  return field->is_cleared ? 0 : field->value;
}

static TgStatus
get_status (const Field *field)
{
  TgStatus status = TG_N_STATUSES - 1;

  while (status > TG_STATUS_ENTERED && !field->has[status])
    status--;
  return get_live (field) != 0 ? status : TG_STATUS_NONE;
}

static guint
get_field (const TgTrail *trail, TgRow row)
{
  static const TgColumn keys[] = { TG_COLUMN_SUBJECT, TG_COLUMN_VISIT, TG_COLUMN_FORM,
                                   TG_COLUMN_GROUP, TG_COLUMN_ITEM };
  guint field = 0;

  for (guint key = 0; key < N_KEYS; key++)
    field = 2 * field + g_str_equal (tg_trail_get_text (trail, row, keys[key]), "b");
  return field;
}

static void
append_keys (GString *out, guint field)
{
  for (guint key = 0; key < N_KEYS; key++)
    g_string_append_printf (out, "%s|", get_key (field, key));
}

/* Takes @listed, which must have the lines of @expected in any order. */
static void
assert_lines (char *listed, const GString *expected)
{
  g_auto (GStrv) lines = g_strsplit (expected->str, "\n", -1);

  for (GStrv line = lines; *line != NULL; line++)
    {
      g_autofree char *whole = g_strconcat (*line, **line != '\0' ? "\n" : NULL, NULL);

      tg_assert_contains (listed, whole);
    }
  g_assert_cmpuint (strlen (listed), ==, expected->len);
  g_free (listed);
}

static void
append_state (GString *out, const Data *data, guint index)
{
  const Field *field = &data->fields[index];
  const char *space = "";

  append_keys (out, index);
  g_string_append_printf (out, "%.0d|%.0d|", get_live (field), field->value - get_live (field));
  for (TgStatus status = TG_STATUS_VERIFIED; status < TG_N_STATUSES; status++)
    if (field->has[status] && get_live (field) != 0)
      {
        g_string_append_printf (out, "%s%s", space, tg_status_get_name (status));
        space = " ";
      }
  g_string_append_c (out, '\n');
}

static void
check_state (const TgStudy *study, const Data *data, TgTime time)
{
  g_autoptr (TgFilter) filter = tg_filter_new ();
  g_autoptr (TgSheet) sheet =
      tg_casebook_cut (study, filter, tg_moment_at_time (study->trail, time));
  g_autoptr (GString) expected = g_string_new (NULL);

  for (guint i = 0; i < N_FIELDS; i++)
    if (data->fields[i].value != 0)
      append_state (expected, data, i);
  assert_lines (compare_list (sheet, KEYS ",value,deleted_value,status"), expected);
}

static void
check_casebooks (const TgStudy *study, const Data *data, TgTime time)
{
  g_autoptr (TgFilter) filter = tg_filter_new ();

  TG_FOR_EACH (const TgSubject, subject, study->subjects)
    {
      g_autoptr (TgCasebook) casebook = tg_casebook_new (study, subject->key_row, filter);
      g_autoptr (TgSheet) sheet =
          tg_casebook_open_at (casebook, tg_moment_at_time (study->trail, time));
      g_autoptr (GString) expected = g_string_new (NULL);

      for (guint field = subject->first_field; field < subject->end_field; field++)
        if (study->latest_values[field] != TG_ROW_NONE)
          append_state (expected, data, get_field (study->trail, study->latest_values[field]));
      assert_lines (compare_list (sheet, KEYS ",value,deleted_value,status"), expected);
    }
}

static void
check_status_filter (const TgStudy *study, const Data *data, TgTime time)
{
  for (TgStatus status = TG_STATUS_ENTERED; status < TG_N_STATUSES; status++)
    {
      g_autoptr (TgFilter) filter = tg_filter_new ();
      g_autoptr (GArray) rows = NULL;
      guint32 found = 0, expected = 0;

      filter->to = time;
      tg_filter_add (filter, TG_COLUMN_DATA_STATUS, tg_status_get_name (status), FALSE);
      rows = tg_trail_select (study->trail, filter, NULL);
      TG_FOR_EACH (const TgRow, row, rows)
        found |= 1u << get_field (study->trail, *row);
      for (guint i = 0; i < N_FIELDS; i++)
        expected |= (guint32) (get_status (&data->fields[i]) == status) << i;
      g_assert_cmphex (found, ==, expected);
    }
}

static void
check_status_chart (TgMeasures *measures, const Data *data, TgTime time)
{
  g_autoptr (TgFilter) filter = tg_filter_new ();
  g_autoptr (TgSelection) selection = NULL;
  g_autoptr (TgOverview) overview = NULL;
  const TgPlot *plot;

  filter->to = time;
  selection = tg_selection_new (measures, filter, NULL);
  overview = tg_overview_new (selection);
  plot = (const TgPlot *) overview->charts[TG_OVERVIEW_STATUS];
  for (TgStatus status = TG_STATUS_ENTERED; status < TG_N_STATUSES; status++)
    {
      guint charted = 0, expected = 0;

      TG_FOR_EACH (const TgCategory, category, plot->categories)
        if (g_str_equal (category->label, tg_status_get_label (status)))
          charted = (guint) category->values[0];
      for (guint i = 0; i < N_FIELDS; i++)
        expected += get_status (&data->fields[i]) == status;
      g_assert_cmpuint (charted, ==, expected);
    }
}

static guint
check_diff (const TgStudy *study, const Event *events, TgTime from, TgTime to)
{
  const Data earlier = model (events, from, 0), later = model (events, to, 0);
  g_autoptr (TgFilter) filter = tg_filter_new ();
  g_autoptr (TgSheet) all = tg_changes_compare (study, tg_moment_at_time (study->trail, from),
                                                tg_moment_at_time (study->trail, to), NULL, NULL);
  g_autoptr (TgSheet) sheet = tg_changes_narrow (all, filter, 0);
  g_autoptr (GString) expected = g_string_new (NULL);
  guint count = 0;

  for (guint i = 0; i < N_FIELDS; i++)
    if (get_live (&earlier.fields[i]) != get_live (&later.fields[i]))
      {
        append_keys (expected, i);
        g_string_append_printf (expected, "%.0d|%.0d\n", get_live (&earlier.fields[i]),
                                get_live (&later.fields[i]));
        count++;
      }
  assert_lines (compare_list (sheet, KEYS ",old_value,new_value"), expected);
  return count;
}

static int
read_value (const TgTrail *trail, TgCode code)
{
  const char *text = tg_dictionary_get (tg_trail_get_dictionary (trail, TG_COLUMN_NEW_VALUE), code);

  return tg_code_is_blank (code) ? 0 : *text - '0';
}

/* What the checks read: the values held now, and the old value of each write. */
static void
check_study (const TgStudy *study, const Event *events)
{
  const Data last = model (events, TG_TIME_NONE, 0);

  for (guint field = 0; field < study->fields->n_fields; field++)
    if (study->latest_values[field] != TG_ROW_NONE)
      g_assert_cmpint (
          read_value (study->trail, study->latest_codes[field]), ==,
          get_live (&last.fields[get_field (study->trail, study->latest_values[field])]));
  TG_FOR_EACH_ROW (row, study->values)
    {
      const Data before = model (events, events[row].time - 1, 0);

      g_assert_cmpint (
          read_value (study->trail, tg_study_get_code (study, row, TG_COLUMN_OLD_VALUE)), ==,
          get_live (&before.fields[events[row].field]));
    }
}

static TgStudy *
read_back_as_odm (const TgStudy *study)
{
  g_autoptr (GOutputStream) memory = g_memory_output_stream_new_resizable ();
  g_autoptr (TgMessages) notes = tg_messages_new ();
  g_autoptr (GArray) all = tg_trail_select (study->trail, NULL, NULL);
  g_autoptr (GArray) rows = tg_odm_export_arrange (study->trail, all, notes);

  g_assert_true (tg_odm_export_write (study->trail, rows, "Test", memory, NULL, NULL));
  g_assert_true (g_output_stream_write_all (memory, "", 1, NULL, NULL, NULL));
  return compare_read (
      NULL, (const char *const[]){
                "a.xml", g_memory_output_stream_get_data (G_MEMORY_OUTPUT_STREAM (memory)), NULL });
}

static TgTime
get_end_of_day (const Event *event)
{
  return (tg_time_get_day (event->time) + 1) * G_TIME_SPAN_DAY - 1;
}

static void
test_views_agree (void)
{
  guint n_differences = 0;

  for (guint32 seed = 1; seed <= N_ROUNDS; seed++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      Event events[N_EVENTS];

      g_test_message ("seed %u", seed);
      tg_field_pass_set_share_size (seed % 2 == 1 ? 1 : TG_FIELDS_PER_SHARE);
      for (guint i = 0; i < N_EVENTS; i++)
        events[i] = make_event (random, i > 0 ? events[i - 1].time : 19000 * G_TIME_SPAN_DAY);

      g_autofree char *csv = write_trail (events);
      g_autoptr (TgStudy) study = compare_read (NULL, (const char *const[]){ "a.csv", csv, NULL });
      g_autoptr (TgStudy) exported = read_back_as_odm (study);
      g_autoptr (TgMeasures) measures = tg_measures_new (study);

      check_study (study, events);
      for (guint end = N_EVENTS / 4; end <= N_EVENTS; end += N_EVENTS / 4)
        {
          const TgTime time = get_end_of_day (&events[end - 1]);
          const Data data = model (events, time, 0);

          /* ODM has no place for what is done to a site or to the study. */
          const Data of_subjects = model (events, time, 1);

          check_state (study, &data, time);
          check_casebooks (study, &data, time);
          check_status_filter (study, &data, time);
          check_status_chart (measures, &data, time);
          check_state (exported, &of_subjects, time);
          n_differences += check_diff (study, events, events[pick (random, end)].time, time);
        }
    }
  g_assert_cmpuint (n_differences, >, 500);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/study/agreement/random-histories", test_views_agree);
  return g_test_run ();
}
