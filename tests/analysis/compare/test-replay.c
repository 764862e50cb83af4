/* Seeded random trails, against a naive replay that applies each event to every field in turn. */
#include "analysis/compare/compare-support.h"

#include "analysis/compare/tg-casebook.h"
#include "analysis/compare/tg-changes.h"
#include "store/tg-field-cursor.h"

#define N_ROUNDS 60
#define N_EVENTS 120
#define N_KEYS 4
#define N_FIELDS 16 /* Two each of subject, visit, form and item: a bit for each. */

typedef struct
{
  TgEventType type;
  guint field, depth; /* It names the first @depth keys of the field. */
  int value;
  guint delivery;
} Event;

typedef struct
{
  int value; /* 0 for none yet. */
  gboolean is_cleared;
  gboolean is_form_deleted;
  gboolean is_signed, is_locked;
  guint n_queries;
} Field;

typedef struct
{
  guint n_events, n_deliveries;
} Moment;

static gboolean
covers (const Event *event, guint field)
{
  return (event->field ^ field) >> (N_KEYS - event->depth) == 0;
}

static Event
make_event (GRand *random)
{
  static const TgEventType types[] = { TG_EVENT_ITEM_VALUE_DELETED, TG_EVENT_QUERY_CREATED,
                                       TG_EVENT_QUERY_CLOSED,       TG_EVENT_RECORD_DELETED,
                                       TG_EVENT_RECORD_RESTORED,    TG_EVENT_DATA_SIGNED,
                                       TG_EVENT_SIGNATURE_BROKEN,   TG_EVENT_DATA_LOCKED,
                                       TG_EVENT_DATA_UNLOCKED };
  const guint pick = (guint) g_rand_int_range (random, 0, 2 * G_N_ELEMENTS (types));
  Event event = { TG_EVENT_ITEM_VALUE_ENTERED, (guint) g_rand_int_range (random, 0, N_FIELDS),
                  N_KEYS, 0, (guint) g_rand_int_range (random, 0, 2) };

  if (pick >= G_N_ELEMENTS (types))
    event.value = g_rand_int_range (random, 1, 4);
  else
    event.type = types[pick];

  /* Records are deleted and restored form by form; test-moments.c mixes the levels. */
  if (event.type == TG_EVENT_RECORD_DELETED || event.type == TG_EVENT_RECORD_RESTORED)
    event.depth = 3;
  else if (pick >= 5 && pick < G_N_ELEMENTS (types))
    event.depth = (guint) g_rand_int_range (random, 0, N_KEYS + 1);
  return event;
}

static TgTime
get_time (guint index)
{
  return (19000 + index) * G_TIME_SPAN_DAY;
}

static char *
write_delivery (const Event *events, guint delivery)
{
  GString *csv = g_string_new ("timestamp,subject,visit,form,item,type,old_value,new_value,user\n");

  for (guint i = 0; i < N_EVENTS; i++)
    {
      if (events[i].delivery != delivery)
        continue;
      tg_time_append (csv, get_time (i));
      for (guint key = 0; key < N_KEYS; key++)
        g_string_append_printf (csv, ",%.*s", key < events[i].depth,
                                (events[i].field >> (N_KEYS - 1 - key) & 1) != 0 ? "b" : "a");
      g_string_append_printf (csv, ",%s,,%.0d,u\n", tg_event_type_get_name (events[i].type),
                              events[i].value);
    }
  return g_string_free (csv, FALSE);
}

static void
apply (const Event *event, Field *field)
{
  if (event->type == TG_EVENT_ITEM_VALUE_ENTERED)
    {
      field->value = event->value;
      field->is_cleared = field->is_form_deleted = field->is_signed = FALSE;
    }
  else if (event->type == TG_EVENT_ITEM_VALUE_DELETED)
    field->is_cleared = TRUE;
  else if (event->type == TG_EVENT_RECORD_DELETED || event->type == TG_EVENT_RECORD_RESTORED)
    field->is_form_deleted = event->type == TG_EVENT_RECORD_DELETED;
  else if (event->type == TG_EVENT_DATA_SIGNED || event->type == TG_EVENT_SIGNATURE_BROKEN)
    field->is_signed = event->type == TG_EVENT_DATA_SIGNED;
  else if (event->type == TG_EVENT_DATA_LOCKED || event->type == TG_EVENT_DATA_UNLOCKED)
    field->is_locked = event->type == TG_EVENT_DATA_LOCKED;
  else if (event->type == TG_EVENT_QUERY_CREATED)
    field->n_queries++;
  else if (field->n_queries > 0)
    field->n_queries--;
}

/* With no moment, it stops at the field's first lock. */
static Field
replay (const Event *events, guint index, const Moment *moment)
{
  Field field = { 0 };

  for (guint i = 0; moment != NULL ? i < moment->n_events : i < N_EVENTS && !field.is_locked; i++)
    if (covers (&events[i], index) && (moment == NULL || events[i].delivery < moment->n_deliveries))
      apply (&events[i], &field);
  return field;
}

static int
get_live (Field field)
{
  return field.is_cleared || field.is_form_deleted ? 0 : field.value;
}

static void
append_keys (GString *out, guint field)
{
  for (guint key = N_KEYS; key-- > 0;)
    g_string_append (out, (field >> key & 1) != 0 ? "b|" : "a|");
}

/* The sheet has the lines of @expected, in any order. */
static void
assert_lines (const TgSheet *sheet, const char *columns, const char *expected)
{
  g_autofree char *listed = compare_list (sheet, columns);
  g_auto (GStrv) lines = g_strsplit (expected, "\n", -1);

  for (GStrv line = lines; *line != NULL; line++)
    tg_assert_contains (listed, *line);
  g_assert_cmpuint (strlen (listed), ==, strlen (expected));
}

static TgMoment
place (const TgStudy *study, const Moment *moment)
{
  if (moment == NULL)
    return compare_moment (study, "lock", TRUE);
  return moment->n_events == N_EVENTS
             ? tg_moment_at_delivery (study->trail, moment->n_deliveries - 1)
             : tg_moment_at_time (study->trail, get_time (moment->n_events) - 1);
}

static void
check_state (const TgStudy *study, const Event *events, const Moment *moment)
{
  g_autoptr (TgFilter) filter = tg_filter_new ();
  g_autoptr (TgSheet) sheet = tg_casebook_cut (study, filter, place (study, moment));
  g_autoptr (GString) expected = g_string_new (NULL);

  for (guint i = 0; i < N_FIELDS; i++)
    {
      const Field field = replay (events, i, moment);
      g_autofree char *statuses =
          g_strconcat (field.is_signed ? "signed " : "", field.is_locked ? "locked " : "",
                       field.n_queries > 0 ? "queried" : "", NULL);

      if (field.value == 0)
        continue;
      append_keys (expected, i);
      g_string_append_printf (expected, "%.0d|%.0d|%s\n", get_live (field),
                              field.value - get_live (field),
                              get_live (field) != 0 ? g_strchomp (statuses) : "");
    }
  assert_lines (sheet, "subject,visit,form,item,value,deleted_value,status", expected->str);
}

/* The Overview counts statuses by another route. */
static void
check_daily_statuses (const TgStudy *study, guint day)
{
  const TgStatuses *statuses = tg_trail_get_statuses (study->trail);
  g_autofree TgStatusSet *sets = tg_statuses_dup_sets (statuses, get_time (day));
  g_autoptr (TgFieldCursor) cursor = tg_field_cursor_new (study->trail);
  const TgMoment moment = tg_moment_at_time (study->trail, get_time (day));

  for (guint field = 0; field < study->fields->n_fields; field++)
    if (study->latest_values[field] != TG_ROW_NONE)
      g_assert_cmpuint (tg_field_cursor_read (cursor, field, moment).statuses, ==,
                        sets[tg_vector_get (&statuses->courses, study->latest_values[field])]);
}

static guint
check_changes (const TgStudy *study, const Event *events, const Moment *from, const Moment *to)
{
  g_autoptr (TgFilter) filter = compare_filter ("user=u visit=b");
  g_autoptr (TgSheet) all =
      tg_changes_compare (study, place (study, from), place (study, to), NULL, NULL);
  g_autoptr (TgSheet) sheet = tg_changes_narrow (all, filter, 0);
  g_autoptr (GString) expected = g_string_new (NULL);

  for (guint i = 0; i < N_FIELDS; i++)
    {
      const int before = get_live (replay (events, i, from));
      const int after = get_live (replay (events, i, to));

      if (before == after || (i >> 2 & 1) == 0)
        continue;
      append_keys (expected, i);
      g_string_append_printf (expected, "%s|%.0d|%.0d\n",
                              before == 0  ? "added"
                              : after == 0 ? "removed"
                                           : "changed",
                              before, after);
    }
  assert_lines (sheet, "subject,visit,form,item,change,old_value,new_value", expected->str);
  return sheet->lines->len;
}

static void
test_against_naive_replay (void)
{
  guint n_changes = 0;

  for (guint32 seed = 1; seed <= N_ROUNDS; seed++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      const Moment moments[] = { { (guint) g_rand_int_range (random, 0, N_EVENTS), 2 },
                                 { (guint) g_rand_int_range (random, 0, N_EVENTS), 2 },
                                 { N_EVENTS, 1 },
                                 { N_EVENTS, 2 } };
      Event events[N_EVENTS];

      for (guint i = 0; i < N_EVENTS; i++)
        events[i] = make_event (random);
      events[N_EVENTS - 1] = (Event){ .type = TG_EVENT_DATA_LOCKED };

      g_autofree char *first = write_delivery (events, 0);
      g_autofree char *second = write_delivery (events, 1);
      g_autoptr (TgStudy) study =
          compare_read (NULL, (const char *const[]){ "a.csv", first, "b.csv", second, NULL });

      g_test_message ("seed %u", seed);
      check_state (study, events, NULL);
      check_daily_statuses (study, moments[0].n_events);
      for (gsize i = 0; i < G_N_ELEMENTS (moments); i++)
        {
          check_state (study, events, &moments[i]);
          n_changes += check_changes (study, events, NULL, &moments[i]);
          for (gsize j = 0; j < G_N_ELEMENTS (moments); j++)
            n_changes += check_changes (study, events, &moments[i], &moments[j]);
        }
    }
  g_assert_cmpuint (n_changes, >, 1000);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/compare/replay/against-naive", test_against_naive_replay);
  return g_test_run ();
}
