#include "store/tg-field-cursor.h"

TgFieldCursor *
tg_field_cursor_new (const TgTrail *trail)
{
  TgFieldCursor *self = g_new0 (TgFieldCursor, 1);

  self->events = tg_trail_get_events (trail);
  self->fields = tg_trail_get_fields (trail);
  self->enclosure = tg_enclosure_new (trail);
  self->queries = g_array_new (FALSE, FALSE, sizeof (TgQuerySpan));
  return self;
}

void
tg_field_cursor_free (TgFieldCursor *self)
{
  tg_enclosure_free (self->enclosure);
  g_array_unref (self->queries);
  g_free (self);
}

/* What the enclosure reads to tell a record from an item, and the level of the record. */
static void
prefetch_keys (const TgFieldCursor *self, guint first_field, guint end_field)
{
  const TgFields fields = *self->fields;
  const TgVector *codes = self->events->codes;

  for (guint field = first_field; field < end_field; field++)
    {
      const TgRow row = fields.rows[fields.starts[field]];

      if (fields.breaks[field] == TG_LEVEL_ITEM)
        continue;
      tg_vector_prefetch (&codes[TG_COLUMN_ITEM], row);
      if (fields.breaks[field] > TG_LEVEL_FORM)
        continue;
      tg_vector_prefetch (&codes[TG_COLUMN_GROUP_REPEAT], row);
      tg_vector_prefetch (&codes[TG_COLUMN_GROUP], row);
      tg_vector_prefetch (&codes[TG_COLUMN_FORM_REPEAT], row);
      tg_vector_prefetch (&codes[TG_COLUMN_FORM], row);
      if (fields.breaks[field] <= TG_LEVEL_VISIT)
        tg_vector_prefetch (&codes[TG_COLUMN_VISIT], row);
    }
}

void
tg_field_cursor_prefetch (const TgFieldCursor *self, guint first_field, const guint8 *by_row)
{
  const TgFields *fields = self->fields;
  const guint end_field = first_field + MIN (TG_PREFETCH_FIELDS, fields->n_fields - first_field);
  const TgRow *rows = fields->rows + fields->starts[first_field];
  const guint length = MIN (TG_BLOCK_ROWS, fields->starts[end_field] - fields->starts[first_field]);
  const TgVector values = self->events->codes[TG_COLUMN_NEW_VALUE];
  guint32 types[TG_BLOCK_ROWS];

  tg_vector_read (&self->events->types, rows, length, types);
  prefetch_keys (self, first_field, end_field);
  for (guint i = 0; i < length; i++)
    if (tg_event_type_is_value (types[i]))
      {
        tg_vector_prefetch (&values, rows[i]);
        if (by_row != NULL)
          __builtin_prefetch (&by_row[rows[i]]);
      }
}

/* A history that begins with a change was entered before it. */
static TgValue
find_initial_value (const TgFieldCursor *self)
{
  for (const TgRow *row = self->own.begin; row < self->own.end; row++)
    {
      const TgEventType type = (TgEventType) tg_vector_get (&self->events->types, *row);

      if (type == TG_EVENT_ITEM_VALUE_ENTERED)
        break;
      if (tg_event_type_is_change (type))
        return tg_code_is_blank (tg_events_get_code (self->events, *row, TG_COLUMN_OLD_VALUE))
                   ? TG_VALUE_NONE
                   : (TgValue){ *row, TRUE };
    }
  return TG_VALUE_NONE;
}

void
tg_field_cursor_seek_values (TgFieldCursor *self, guint field)
{
  self->field = field;
  self->around = tg_enclosure_move (self->enclosure, field);
  self->moment = TG_MOMENT_END;
  self->own = tg_fields_get_history (self->fields, field);
  self->outer = self->around->deletes ? self->around->rows : (TgRows){ NULL, NULL };
  self->value = TG_VALUE_NONE;
  self->written = self->restored = TG_ROW_NONE;
  self->is_cleared = FALSE;
  self->deleted_levels = self->ever_deleted_levels = self->marked = self->outdated = 0;
  self->queries->len = self->n_open_queries = 0;
}

void
tg_field_cursor_seek (TgFieldCursor *self, guint field)
{
  tg_field_cursor_seek_values (self, field);
  self->outer = self->around->rows;
  self->value = find_initial_value (self);
}

static void
write_value (TgFieldCursor *self, TgRow row, TgEffect effect)
{
  self->written = row;
  self->restored = TG_ROW_NONE;
  self->outdated = self->marked;
  self->code = (TgCode) tg_vector_get (&self->events->codes[TG_COLUMN_NEW_VALUE], row);
  self->is_cleared = effect == TG_EFFECT_CLEAR || tg_code_is_blank (self->code);
  if (self->is_cleared)
    return;
  self->value = (TgValue){ row, FALSE };
  self->deleted_levels = 0;
}

static void
delete_record (TgFieldCursor *self, TgRow row)
{
  const TgLevel level = tg_events_get_level (self->events, row);

  if (level == TG_LEVEL_STUDY)
    return;
  self->deletions[level] = row;
  self->deleted_levels |= 1u << level;
  self->ever_deleted_levels |= 1u << level;
}

/* Where the record's own deletion is not in the trail, none inside is known to be apart from it. */
static void
restore_record (TgFieldCursor *self, TgRow row)
{
  const TgLevel own = tg_events_get_level (self->events, row);

  for (TgLevel level = TG_LEVEL_SUBJECT; level < TG_N_LEVELS; level++)
    if ((self->deleted_levels & 1u << level) != 0
        && (level <= own || (self->ever_deleted_levels & 1u << own) == 0
            || tg_events_are_one_action (self->events, self->deletions[own],
                                         self->deletions[level])))
      {
        self->deleted_levels &= ~(1u << level);
        self->restored = row;
      }
}

static void
follow_query (TgFieldCursor *self, TgRow row, TgEffect effect)
{
  const TgCode reference = tg_events_get_code (self->events, row, TG_COLUMN_REFERENCE);
  TgQuerySpan *open = NULL;

  /* The open ones are mostly the latest, so the search starts there and stops when all are met. */
  for (guint i = self->queries->len, n_left = self->n_open_queries; n_left > 0;)
    {
      TgQuerySpan *span = &g_array_index (self->queries, TgQuerySpan, --i);

      if (span->closed != TG_ROW_NONE)
        continue;
      n_left--;
      if (tg_events_get_code (self->events, span->opened, TG_COLUMN_REFERENCE) == reference)
        open = span;
    }

  if (effect == TG_EFFECT_OPEN_QUERY || effect == TG_EFFECT_REOPEN_QUERY)
    {
      const TgQuerySpan span = { self->field, row, TG_ROW_NONE, TG_ROW_NONE };

      if (open != NULL && (reference != TG_CODE_NULL || effect == TG_EFFECT_REOPEN_QUERY))
        return;
      g_array_append_val (self->queries, span);
      self->n_open_queries++;
    }
  else if (open != NULL && effect == TG_EFFECT_CLOSE_QUERY)
    {
      open->closed = row;
      self->n_open_queries--;
    }
  else if (open != NULL)
    open->answered = MIN (open->answered, row);
}

static void
apply (TgFieldCursor *self, TgRow row, const TgTransition *transition)
{
  switch (transition->effect)
    {
    case TG_EFFECT_WRITE:
    case TG_EFFECT_CLEAR:
      write_value (self, row, transition->effect);
      break;
    case TG_EFFECT_OPEN_QUERY:
    case TG_EFFECT_REOPEN_QUERY:
    case TG_EFFECT_ANSWER_QUERY:
    case TG_EFFECT_CLOSE_QUERY:
      follow_query (self, row, transition->effect);
      break;
    case TG_EFFECT_DELETE:
      delete_record (self, row);
      break;
    case TG_EFFECT_RESTORE:
      restore_record (self, row);
      break;
    case TG_EFFECT_MARK:
      self->marks[transition->mark] = row;
      self->marked |= 1u << transition->mark;
      self->outdated &= ~(1u << transition->mark);
      break;
    case TG_EFFECT_UNMARK:
      self->marked &= ~(1u << transition->mark);
      self->outdated &= self->marked;
      break;
    case TG_EFFECT_NONE:
      break;
    }
}

gboolean
tg_field_cursor_step (TgFieldCursor *self)
{
  while (self->own.begin != self->own.end || self->outer.begin != self->outer.end)
    {
      const gboolean is_own = self->outer.begin == self->outer.end
                              || (self->own.begin != self->own.end
                                  && (*self->own.begin < *self->outer.begin
                                      || *self->own.begin >= self->moment.end_row));
      const TgRow row = is_own ? *self->own.begin++ : *self->outer.begin++;

      if (row >= self->moment.end_row
          || (self->moment.n_sources != G_MAXUINT
              && !tg_moment_includes (&self->moment, self->events, row)))
        continue;
      self->type = (TgEventType) tg_vector_get (&self->events->types, row);
      self->transition = &tg_transitions[self->type];
      if (is_own && self->around->is_study && self->transition->mark != TG_STATUS_NONE)
        continue;
      self->row = row;
      self->is_own = is_own;
      apply (self, row, self->transition);
      return TRUE;
    }
  return FALSE;
}

TgStatusSet
tg_field_cursor_get_statuses (const TgFieldCursor *self)
{
  if (!tg_field_cursor_has_value (self))
    return 0;
  return (TgStatusSet) (1u << TG_STATUS_ENTERED
                        | (self->marked & ~(self->outdated & TG_MARKS_OF_A_VALUE))
                        | (self->n_open_queries > 0 ? 1u << TG_STATUS_QUERIED : 0));
}

static TgFieldState
get_state (const TgFieldCursor *self)
{
  TgFieldState state = { .value = self->value,
                         .cause = self->written,
                         .is_deleted = self->value.row != TG_ROW_NONE && self->is_cleared,
                         .statuses = tg_field_cursor_get_statuses (self),
                         .outdated = (TgStatusSet) self->outdated };

  if (self->value.row == TG_ROW_NONE || self->is_cleared)
    return state;
  if (self->deleted_levels == 0)
    {
      state.cause = self->restored != TG_ROW_NONE ? self->restored : self->written;
      return state;
    }

  state.is_deleted = TRUE;
  state.cause = TG_ROW_NONE;
  for (TgLevel level = TG_LEVEL_SUBJECT; level < TG_N_LEVELS; level++)
    if ((self->deleted_levels & 1u << level) != 0)
      state.cause = MIN (state.cause, self->deletions[level]);
  for (TgStatus mark = TG_STATUS_VERIFIED; mark <= TG_STATUS_LOCKED; mark++)
    if ((self->marked & 1u << mark) != 0 && self->marks[mark] < state.cause)
      state.outdated |= 1u << mark;
  return state;
}

/* Steps to the event that an own moment waits for. */
static TgMoment
find_own_moment (TgFieldCursor *self, TgMomentKind kind)
{
  const guint awaited = 1u << (kind == TG_MOMENT_OWN_LOCK ? TG_STATUS_LOCKED : TG_STATUS_SIGNED);
  TgMoment moment = TG_MOMENT_END;

  if (kind == TG_MOMENT_OWN_ENTRY && self->value.row != TG_ROW_NONE)
    return (TgMoment){ TG_MOMENT_FIXED, self->value.row, G_MAXUINT };
  while (moment.end_row == TG_ROW_NONE && tg_field_cursor_step (self))
    if (kind == TG_MOMENT_OWN_ENTRY ? self->value.row != TG_ROW_NONE
                                    : (self->marked & awaited) != 0)
      moment = tg_moment_after_row (self->row);
  return moment;
}

TgMoment
tg_field_cursor_fix_moment (TgFieldCursor *self, guint field, TgMoment moment)
{
  tg_field_cursor_seek (self, field);
  return moment.kind == TG_MOMENT_FIXED ? moment : find_own_moment (self, moment.kind);
}

TgFieldState
tg_field_cursor_read (TgFieldCursor *self, guint field, TgMoment moment)
{
  if (moment.kind != TG_MOMENT_FIXED)
    moment = tg_field_cursor_fix_moment (self, field, moment);
  tg_field_cursor_seek (self, field);
  self->moment = moment;
  while (tg_field_cursor_step (self))
    continue;
  return get_state (self);
}
