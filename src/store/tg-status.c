/* Replays each field with the marks on the records around it, in one pass over the fields. */
#include "store/tg-status.h"

#include "core/tg-i18n.h"
#include "store/tg-store-private.h"

#define BIT(status) (1u << TG_STATUS_##status)
#define FIRST_SLOTS 1024

static const char *const names[TG_N_STATUSES][2] = {
  { NULL, N_ ("No value") },     { "entered", N_ ("Entered") }, { "verified", N_ ("Verified") },
  { "signed", N_ ("Signed") },   { "frozen", N_ ("Frozen") },   { "locked", N_ ("Locked") },
  { "queried", N_ ("Queried") },
};

/* What each type of event switches on and off. Queries are counted apart. */
static const struct
{
  TgStatusSet on, off;
} effects[TG_N_EVENT_TYPES] = {
  [TG_EVENT_ITEM_VALUE_ENTERED] = { BIT (ENTERED), BIT (VERIFIED) | BIT (SIGNED) },
  [TG_EVENT_ITEM_VALUE_MODIFIED] = { BIT (ENTERED), BIT (VERIFIED) | BIT (SIGNED) },
  [TG_EVENT_ITEM_VALUE_DELETED] = { 0, BIT (ENTERED) | BIT (VERIFIED) | BIT (SIGNED) },
  [TG_EVENT_DATA_VERIFIED] = { BIT (VERIFIED), 0 },
  [TG_EVENT_DATA_UNVERIFIED] = { 0, BIT (VERIFIED) },
  [TG_EVENT_DATA_SIGNED] = { BIT (SIGNED), 0 },
  [TG_EVENT_SIGNATURE_BROKEN] = { 0, BIT (SIGNED) },
  [TG_EVENT_DATA_FROZEN] = { BIT (FROZEN), 0 },
  [TG_EVENT_DATA_UNFROZEN] = { 0, BIT (FROZEN) },
  [TG_EVENT_DATA_LOCKED] = { BIT (LOCKED), 0 },
  [TG_EVENT_DATA_LOCK_APPROVED] = { BIT (LOCKED), 0 },
  [TG_EVENT_DATA_UNLOCKED] = { 0, BIT (LOCKED) },

  /* The bit of no status hides the others until the record is restored or written to. */
  [TG_EVENT_RECORD_DELETED] = { BIT (NONE), 0 },
  [TG_EVENT_RECORD_RESTORED] = { 0, BIT (NONE) },
};

typedef struct
{
  const TgEvents *events;
  GArray *marks;              /* TgRow: those on the enclosing records, outermost first. */
  guint n_marks[TG_N_LEVELS]; /* How many are at or outside each level. */
  GArray *around;             /* TgRow: the marks that bind one site, in time order. */
  TgCode around_site;         /* TG_CODE_ABSENT when they must be gathered again. */
  GArray *queries;            /* TgCode: the reference of each open query. */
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

/* A mark on the whole study binds only the site that it names, if it names one. */
static void
gather_marks (Replay *self, TgCode site)
{
  g_array_set_size (self->around, 0);
  for (guint i = 0; i < self->marks->len; i++)
    {
      const TgRow mark = g_array_index (self->marks, TgRow, i);
      const TgCode named = i < self->n_marks[TG_LEVEL_STUDY]
                               ? tg_events_get_code (self->events, mark, TG_COLUMN_SITE)
                               : site;

      if (named == site || named == TG_CODE_NULL)
        g_array_append_val (self->around, mark);
    }
  g_array_sort (self->around, tg_row_compare);
  self->around_site = site;
}

static void
follow_query (Replay *self, TgRow row, TgEventType type)
{
  const TgCode reference = tg_events_get_code (self->events, row, TG_COLUMN_REFERENCE);
  guint at = 0;

  while (at < self->queries->len && g_array_index (self->queries, TgCode, at) != reference)
    at++;
  if (type == TG_EVENT_QUERY_CLOSED && at < self->queries->len)
    g_array_remove_index_fast (self->queries, at);
  else if (type != TG_EVENT_QUERY_CLOSED
           && (at == self->queries->len
               || (reference == TG_CODE_NULL && type == TG_EVENT_QUERY_CREATED)))
    g_array_append_val (self->queries, reference);
}

/* Adds to the course that begins at @first, keeping only the last step of a day. */
static void
add_step (GArray *steps, guint first, TgTime time, TgStatusSet set)
{
  TgStatusStep step = { time != TG_TIME_NONE ? tg_time_get_day (time) : G_MININT32, set };

  if (steps->len > first && g_array_index (steps, TgStatusStep, steps->len - 1).day >= step.day)
    step.day = g_array_index (steps, TgStatusStep, --steps->len).day;
  if (set != (steps->len > first ? g_array_index (steps, TgStatusStep, steps->len - 1).set : 0))
    g_array_append_val (steps, step);
}

static void
replay_field (Replay *self, const TgRow *own, const TgRow *own_end)
{
  const guint first = self->steps->len;
  guint set = 0;

  self->queries->len = 0;
  for (guint next = 0; own < own_end || next < self->around->len;)
    {
      const gboolean is_own =
          next == self->around->len
          || (own < own_end && *own < g_array_index (self->around, TgRow, next));
      const TgRow row = is_own ? *own++ : g_array_index (self->around, TgRow, next++);
      const TgEventType type = tg_events_get_type (self->events, row);

      if (type == TG_EVENT_QUERY_CREATED || type == TG_EVENT_QUERY_REOPENED
          || type == TG_EVENT_QUERY_CLOSED)
        follow_query (self, row, type);
      set = (set & ~effects[type].off & ~BIT (QUERIED)) | effects[type].on;
      set &= (effects[type].on & BIT (ENTERED)) != 0 ? ~BIT (NONE) : ~0u;
      set |= self->queries->len > 0 ? BIT (QUERIED) : 0;
      add_step (self->steps, first, self->events->times[row],
                (set & (BIT (NONE) | BIT (ENTERED))) == BIT (ENTERED) ? (TgStatusSet) set : 0);
    }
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

static guint32
follow_field (Replay *self, const TgRow *begin, const TgRow *end, TgLevel outermost_break)
{
  const TgLevel level = tg_events_get_level (self->events, *begin);
  const guint n_kept = outermost_break > TG_LEVEL_STUDY ? self->n_marks[outermost_break - 1] : 0;
  const TgCode site = tg_events_get_code (self->events, *begin, TG_COLUMN_SITE);

  if (n_kept < self->marks->len || level < TG_LEVEL_ITEM)
    self->around_site = TG_CODE_ABSENT;
  self->marks->len = n_kept;
  for (const TgRow *row = begin; level < TG_LEVEL_ITEM && row < end; row++)
    {
      const TgEventType type = tg_events_get_type (self->events, *row);

      if ((effects[type].on | effects[type].off) != 0 && !tg_event_type_is_value (type))
        g_array_append_val (self->marks, *row);
    }
  for (TgLevel inner = outermost_break; inner < TG_N_LEVELS; inner++)
    self->n_marks[inner] = inner < level ? n_kept : self->marks->len;

  if (level < TG_LEVEL_ITEM)
    return 0;
  if (self->around_site != site)
    gather_marks (self, site);
  replay_field (self, begin, end);
  return intern_course (self);
}

static TgStatuses *
make_statuses (const TgTrail *trail)
{
  const TgFields *fields = tg_trail_get_fields (trail);
  g_autoptr (GArray) marks = g_array_new (FALSE, FALSE, sizeof (TgRow));
  g_autoptr (GArray) around = g_array_new (FALSE, FALSE, sizeof (TgRow));
  g_autoptr (GArray) queries = g_array_new (FALSE, FALSE, sizeof (TgCode));
  TgStatuses *self = g_new0 (TgStatuses, 1);
  Replay replay = { .events = tg_trail_get_events (trail),
                    .marks = marks,
                    .around = around,
                    .around_site = TG_CODE_ABSENT,
                    .queries = queries,
                    .starts = g_array_set_size (g_array_new (FALSE, TRUE, sizeof (guint32)), 2),
                    .steps = g_array_new (FALSE, FALSE, sizeof (TgStatusStep)) };

  tg_vector_init (&self->courses, replay.events->n_rows, G_MAXUINT16);
  for (guint field = 0; field < fields->n_fields; field++)
    {
      const TgRow *begin = fields->rows + fields->starts[field];
      const TgRow *end = fields->rows + fields->starts[field + 1];
      const guint32 course = follow_field (&replay, begin, end, fields->breaks[field]);

      for (const TgRow *row = begin; row < end; row++)
        tg_vector_set (&self->courses, *row, course);
    }
  g_free (replay.slots);
  self->n_courses = replay.starts->len - 1;
  self->starts = (gpointer) g_array_free (replay.starts, FALSE);
  self->steps = (gpointer) g_array_free (replay.steps, FALSE);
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
  g_free (self->starts);
  g_free (self->steps);
  g_free (self);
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
