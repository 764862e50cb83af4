/* Notes what the field cursor says at the end of each day, in one pass over the fields. */
#include "store/tg-status.h"

#include "core/tg-i18n.h"
#include "core/tg-list.h"
#include "store/tg-days.h"
#include "store/tg-field-pass.h"
#include "store/tg-store-private.h"

#define FIRST_SLOTS 1024

/* How far ahead the taking of a share asks for what it will touch. */
#define AHEAD 8

static const char *const names[TG_N_STATUSES][2] = {
  { NULL, N_ ("No value") },     { "entered", N_ ("Entered") }, { "verified", N_ ("Verified") },
  { "signed", N_ ("Signed") },   { "frozen", N_ ("Frozen") },   { "locked", N_ ("Locked") },
  { "queried", N_ ("Queried") },
};

/* Adjacent fields that take the same steps. */
typedef struct
{
  TgRows rows;
  guint32 first_step, n_steps;
  guint32 hash;
} Run;

/* What is read of one share. */
typedef struct
{
  TgFieldCursor *cursor;
  const TgDays *days;
  TgList rows;  /* TgRow, for scratch. */
  TgRow entry;  /* The one event of the field before, if that is the entry of a value. */
  TgList runs;  /* Run */
  TgList steps; /* TgStatusStep */
} Replay;

typedef struct
{
  guint32 hash;
  guint32 course; /* 0 while it is empty. */
} Slot;

/* The courses so far, numbered as they were met. */
typedef struct
{
  TgDays days;
  TgVector *by_row;
  TgList starts, steps; /* As in TgStatuses. */
  Slot *slots;          /* A hash table. */
  guint n_slots;
} Courses;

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

static gboolean
steps_equal (const TgStatusStep *a, const TgStatusStep *b, guint length)
{
  for (guint i = 0; i < length; i++)
    if (a[i].day != b[i].day || a[i].set != b[i].set)
      return FALSE;
  return TRUE;
}

static Run *
get_last_run (const Replay *self)
{
  return self->runs.len > 0 ? &g_array_index (&self->runs, Run, self->runs.len - 1) : NULL;
}

/* Gives @rows the steps from @first on. */
static void
end_field (Replay *self, TgRows rows, guint first)
{
  const TgStatusStep *steps = self->steps.data;
  const guint n_steps = self->steps.len - first;
  Run *last = get_last_run (self);
  guint64 hash = 0;

  if (last != NULL && last->rows.end == rows.begin && last->n_steps == n_steps
      && steps_equal (steps + last->first_step, steps + first, n_steps))
    {
      last->rows.end = rows.end;
      self->steps.len = first;
      return;
    }
  for (guint i = first; i < self->steps.len; i++)
    hash = (hash + ((guint64) (guint32) steps[i].day << 8) + steps[i].set) * 0x9e3779b97f4a7c15;
  tg_list_add (&self->runs, Run, (Run){ rows, first, n_steps, (guint32) (hash >> 32) });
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
read_share (TgFieldShare share, gpointer state, gpointer courses)
{
  Replay *self = state;

  self->cursor = share.cursor;
  self->days = &((const Courses *) courses)->days;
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

static Slot *
get_slot (const Courses *self, guint32 hash)
{
  return &self->slots[hash & (self->n_slots - 1)];
}

/* For @count more courses. */
static void
make_room (Courses *self, guint count)
{
  tg_auto_array Slot *old = NULL;
  const guint n_old = self->n_slots;
  const gsize needed = 2 * ((gsize) self->starts.len + count);

  if (needed <= n_old)
    return;
  old = self->slots;
  for (self->n_slots = MAX (FIRST_SLOTS, n_old); self->n_slots < needed;)
    self->n_slots *= 2;
  self->slots = tg_array_new (Slot, self->n_slots);
  for (guint i = 0; i < n_old; i++)
    if (old[i].course != 0)
      {
        guint32 at = old[i].hash;

        while (get_slot (self, at)->course != 0)
          at++;
        *get_slot (self, at) = old[i];
      }
}

static guint32
intern_course (Courses *self, const Run *run, const TgStatusStep *steps)
{
  const guint32 *starts = self->starts.data;
  TgStatusStep *copy;
  Slot *slot;

  for (guint32 at = run->hash; (slot = get_slot (self, at))->course != 0; at++)
    if (slot->hash == run->hash && starts[slot->course + 1] - starts[slot->course] == run->n_steps
        && steps_equal (&g_array_index (&self->steps, TgStatusStep, starts[slot->course]), steps,
                        run->n_steps))
      return slot->course;

  /* Member by member, so that the bytes between them stay zero in the index. */
  copy = tg_list_extend (&self->steps, TgStatusStep, run->n_steps);
  for (guint i = 0; i < run->n_steps; i++)
    {
      copy[i].day = steps[i].day;
      copy[i].set = steps[i].set;
    }
  *slot = (Slot){ run->hash, self->starts.len - 1 };
  tg_list_add (&self->starts, guint32, self->steps.len);
  return slot->course;
}

static void
take_share (TgFieldShare share, gpointer state, gpointer data)
{
  const Replay *replay = state;
  const Run *runs = replay->runs.data;
  const guint n_runs = replay->runs.len;
  Courses *self = data;

  make_room (self, n_runs);
  for (guint i = 0; i < n_runs; i++)
    {
      const guint32 *starts = self->starts.data;
      const Run *near = &runs[MIN (i + AHEAD, n_runs - 1)];
      guint32 course;

      __builtin_prefetch (get_slot (self, runs[MIN (i + 3 * AHEAD, n_runs - 1)].hash));
      __builtin_prefetch (
          &starts[get_slot (self, runs[MIN (i + 2 * AHEAD, n_runs - 1)].hash)->course]);
      __builtin_prefetch (
          &g_array_index (&self->steps, TgStatusStep, starts[get_slot (self, near->hash)->course]));
      for (guint j = 0; j < MIN (tg_rows_count (near->rows), AHEAD); j++)
        tg_vector_prefetch (self->by_row, near->rows.begin[j]);
      if (runs[i].n_steps == 0)
        continue;
      course = intern_course (self, &runs[i],
                              &g_array_index (&replay->steps, TgStatusStep, runs[i].first_step));
      TG_FOR_EACH_ROW (row, runs[i].rows)
        tg_vector_set (self->by_row, row, course);
    }
}

static TgStatuses *
make_statuses (const TgTrail *trail)
{
  static const TgFieldPass pass = { read_share, take_share, sizeof (Replay), clear_replay };
  TgStatuses *self = g_new0 (TgStatuses, 1);
  Courses courses = { .by_row = &self->courses };

  tg_days_init (&courses.days, tg_trail_get_events (trail));
  tg_vector_init (&self->courses, tg_trail_get_n_rows (trail), G_MAXUINT16);
  tg_list_extend (&courses.starts, guint32, 2);
  tg_list_extend (&courses.steps, TgStatusStep, 0);
  tg_field_pass_run (&pass, trail, &courses);
  tg_days_clear (&courses.days);
  tg_array_unref (courses.slots);
  self->n_courses = courses.starts.len - 1;
  self->starts = courses.starts.data;
  self->steps = courses.steps.data;
  return self;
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
