/* Notes what the field cursor says at the end of each day, in one pass over the fields. */
#include "store/tg-status.h"

#include "core/tg-i18n.h"
#include "store/tg-field-cursor.h"
#include "store/tg-store-private.h"

#define FIRST_SLOTS 1024

static const char *const names[TG_N_STATUSES][2] = {
  { NULL, N_ ("No value") },     { "entered", N_ ("Entered") }, { "verified", N_ ("Verified") },
  { "signed", N_ ("Signed") },   { "frozen", N_ ("Frozen") },   { "locked", N_ ("Locked") },
  { "queried", N_ ("Queried") },
};

typedef struct
{
  TgFieldCursor *cursor;
  GArray *rows;   /* TgRow, for scratch. */
  TgRow entry;    /* The one event of the field before, if that is the entry of a value. */
  guint32 course; /* That field's. */
  GArray *starts, *steps;
  guint32 *slots; /* A hash table of courses. */
  guint n_slots;
} Replay;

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
get_day (const TgEvents *events, TgRow row)
{
  return events->times[row] != TG_TIME_NONE ? tg_time_get_day (events->times[row]) : G_MAXINT32;
}

/* Adds to the course that begins at @first, keeping only the last step of a day. */
static void
add_step (GArray *steps, guint first, TgStatusStep step)
{
  if (steps->len > first && g_array_index (steps, TgStatusStep, steps->len - 1).day == step.day)
    steps->len--;
  if (step.set
      != (steps->len > first ? g_array_index (steps, TgStatusStep, steps->len - 1).set : 0))
    g_array_append_val (steps, step);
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

      if (cursor->row < latest
          && get_day (cursor->events, cursor->row) < get_day (cursor->events, latest))
        return FALSE;
      latest = MAX (latest, cursor->row);
      set = tg_field_cursor_get_statuses (cursor);
      if (set != before)
        add_step (self->steps, first, (TgStatusStep){ get_day (cursor->events, cursor->row), set });
    }
  return TRUE;
}

static void
read_day_by_day (Replay *self, guint first)
{
  TgFieldCursor *cursor = self->cursor;
  const TgRow *row, *end;

  self->rows->len = 0;
  for (tg_field_cursor_seek (cursor, cursor->field); tg_field_cursor_step (cursor);)
    g_array_append_val (self->rows, cursor->row);
  g_array_sort (self->rows, tg_row_compare);
  for (row = &g_array_index (self->rows, TgRow, 0), end = row + self->rows->len; row < end; row++)
    if (row + 1 == end || get_day (cursor->events, row[1]) != get_day (cursor->events, *row))
      add_step (
          self->steps, first,
          (TgStatusStep){
              get_day (cursor->events, *row),
              tg_field_cursor_read (cursor, cursor->field, tg_moment_after_row (*row)).statuses });
}

/* The slot of the course that has the steps from @first up to @end, or the empty one for it. */
static guint32 *
find_slot (const Replay *self, guint first, guint end)
{
  const TgStatusStep *steps = (gconstpointer) self->steps->data;
  const guint32 *starts = (gconstpointer) self->starts->data;
  guint64 hash = 0;

  for (guint i = first; i < end; i++)
    hash = (hash + ((guint64) (guint32) steps[i].day << 8) + steps[i].set) * 0x9e3779b97f4a7c15;
  for (guint at = (guint) (hash >> 32);; at++)
    {
      guint32 *slot = &self->slots[at & (self->n_slots - 1)];
      guint own = first;
      guint other = starts[*slot];

      while (own < end && other < starts[*slot + 1] && steps[own].day == steps[other].day
             && steps[own].set == steps[other].set)
        own++, other++;
      if (*slot == 0 || (own == end && other == starts[*slot + 1]))
        return slot;
    }
}

/* Of the steps after the last course's, which it drops if some course has them already. */
static guint32
intern_course (Replay *self)
{
  const guint32 n_courses = self->starts->len - 1;
  const guint first = g_array_index (self->starts, guint32, n_courses);
  guint32 *slot;

  if (first == self->steps->len)
    return 0;
  if (2 * n_courses > self->n_slots)
    {
      g_free (self->slots);
      self->n_slots = MAX (FIRST_SLOTS, 4 * self->n_slots);
      self->slots = g_new0 (guint32, self->n_slots);
      for (guint32 course = 1; course < n_courses; course++)
        *find_slot (self, g_array_index (self->starts, guint32, course),
                    g_array_index (self->starts, guint32, course + 1)) = course;
    }
  slot = find_slot (self, first, self->steps->len);
  if (*slot != 0)
    g_array_set_size (self->steps, first);
  else
    g_array_append_val (self->starts, self->steps->len);
  return *slot = *slot != 0 ? *slot : n_courses;
}

static TgRow
find_sole_entry (const TgFieldCursor *cursor)
{
  const TgRow row = *cursor->own.begin;

  return cursor->own.begin + 1 == cursor->own.end
                 && tg_events_get_type (cursor->events, row) == TG_EVENT_ITEM_VALUE_ENTERED
                 && !tg_code_is_blank (
                     tg_events_get_code (cursor->events, row, TG_COLUMN_NEW_VALUE))
             ? row
             : TG_ROW_NONE;
}

/* Most fields are entered once, on the same day as the field before, and so take its course. */
static gboolean
is_entered_alike (const TgFieldCursor *cursor, TgRow entry, TgRow other)
{
  if (entry == TG_ROW_NONE || other == TG_ROW_NONE || cursor->around->is_new
      || cursor->events->times[entry] / G_TIME_SPAN_DAY
             != cursor->events->times[other] / G_TIME_SPAN_DAY
      || cursor->events->times[MIN (entry, other)] < 0)
    return FALSE;
  for (const TgRow *row = cursor->around->rows.begin; row != cursor->around->rows.end; row++)
    if ((*row < entry) != (*row < other))
      return FALSE;
  return TRUE;
}

static guint32
follow_field (Replay *self, guint field)
{
  const guint first = self->steps->len;
  const TgRow other = self->entry;
  guint n_initial;

  tg_field_cursor_seek_values (self->cursor, field);
  self->entry = find_sole_entry (self->cursor);
  if (is_entered_alike (self->cursor, self->entry, other))
    return self->course;

  tg_field_cursor_seek (self->cursor, field);
  if (self->cursor->value.row != TG_ROW_NONE)
    add_step (self->steps, first,
              (TgStatusStep){ G_MININT32, tg_field_cursor_get_statuses (self->cursor) });
  n_initial = self->steps->len - first;
  if (!step_through (self, first))
    {
      self->steps->len = first + n_initial;
      read_day_by_day (self, first);
    }
  return self->course = intern_course (self);
}

static inline void
prefetch_row (const TgEvents *events, const TgVector *courses, TgRow row)
{
  __builtin_prefetch (&events->times[row]);
  tg_vector_prefetch (&events->types, row);
  tg_vector_prefetch (&events->codes[TG_COLUMN_NEW_VALUE], row);
  tg_vector_prefetch (&events->codes[TG_COLUMN_ITEM], row);
  tg_vector_prefetch (courses, row);
}

static TgStatuses *
make_statuses (const TgTrail *trail)
{
  const TgFields *fields = tg_trail_get_fields (trail);
  g_autoptr (TgFieldCursor) cursor = tg_field_cursor_new (trail);
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, sizeof (TgRow));
  g_autoptr (GArray) starts = g_array_new (FALSE, TRUE, sizeof (guint32));
  g_autoptr (GArray) steps = g_array_new (FALSE, FALSE, sizeof (TgStatusStep));
  TgStatuses *self = g_new0 (TgStatuses, 1);
  Replay replay = { .cursor = cursor,
                    .rows = rows,
                    .entry = TG_ROW_NONE,
                    .starts = g_array_set_size (starts, 2),
                    .steps = steps };

  tg_vector_init (&self->courses, cursor->events->n_rows, G_MAXUINT16);
  for (guint field = 0; field < fields->n_fields; field++)
    {
      const TgRow *begin = fields->rows + fields->starts[field];
      const TgRow *end = fields->rows + fields->starts[field + 1];
      guint32 course;

      TG_FOR_EACH_ROW (ahead, tg_fields_get_rows_ahead (fields, field))
        prefetch_row (cursor->events, &self->courses, ahead);
      course = follow_field (&replay, field);
      for (const TgRow *row = begin; row < end; row++)
        tg_vector_set (&self->courses, *row, course);
    }
  g_free (replay.slots);
  self->n_courses = replay.starts->len - 1;
  self->starts = tg_array_new_copy (starts->data, starts->len * sizeof *self->starts);

  /* Member by member, so that the bytes between them stay zero in the index. */
  self->steps = tg_array_new (TgStatusStep, steps->len);
  for (guint i = 0; i < steps->len; i++)
    {
      self->steps[i].day = g_array_index (steps, TgStatusStep, i).day;
      self->steps[i].set = g_array_index (steps, TgStatusStep, i).set;
    }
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
