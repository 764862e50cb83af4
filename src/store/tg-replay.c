/* Walks each field's history to supply the old values and types that its source leaves unsaid.
 * It reads only what sources stated, so running it again after a new delivery is sound. */
#include "store/tg-store-private.h"

typedef struct
{
  TgRow row;
  TgLevel level;
} Removal;

/* Whether the record around a field was deleted between two of its rows, and not restored. */
static gboolean
was_removed (const TgEvents *events, const GArray *removals, TgRow after, TgRow before)
{
  TgRow latest = TG_ROW_NONE;

  for (guint i = 0; i < removals->len; i++)
    {
      const TgRow row = g_array_index (removals, Removal, i).row;

      if (row > after && row < before && (latest == TG_ROW_NONE || row > latest))
        latest = row;
    }
  return latest != TG_ROW_NONE && tg_events_get_type (events, latest) == TG_EVENT_RECORD_DELETED;
}

static TgEventType
infer_type (TgCode old_value, TgCode new_value)
{
  if (tg_code_is_blank (old_value) || old_value == new_value)
    return TG_EVENT_ITEM_VALUE_ENTERED;
  return tg_code_is_blank (new_value) ? TG_EVENT_ITEM_VALUE_DELETED : TG_EVENT_ITEM_VALUE_MODIFIED;
}

static void
replay_field (TgEvents *events, const TgRow *rows, guint length, GArray *removals)
{
  TgCode value = TG_CODE_NULL;
  TgRow written = 0;

  for (const TgRow *row = rows; row < rows + length; row++)
    {
      const TgEventType type = tg_events_get_type (events, *row);
      const TgEventFlags flags = tg_events_get_flags (events, *row);
      const gboolean is_value = tg_event_type_is_value (type);

      if (type == TG_EVENT_RECORD_DELETED || type == TG_EVENT_RECORD_RESTORED)
        {
          const Removal removal = { *row, tg_events_get_level (events, *row) };

          if (removal.level > TG_LEVEL_STUDY)
            g_array_append_val (removals, removal);
        }
      if (!is_value && type != TG_EVENT_RECORD_DELETED)
        continue;

      if (is_value && was_removed (events, removals, written, *row))
        value = TG_CODE_NULL;
      if ((flags & TG_FLAG_DERIVE_OLD_VALUE) != 0)
        tg_vector_set (&events->codes[TG_COLUMN_OLD_VALUE], *row, value);
      if (!is_value)
        continue;

      value = tg_events_get_code (events, *row, TG_COLUMN_NEW_VALUE);
      written = *row;
      if ((flags & TG_FLAG_DERIVE_TYPE) != 0)
        tg_vector_set (&events->types, *row,
                       infer_type (tg_events_get_code (events, *row, TG_COLUMN_OLD_VALUE), value));
    }
}

void
tg_trail_replay (TgTrail *self)
{
  TgEvents *events = &self->contents->events;
  g_autoptr (GArray) removals = g_array_new (FALSE, FALSE, sizeof (Removal));
  const TgFields *fields;
  guint64 all_flags = 0;

  for (TgRow row = 0; events->flags.largest >= TG_FLAG_DERIVE_OLD_VALUE && row < events->n_rows;
       row++)
    all_flags |= tg_events_get_flags (events, row);
  if ((all_flags & (TG_FLAG_DERIVE_OLD_VALUE | TG_FLAG_DERIVE_TYPE)) == 0)
    return;

  fields = tg_trail_get_fields (self);
  for (guint field = 0; field < fields->n_fields; field++)
    {
      while (removals->len > 0
             && g_array_index (removals, Removal, removals->len - 1).level >= fields->breaks[field])
        g_array_set_size (removals, removals->len - 1);
      replay_field (events, fields->rows + fields->starts[field],
                    fields->starts[field + 1] - fields->starts[field], removals);
    }
}
