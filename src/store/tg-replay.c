/* Supplies the old values and types that a source leaves unsaid, from each field's history.
 * It reads only what sources stated, so running it again after a new delivery is sound. */
#include "store/tg-field-cursor.h"
#include "store/tg-store-private.h"

static TgEventType
infer_type (const TgEvents *events, TgRow row, TgValue before)
{
  const TgValue after = { row, FALSE };

  if (tg_code_is_blank (tg_value_get_code (before, events))
      || tg_value_is_same (before, after, events))
    return TG_EVENT_ITEM_VALUE_ENTERED;
  return tg_code_is_blank (tg_value_get_code (after, events)) ? TG_EVENT_ITEM_VALUE_DELETED
                                                              : TG_EVENT_ITEM_VALUE_MODIFIED;
}

/* @held is what the field had before the event. */
static void
derive (TgEvents *events, TgRow row, TgValue held)
{
  const TgEventFlags flags = tg_events_get_flags (events, row);
  const TgEventType type = tg_events_get_type (events, row);
  const gboolean is_value = tg_event_type_is_value (type);

  if ((flags & TG_FLAG_DERIVE_OLD_VALUE) == 0)
    held = (TgValue){ row, TRUE };
  else if (is_value || type == TG_EVENT_RECORD_DELETED)
    tg_vector_set (&events->codes[TG_COLUMN_OLD_VALUE], row, tg_value_get_code (held, events));
  if (is_value && (flags & TG_FLAG_DERIVE_TYPE) != 0)
    tg_vector_set (&events->types, row, infer_type (events, row, held));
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
replay_field (TgEvents *events, TgFieldCursor *cursor, guint field)
{
  TgValue written = TG_VALUE_NONE;
  gboolean is_deleted = FALSE;

  tg_field_cursor_seek_values (cursor, field);
  while (tg_field_cursor_step (cursor))
    {
      /* An item that goes with its record still says what it held. */
      if (cursor->is_own)
        derive (events, cursor->row,
                is_deleted && cursor->transition->effect != TG_EFFECT_DELETE ? TG_VALUE_NONE
                                                                             : written);
      written = get_written (cursor);
      is_deleted = cursor->deleted_levels != 0;
    }
}

void
tg_trail_replay (TgTrail *self)
{
  TgEvents *events = &self->contents->events;
  g_autoptr (TgFieldCursor) cursor = NULL;
  const TgFields *fields;
  guint64 all_flags = 0;

  for (TgRow row = 0; events->flags.largest >= TG_FLAG_DERIVE_OLD_VALUE && row < events->n_rows;
       row++)
    all_flags |= tg_events_get_flags (events, row);
  if ((all_flags & (TG_FLAG_DERIVE_OLD_VALUE | TG_FLAG_DERIVE_TYPE)) == 0)
    return;

  fields = tg_trail_get_fields (self);
  cursor = tg_field_cursor_new (self);

  /* Most fields have one event, and nothing came before it. */
  for (guint field = 0; field < fields->n_fields; field++)
    if (fields->starts[field + 1] - fields->starts[field] == 1)
      derive (events, fields->rows[fields->starts[field]], TG_VALUE_NONE);
    else
      replay_field (events, cursor, field);
}
