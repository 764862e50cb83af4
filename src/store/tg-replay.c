/* Supplies the old values, units and types that a source leaves unsaid, from each field's history.
 * It reads only what sources stated, so running it again after a new delivery is sound. */
#include "store/tg-default-units.h"
#include "store/tg-field-cursor.h"
#include "store/tg-store-private.h"

#define ASKS_FOR_REPLAY (TG_FLAG_DERIVE_OLD_VALUE | TG_FLAG_DERIVE_TYPE)

typedef struct
{
  TgEvents *events;
  TgFieldCursor *cursor;
  TgDefaultUnits *default_units;
  gboolean has_units;
} Replay;

static TgEventType
infer_type (const TgEvents *events, TgRow row, TgValue before)
{
  const TgValue after = { row, FALSE };

  /* Such a log lists only what a save changed, so the field had a value before the trail starts. */
  if ((tg_events_get_flags (events, row) & TG_FLAG_STARTS_LATE) != 0
      && tg_value_get_code (before, events) == TG_CODE_NULL
      && tg_code_is_blank (tg_value_get_code (after, events)))
    return TG_EVENT_ITEM_VALUE_DELETED;
  if (tg_code_is_blank (tg_value_get_code (before, events))
      || tg_value_is_same (before, after, events))
    return TG_EVENT_ITEM_VALUE_ENTERED;
  return tg_code_is_blank (tg_value_get_code (after, events)) ? TG_EVENT_ITEM_VALUE_DELETED
                                                              : TG_EVENT_ITEM_VALUE_MODIFIED;
}

/* The unit that the field had, unless the design has since given its item another. */
static TgCode
infer_unit (const Replay *self, TgRow row, TgValue held)
{
  const TgCode had = tg_value_get_unit (held, self->events);
  const TgCode only = tg_default_units_find (self->default_units, row);

  return had != TG_CODE_NULL
                 && (only == TG_CODE_NULL
                     || only == tg_default_units_find (self->default_units, held.row))
             ? had
             : only;
}

/* An event that names only a unit is a change if the field's value had another. */
static void
carry_value (TgEvents *events, TgRow row, TgValue held)
{
  const TgCode value = tg_value_get_code (held, events);
  const TgCode had = tg_value_get_unit (held, events);

  if (tg_code_is_blank (value) || had == tg_events_get_code (events, row, TG_COLUMN_UNIT))
    return;
  tg_vector_set (&events->codes[TG_COLUMN_NEW_VALUE], row, value);
  tg_vector_set (&events->types, row,
                 had != TG_CODE_NULL ? TG_EVENT_ITEM_VALUE_MODIFIED : TG_EVENT_ITEM_VALUE_ENTERED);
}

static void
derive_units (const Replay *self, TgRow row, TgValue held)
{
  TgEvents *events = self->events;
  const TgEventFlags flags = tg_events_get_flags (events, row);
  const TgValue old = { row, TRUE };
  const TgCode had = tg_value_get_unit (held, events);

  if ((flags & TG_FLAG_DERIVE_UNIT) != 0)
    tg_vector_set (&events->codes[TG_COLUMN_UNIT], row, infer_unit (self, row, held));
  if (had == TG_CODE_NULL || tg_value_get_unit (old, events) != TG_CODE_NULL
      || tg_code_is_blank (tg_value_get_code (old, events))
      || tg_value_get_code (old, events) != tg_value_get_code (held, events))
    return;
  tg_vector_set (&events->codes[TG_COLUMN_OLD_UNIT], row, had);
  tg_vector_set (&events->flags, row, flags | TG_FLAG_OLD_UNIT_DERIVED);
}

/* @held is what the field had before the event. */
static void
derive (const Replay *self, TgRow row, TgValue held)
{
  TgEvents *events = self->events;
  const TgEventFlags flags = tg_events_get_flags (events, row);
  TgEventType type;

  if ((flags & TG_FLAG_DERIVE_NEW_VALUE) != 0)
    carry_value (events, row, held);
  type = tg_events_get_type (events, row);
  if (!tg_event_type_is_value (type) && type != TG_EVENT_RECORD_DELETED)
    return;
  if ((flags & TG_FLAG_DERIVE_OLD_VALUE) != 0)
    tg_vector_set (&events->codes[TG_COLUMN_OLD_VALUE], row, tg_value_get_code (held, events));
  if (self->has_units)
    derive_units (self, row, held);
  if (tg_event_type_is_value (type) && (flags & TG_FLAG_DERIVE_TYPE) != 0)
    tg_vector_set (&events->types, row, infer_type (events, row, (TgValue){ row, TRUE }));
}

/* What the last value event left, with a blank as it was written: null or empty. */
static TgValue
get_written (const TgFieldCursor *cursor)
{
  const TgValue written = { cursor->written, FALSE };

  return !cursor->is_cleared || tg_code_is_blank (tg_value_get_code (written, cursor->events))
             ? written
             : TG_VALUE_NONE;
}

static void
replay_field (const Replay *self, guint field)
{
  TgFieldCursor *cursor = self->cursor;
  TgValue written = TG_VALUE_NONE;
  gboolean is_deleted = FALSE;

  tg_field_cursor_seek_values (cursor, field);
  while (tg_field_cursor_step (cursor))
    {
      /* An item that goes with its record still says what it held. */
      if (cursor->is_own)
        derive (self, cursor->row,
                is_deleted && cursor->transition->effect != TG_EFFECT_DELETE ? TG_VALUE_NONE
                                                                             : written);
      if (cursor->written == cursor->row)
        written = get_written (cursor);
      else if (cursor->is_own
               && tg_event_type_is_value (tg_events_get_type (self->events, cursor->row)))
        written = (TgValue){ cursor->row, FALSE }; /* Only now known to be a change of unit. */
      is_deleted = cursor->deleted_levels != 0;
    }
}

/* Undoes what an earlier replay made of units. Returns the flags that any event has. */
static guint64
forget_derived (TgEvents *events)
{
  guint64 all_flags = 0;

  for (TgRow row = 0; events->flags.largest >= TG_FLAG_DERIVE_OLD_VALUE && row < events->n_rows;
       row++)
    {
      const TgEventFlags flags = tg_events_get_flags (events, row);

      all_flags |= flags;
      if ((flags & TG_FLAG_OLD_UNIT_DERIVED) != 0)
        {
          tg_vector_set (&events->codes[TG_COLUMN_OLD_UNIT], row, TG_CODE_NULL);
          tg_vector_set (&events->flags, row, flags & ~TG_FLAG_OLD_UNIT_DERIVED);
        }
      if ((flags & TG_FLAG_DERIVE_NEW_VALUE) != 0)
        {
          tg_vector_set (&events->codes[TG_COLUMN_OLD_VALUE], row, TG_CODE_NULL);
          tg_vector_set (&events->codes[TG_COLUMN_NEW_VALUE], row, TG_CODE_NULL);
          tg_vector_set (&events->types, row, TG_EVENT_OTHER);
        }
    }
  return all_flags;
}

static inline void
prefetch_row (const TgEvents *events, TgRow row)
{
  tg_vector_prefetch (&events->flags, row);
  tg_vector_prefetch (&events->types, row);
  tg_vector_prefetch (&events->codes[TG_COLUMN_OLD_VALUE], row);
}

void
tg_trail_replay (TgTrail *self)
{
  TgDictionary *units = self->contents->dictionaries[TG_COLUMN_UNIT];
  g_autoptr (TgDefaultUnits) default_units = tg_default_units_new (self, units);
  g_autoptr (TgFieldCursor) cursor = NULL;
  Replay replay = { &self->contents->events, NULL, default_units,
                    default_units != NULL || tg_dictionary_get_size (units) > TG_CODE_EMPTY + 1 };
  const TgFields *fields;

  if ((forget_derived (replay.events) & ASKS_FOR_REPLAY) == 0 && !replay.has_units)
    return;
  fields = tg_trail_get_fields (self);
  replay.cursor = cursor = tg_field_cursor_new (self);

  /* Most fields have one event, and nothing came before it. */
  for (guint field = 0; field < fields->n_fields; field++)
    {
      TG_FOR_EACH_ROW (ahead, tg_fields_get_rows_ahead (fields, field))
        prefetch_row (replay.events, ahead);
      if (fields->starts[field + 1] - fields->starts[field] == 1)
        derive (&replay, fields->rows[fields->starts[field]], TG_VALUE_NONE);
      else
        replay_field (&replay, field);
    }
}
