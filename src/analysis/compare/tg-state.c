/* A record's own events come before the fields in it, so the replay keeps the record that is open
 * at each level, and a field inherits what was done to those. */
#include "analysis/compare/tg-state.h"

/* What locks, signatures and the like did. Each is a row plus one, so 0 is never and later is
 * greater. */
typedef struct
{
  guint32 set[TG_STATUS_QUERIED], cleared[TG_STATUS_QUERIED];
  guint32 deletion, restoration;
} Marks;

typedef struct
{
  TgRows rows;   /* Its own events that leave marks; none if it has none. */
  TgRow trigger; /* The first that an own moment waits for. */
} Record;

struct _TgReplay
{
  const TgTrail *trail;
  const TgEvents *events;
  const TgFields *fields;
  TgMoment moment, field_moment;
  guint next_field;
  Record records[TG_N_LEVELS];
  GPtrArray *study_rows; /* By the site that they bind, TG_CODE_NULL for all: GArray or NULL. */
  gboolean has_study_rows;
  GArray *open_queries; /* TgCode of each one's reference. */
};

/* Where in Marks each type is noted, plus one. */
#define NOTE_IN(member) (offsetof (Marks, member) + 1)
static const guint8 mark_offsets[TG_N_EVENT_TYPES] = {
  [TG_EVENT_DATA_VERIFIED] = NOTE_IN (set[TG_STATUS_VERIFIED]),
  [TG_EVENT_DATA_UNVERIFIED] = NOTE_IN (cleared[TG_STATUS_VERIFIED]),
  [TG_EVENT_DATA_SIGNED] = NOTE_IN (set[TG_STATUS_SIGNED]),
  [TG_EVENT_SIGNATURE_BROKEN] = NOTE_IN (cleared[TG_STATUS_SIGNED]),
  [TG_EVENT_DATA_FROZEN] = NOTE_IN (set[TG_STATUS_FROZEN]),
  [TG_EVENT_DATA_UNFROZEN] = NOTE_IN (cleared[TG_STATUS_FROZEN]),
  [TG_EVENT_DATA_LOCKED] = NOTE_IN (set[TG_STATUS_LOCKED]),
  [TG_EVENT_DATA_LOCK_APPROVED] = NOTE_IN (set[TG_STATUS_LOCKED]),
  [TG_EVENT_DATA_UNLOCKED] = NOTE_IN (cleared[TG_STATUS_LOCKED]),
  [TG_EVENT_RECORD_DELETED] = NOTE_IN (deletion),
  [TG_EVENT_RECORD_RESTORED] = NOTE_IN (restoration),
};

static void
free_rows (gpointer rows)
{
  if (rows != NULL)
    g_array_unref (rows);
}

TgReplay *
tg_replay_new (const TgTrail *trail, TgMoment moment)
{
  TgReplay *self = g_new0 (TgReplay, 1);

  self->trail = trail;
  self->events = tg_trail_get_events (trail);
  self->fields = tg_trail_get_fields (trail);
  self->moment = moment;
  self->study_rows = g_ptr_array_new_with_free_func (free_rows);
  self->open_queries = g_array_new (FALSE, FALSE, sizeof (TgCode));
  return self;
}

void
tg_replay_free (TgReplay *self)
{
  g_ptr_array_unref (self->study_rows);
  g_array_unref (self->open_queries);
  g_free (self);
}

static TgRows
get_history (const TgReplay *self, guint field)
{
  return (TgRows){ self->fields->rows + self->fields->starts[field],
                   self->fields->rows + self->fields->starts[field + 1] };
}

static Record
read_record (const TgReplay *self, TgRows rows)
{
  const guint awaited = self->moment.kind == TG_MOMENT_OWN_LOCK ? NOTE_IN (set[TG_STATUS_LOCKED])
                                                                : NOTE_IN (set[TG_STATUS_SIGNED]);
  Record record = { .trigger = TG_ROW_NONE };

  TG_FOR_EACH_ROW (row, rows)
    {
      const guint offset = mark_offsets[tg_events_get_type (self->events, row)];

      if (offset != 0)
        record.rows = rows;
      if (offset == awaited)
        record.trigger = MIN (record.trigger, row);
    }
  return record;
}

/* The study's own events are mostly logins, so the few that leave marks are set aside. */
static void
open_study (TgReplay *self, guint field)
{
  const TgRows rows = get_history (self, field);
  const TgDictionary *sites = tg_trail_get_dictionary (self->trail, TG_COLUMN_SITE);

  self->has_study_rows = FALSE;
  g_ptr_array_set_size (self->study_rows, 0);
  g_ptr_array_set_size (self->study_rows, (int) tg_dictionary_get_size (sites));
  if (tg_events_get_level (self->events, *rows.begin) != TG_LEVEL_STUDY)
    return;
  TG_FOR_EACH_ROW (row, rows)
    {
      const guint offset = mark_offsets[tg_events_get_type (self->events, row)];
      gpointer *bound;

      if (offset == 0 || offset >= NOTE_IN (deletion))
        continue;
      bound = &self->study_rows->pdata[tg_events_get_code (self->events, row, TG_COLUMN_SITE)];
      if (*bound == NULL)
        *bound = g_array_new (FALSE, FALSE, sizeof (TgRow));
      g_array_append_val (*bound, row);
      self->has_study_rows = TRUE;
    }
}

static void
open_field (TgReplay *self, guint field)
{
  const Record record = read_record (self, get_history (self, field));
  const TgLevel level = record.rows.begin != NULL
                            ? tg_events_get_level (self->events, *record.rows.begin)
                            : TG_LEVEL_STUDY;

  for (TgLevel inner = self->fields->breaks[field]; inner < TG_N_LEVELS; inner++)
    self->records[inner] = (Record){ .trigger = TG_ROW_NONE };
  if (level != TG_LEVEL_STUDY)
    self->records[level] = record;
}

/* Opens the field, and before it every record around it that is not open yet. */
static void
advance (TgReplay *self, guint field)
{
  const guint8 *breaks = self->fields->breaks;
  guint subject = field, study;

  while (subject > self->next_field && breaks[subject] > TG_LEVEL_SUBJECT)
    subject--;
  for (study = subject; study > self->next_field && breaks[study] != TG_LEVEL_STUDY;)
    study--;
  if (breaks[study] == TG_LEVEL_STUDY)
    open_study (self, study);
  for (; subject <= field; subject++)
    open_field (self, subject);
  self->next_field = field + 1;
}

static Record
get_study_record (const TgReplay *self, TgCode site)
{
  const GArray *rows = self->has_study_rows ? self->study_rows->pdata[site] : NULL;
  const TgRow *begin = rows != NULL ? &g_array_index (rows, TgRow, 0) : NULL;

  return read_record (self, (TgRows){ begin, rows != NULL ? begin + rows->len : NULL });
}

static TgCode
find_site (const TgReplay *self, TgRows history)
{
  TgCode site = TG_CODE_NULL;

  while (self->has_study_rows && site == TG_CODE_NULL && history.end > history.begin)
    site = tg_events_get_code (self->events, *--history.end, TG_COLUMN_SITE);
  return site;
}

static void
place_moment (TgReplay *self, TgRows history, const Record *site)
{
  TgRow trigger = site->trigger;

  self->field_moment = self->moment;
  if (self->moment.kind == TG_MOMENT_FIXED)
    return;
  for (TgLevel level = 0; level < TG_N_LEVELS; level++)
    trigger = MIN (trigger, self->records[level].trigger);
  if (self->moment.kind == TG_MOMENT_OWN_ENTRY)
    {
      trigger = TG_ROW_NONE;
      TG_FOR_EACH_ROW (row, history)
        {
          const TgEventType type = tg_events_get_type (self->events, row);

          /* A history that begins with a change was entered before it. */
          if (trigger == TG_ROW_NONE && tg_event_type_is_change (type)
              && !tg_code_is_blank (tg_events_get_code (self->events, row, TG_COLUMN_OLD_VALUE)))
            {
              self->field_moment = (TgMoment){ TG_MOMENT_FIXED, row, G_MAXUINT };
              return;
            }
          if (trigger == TG_ROW_NONE && tg_event_type_is_value (type)
              && !tg_code_is_blank (tg_events_get_code (self->events, row, TG_COLUMN_NEW_VALUE)))
            trigger = row;
        }
    }
  self->field_moment = trigger != TG_ROW_NONE ? tg_moment_after_row (trigger) : TG_MOMENT_END;
}

static void
note_marks (const TgReplay *self, const Record *record, Marks *marks)
{
  TG_FOR_EACH_ROW (row, record->rows)
    {
      const guint offset = mark_offsets[tg_events_get_type (self->events, row)];

      if (offset != 0 && tg_moment_includes (&self->field_moment, self->events, row))
        G_STRUCT_MEMBER (guint32, marks, offset - 1) = row + 1;
    }
}

/* Queries are told apart by their reference, as in TgStudy. */
static void
follow_query (TgReplay *self, TgRow row, TgEventType type)
{
  const TgCode reference = tg_events_get_code (self->events, row, TG_COLUMN_REFERENCE);
  GArray *open = self->open_queries;
  guint index = 0;

  while (index < open->len && g_array_index (open, TgCode, index) != reference)
    index++;
  if (type == TG_EVENT_QUERY_CLOSED && index < open->len)
    g_array_remove_index_fast (open, index);
  else if (type != TG_EVENT_QUERY_CLOSED
           && (index == open->len || (reference == TG_CODE_NULL && type == TG_EVENT_QUERY_CREATED)))
    g_array_append_val (open, reference);
}

static TgFieldState
follow_history (TgReplay *self, TgRows history)
{
  TgFieldState state = { .value = TG_VALUE_NONE, .cause = TG_ROW_NONE };
  gboolean is_first = TRUE;

  self->open_queries->len = 0;
  TG_FOR_EACH_ROW (row, history)
    {
      const TgEventType type = tg_events_get_type (self->events, row);
      const gboolean has_happened = tg_moment_includes (&self->field_moment, self->events, row);

      if (has_happened
          && (type == TG_EVENT_QUERY_CREATED || type == TG_EVENT_QUERY_REOPENED
              || type == TG_EVENT_QUERY_CLOSED))
        follow_query (self, row, type);
      if (!tg_event_type_is_value (type))
        continue;
      if (is_first && tg_event_type_is_change (type)
          && !tg_code_is_blank (tg_events_get_code (self->events, row, TG_COLUMN_OLD_VALUE)))
        state.value = (TgValue){ row, TRUE };
      is_first = FALSE;
      if (!has_happened)
        continue;

      state.cause = row;
      if (type == TG_EVENT_ITEM_VALUE_DELETED
          || tg_code_is_blank (tg_events_get_code (self->events, row, TG_COLUMN_NEW_VALUE)))
        state.is_deleted = state.value.row != TG_ROW_NONE;
      else
        state = (TgFieldState){ .value = { row, FALSE }, .cause = row };
    }
  state.statuses = (guint8) ((self->open_queries->len > 0) << TG_STATUS_QUERIED);
  return state;
}

/* Restoring a record brings back what was deleted with it, but not what was deleted apart. */
static guint32
find_restoration (const TgReplay *self, const Marks *marks, TgLevel deleted)
{
  const guint32 deletion = marks[deleted].deletion;
  const TgTime *times = self->events->times;
  guint32 found = 0;

  for (TgLevel level = TG_LEVEL_SUBJECT; level < TG_N_LEVELS; level++)
    if (marks[level].restoration > deletion
        && (level >= deleted || marks[level].deletion == 0
            || ABS (times[marks[level].deletion - 1] / 2 - times[deletion - 1] / 2)
                   <= TG_SAME_ACTION / 2))
      found = MAX (found, marks[level].restoration);
  return found;
}

static void
apply_deletions (const TgReplay *self, const Marks *marks, TgFieldState *state)
{
  const guint32 written = state->cause + 1;
  guint32 deletion = G_MAXUINT32, restoration = 0;

  if (state->value.row == TG_ROW_NONE || state->is_deleted)
    return;
  for (TgLevel level = TG_LEVEL_SUBJECT; level < TG_N_LEVELS; level++)
    if (marks[level].deletion > written)
      {
        const guint32 undone = find_restoration (self, marks, level);

        restoration = MAX (restoration, undone);
        if (undone == 0)
          deletion = MIN (deletion, marks[level].deletion);
      }
  state->is_deleted = deletion != G_MAXUINT32;
  state->cause = (state->is_deleted ? deletion : MAX (restoration, written)) - 1;
}

/* @written is the last value event's row plus one. */
static void
apply_statuses (const Marks *marks, guint n_marks, guint32 written, TgFieldState *state)
{
  for (TgStatus status = TG_STATUS_VERIFIED; status <= TG_STATUS_LOCKED; status++)
    {
      guint32 set = 0, cleared = 0;

      for (guint i = 0; i < n_marks; i++)
        {
          set = MAX (set, marks[i].set[status]);
          cleared = MAX (cleared, marks[i].cleared[status]);
        }
      if (set > cleared && (set > written || status > TG_STATUS_SIGNED))
        state->statuses |= 1 << status;
      if (set > cleared && set < (state->is_deleted ? state->cause + 1 : written))
        state->outdated |= 1 << status;
    }
  state->statuses |= 1 << TG_STATUS_ENTERED;
  if (tg_field_state_get_live_value (state).row == TG_ROW_NONE)
    state->statuses = 0;
}

TgFieldState
tg_replay_get_state (TgReplay *self, guint field)
{
  const TgRows history = get_history (self, field);
  Marks marks[TG_N_LEVELS + 1] = { 0 }; /* The last are the site's. */
  TgFieldState state;
  guint32 written;
  Record site;

  g_assert (field >= self->next_field);
  advance (self, field);
  self->records[TG_LEVEL_STUDY] = get_study_record (self, TG_CODE_NULL);
  site = get_study_record (self, find_site (self, history));
  place_moment (self, history, &site);

  state = follow_history (self, history);
  for (TgLevel level = 0; level < TG_N_LEVELS; level++)
    note_marks (self, &self->records[level], &marks[level]);
  note_marks (self, &site, &marks[TG_N_LEVELS]);
  written = state.cause + 1;
  apply_deletions (self, marks, &state);
  apply_statuses (marks, G_N_ELEMENTS (marks), written, &state);
  return state;
}

const TgMoment *
tg_replay_get_moment (const TgReplay *self)
{
  return &self->field_moment;
}
