/* Notes what the field cursor says at the end of each day, in one pass over the fields. */
#include "store/tg-status.h"

#include "core/tg-i18n.h"
#include "core/tg-list.h"
#include "store/tg-courses.h"
#include "store/tg-days.h"
#include "store/tg-field-pass.h"
#include "store/tg-store-private.h"

static const char *const names[TG_N_STATUSES][2] = {
  { NULL, N_ ("No value") },     { "entered", N_ ("Entered") }, { "verified", N_ ("Verified") },
  { "signed", N_ ("Signed") },   { "frozen", N_ ("Frozen") },   { "locked", N_ ("Locked") },
  { "queried", N_ ("Queried") },
};

/* What is read of one share. */
typedef struct
{
  TgFieldCursor *cursor;
  const TgDays *days;
  TgList rows;  /* TgRow, for scratch. */
  TgRow entry;  /* The one event of the field before, if that is the entry of a value. */
  TgList runs;  /* TgCourseRun */
  TgList steps; /* TgStatusStep */
} Replay;

typedef struct
{
  TgDays days;
  TgCourses *courses;
} Pass;

const char *
tg_status_get_name (TgStatus status)
{
  return names[status][0];
}

const char *
tg_status_get_label (TgStatus status)
{
  return _ (names[status][1]);
}

gboolean
tg_status_parse (const char *name, TgStatus *status)
{
  for (*status = TG_STATUS_ENTERED; *status < TG_N_STATUSES; (*status)++)
    if (g_ascii_strcasecmp (name, names[*status][0]) == 0)
      return TRUE;
  return FALSE;
}

static TgDay
get_day (const Replay *self, TgRow row)
{
  return tg_days_get (self->days, row);
}

/* Adds to the course that begins at @first, keeping only the last step of a day. */
static void
add_step (TgList *steps, guint first, TgStatusStep step)
{
  if (steps->len > first && g_array_index (steps, TgStatusStep, steps->len - 1).day == step.day)
    steps->len--;
  if (step.set
      != (steps->len > first ? g_array_index (steps, TgStatusStep, steps->len - 1).set : 0))
    tg_list_add (steps, TgStatusStep, step);
}

/* FALSE if the history goes back a day, as it may where a source's own order outranks its clock. */
static gboolean
step_through (Replay *self, guint first)
{
  TgFieldCursor *cursor = self->cursor;
  TgStatusSet set = tg_field_cursor_get_statuses (cursor);
  TgRow latest = 0;

  while (tg_field_cursor_step (cursor))
    {
      const TgStatusSet before = set;

      if (cursor->row < latest && get_day (self, cursor->row) < get_day (self, latest))
        return FALSE;
      latest = MAX (latest, cursor->row);
      set = tg_field_cursor_get_statuses (cursor);
      if (set != before)
        add_step (&self->steps, first, (TgStatusStep){ get_day (self, cursor->row), set });
    }
  return TRUE;
}

static void
read_day_by_day (Replay *self, guint first)
{
  TgFieldCursor *cursor = self->cursor;
  const TgRow *row, *end;

  self->rows.len = 0;
  for (tg_field_cursor_seek (cursor, cursor->field); tg_field_cursor_step (cursor);)
    tg_list_add (&self->rows, TgRow, cursor->row);
  qsort (self->rows.data, self->rows.len, sizeof (TgRow), tg_row_compare);
  for (row = self->rows.data, end = row + self->rows.len; row < end; row++)
    if (row + 1 == end || get_day (self, row[1]) != get_day (self, *row))
      add_step (
          &self->steps, first,
          (TgStatusStep){
              get_day (self, *row),
              tg_field_cursor_read (cursor, cursor->field, tg_moment_after_row (*row)).statuses });
}

static TgCourseRun *
get_last_run (const Replay *self)
{
  return self->runs.len > 0 ? &g_array_index (&self->runs, TgCourseRun, self->runs.len - 1) : NULL;
}

/* Gives @rows the steps from @first on. */
static void
end_field (Replay *self, TgRows rows, guint first)
{
  const TgStatusStep *steps = self->steps.data;
  const guint n_steps = self->steps.len - first;
  TgCourseRun *last = get_last_run (self);
  guint64 hash = 0;

  if (last != NULL && last->rows.end == rows.begin && last->n_steps == n_steps
      && tg_status_steps_equal (steps + last->first_step, steps + first, n_steps))
    {
      last->rows.end = rows.end;
      self->steps.len = first;
      return;
    }
  for (guint i = first; i < self->steps.len; i++)
    hash = (hash + ((guint64) (guint32) steps[i].day << 8) + steps[i].set) * 0x9e3779b97f4a7c15;
  tg_list_add (&self->runs, TgCourseRun,
               (TgCourseRun){ rows, first, n_steps, (guint32) (hash >> 32) });
}

static gboolean
has_value_event (const TgEvents *events, TgRows rows)
{
  TG_FOR_EACH_ROW (row, rows)
    if (tg_event_type_is_value (tg_events_get_type (events, row)))
      return TRUE;
  return FALSE;
}

static TgRow
find_sole_entry (const TgEvents *events, TgRows rows)
{
  const TgRow row = *rows.begin;

  return tg_rows_count (rows) == 1
                 && tg_events_get_type (events, row) == TG_EVENT_ITEM_VALUE_ENTERED
                 && !tg_code_is_blank (tg_events_get_code (events, row, TG_COLUMN_NEW_VALUE))
             ? row
             : TG_ROW_NONE;
}

/* Most fields are entered once, on the same day as the field before, and so take its course. */
static gboolean
is_entered_alike (const Replay *self, TgRow entry, TgRow other)
{
  const TgAround *around = self->cursor->around;

  if (entry == TG_ROW_NONE || other == TG_ROW_NONE || around->is_new
      || get_day (self, entry) != get_day (self, other))
    return FALSE;
  for (const TgRow *row = around->rows.begin; row != around->rows.end; row++)
    if ((*row < entry) != (*row < other))
      return FALSE;
  return TRUE;
}

static void
follow_field (Replay *self, guint field)
{
  TgFieldCursor *cursor = self->cursor;
  const TgRows rows = tg_fields_get_history (cursor->fields, field);
  const guint first = self->steps.len;
  const TgRow other = self->entry;
  guint n_initial;

  self->entry = find_sole_entry (cursor->events, rows);
  if (self->entry == TG_ROW_NONE && !has_value_event (cursor->events, rows))
    return;
  tg_field_cursor_seek (cursor, field);
  if (is_entered_alike (self, self->entry, other))
    {
      get_last_run (self)->rows.end = rows.end;
      return;
    }

  if (cursor->value.row != TG_ROW_NONE)
    add_step (&self->steps, first,
              (TgStatusStep){ G_MININT32, tg_field_cursor_get_statuses (cursor) });
  n_initial = self->steps.len - first;
  if (!step_through (self, first))
    {
      self->steps.len = first + n_initial;
      read_day_by_day (self, first);
    }
  end_field (self, rows, first);
}

static void
read_share (TgFieldShare share, gpointer state, gpointer pass)
{
  Replay *self = state;

  self->cursor = share.cursor;
  self->days = &((const Pass *) pass)->days;
  self->entry = TG_ROW_NONE;
  self->runs.len = self->steps.len = 0;
  tg_list_extend (&self->steps, TgStatusStep, 0);
  for (guint field = share.first; field < share.end; field++)
    {
      if ((field - share.first) % TG_PREFETCH_FIELDS == 0)
        tg_field_cursor_prefetch (share.cursor, field, NULL);
      follow_field (self, field);
    }
}

static void
clear_replay (gpointer state)
{
  Replay *self = state;

  tg_list_clear (&self->rows);
  tg_list_clear (&self->runs);
  tg_list_clear (&self->steps);
}

static void
take_share (TgFieldShare share, gpointer state, gpointer pass)
{
  const Replay *self = state;

  tg_courses_add (((Pass *) pass)->courses, self->runs.data, self->runs.len, self->steps.data);
}

static TgStatuses *
make_statuses (const TgTrail *trail)
{
  static const TgFieldPass reading = { read_share, take_share, sizeof (Replay), clear_replay };
  Pass pass = { .courses = tg_courses_new (tg_trail_get_n_rows (trail)) };

  tg_days_init (&pass.days, tg_trail_get_events (trail));
  tg_field_pass_run (&reading, trail, &pass);
  tg_days_clear (&pass.days);
  return tg_courses_finish (pass.courses);
}

const TgStatuses *
tg_trail_get_statuses (const TgTrail *self)
{
  if (g_once_init_enter (&self->contents->statuses))
    g_once_init_leave (&self->contents->statuses, make_statuses (self));
  return self->contents->statuses;
}

void
tg_statuses_free (TgStatuses *self)
{
  tg_vector_clear (&self->courses);
  tg_array_unref (self->starts);
  tg_array_unref (self->steps);
  g_free (self);
}

gboolean
tg_statuses_equal (const TgStatuses *a, const TgStatuses *b)
{
  const gsize n_courses = a->n_courses;
  gboolean is_equal = n_courses == b->n_courses && a->courses.length == b->courses.length
                      && memcmp (a->starts, b->starts, (n_courses + 1) * sizeof *a->starts) == 0
                      && memcmp (a->steps, b->steps, a->starts[n_courses] * sizeof *a->steps) == 0;

  for (TgRow row = 0; is_equal && row < a->courses.length; row++)
    is_equal = tg_vector_get (&a->courses, row) == tg_vector_get (&b->courses, row);
  return is_equal;
}

TgStatusSet *
tg_statuses_dup_sets (const TgStatuses *self, TgTime time)
{
  const TgDay day = time != TG_TIME_NONE ? tg_time_get_day (time) : G_MAXINT32;
  TgStatusSet *sets = g_new0 (TgStatusSet, self->n_courses);

  for (guint course = 0; course < self->n_courses; course++)
    for (guint i = self->starts[course]; i < self->starts[course + 1]; i++)
      if (self->steps[i].day <= day)
        sets[course] = self->steps[i].set;
  return sets;
}
