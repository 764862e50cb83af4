/* A source is suspected if its reader says so, if it is an ODM snapshot, or if it changes a value
 * that nothing entered. It is cleared by an old value, an audit number, or a field written twice. A
 * study with no suspect costs one look at its changed fields. */
#include "study/tg-last-values.h"

#include "study/tg-study-private.h"

typedef enum
{
  HISTORY,
  SUSPECT,
  LAST_VALUES,
  COMPLETE, /* A mapping says so. */
} Kind;

static guint
get_source (const TgStudy *self, TgRow row)
{
  return (guint) tg_vector_get (&self->events->sources, row);
}

static gboolean
is_value (const TgStudy *self, TgRow row)
{
  return tg_event_type_is_value (tg_events_get_type (self->events, row));
}

static gboolean
shows_history (const TgStudy *self, TgRow row)
{
  return (tg_events_get_flags (self->events, row)
          & (TG_FLAG_DERIVE_OLD_VALUE | TG_FLAG_AUDIT_NUMBER))
         != TG_FLAG_DERIVE_OLD_VALUE;
}

static Kind
get_stated_kind (const TgSource *source)
{
  const char *history = tg_source_get_property (source, TG_PROPERTY_HISTORY);

  if (history != NULL)
    return g_str_equal (history, TG_HISTORY_LAST_VALUES) ? LAST_VALUES : COMPLETE;
  return g_strcmp0 (tg_source_get_property (source, "file-type"), "Snapshot") == 0 ? SUSPECT
                                                                                   : HISTORY;
}

static void
suspect_unentered (const TgStudy *self, guint field, Kind *kinds)
{
  TG_FOR_EACH_ROW (row, tg_study_get_history (self, field))
    if (is_value (self, row))
      {
        if (tg_event_type_is_change (tg_events_get_type (self->events, row))
            && !shows_history (self, row) && kinds[get_source (self, row)] == HISTORY)
          kinds[get_source (self, row)] = SUSPECT;
        return;
      }
}

static guint
count (const Kind *kinds, guint n_sources, Kind kind)
{
  guint n_found = 0;

  for (guint i = 0; i < n_sources; i++)
    n_found += kinds[i] == kind;
  return n_found;
}

static void
clear_suspects (const TgStudy *self, Kind *kinds, guint n_sources)
{
  g_autofree guint *last_fields = g_new0 (guint, n_sources); /* Plus one. */
  guint n_suspects = count (kinds, n_sources, SUSPECT);

  for (guint field = 0; n_suspects > 0 && field < self->fields->n_fields; field++)
    TG_FOR_EACH_ROW (row, tg_study_get_history (self, field))
      {
        const guint source = get_source (self, row);

        if (kinds[source] != SUSPECT || !is_value (self, row))
          continue;
        if (last_fields[source] == field + 1 || shows_history (self, row))
          {
            kinds[source] = HISTORY;
            n_suspects--;
          }
        last_fields[source] = field + 1;
      }
  for (guint i = 0; i < n_sources; i++)
    if (kinds[i] == SUSPECT)
      kinds[i] = last_fields[i] > 0 ? LAST_VALUES : HISTORY;
}

/* A history that comes later repeats the last values, which stay with the source that brought them.
 */
static GHashTable *
collect_repeated (const TgStudy *self, const Kind *kinds)
{
  GHashTable *ids = g_hash_table_new (tg_event_id_hash, tg_event_id_equal);

  for (guint i = 0; i < tg_trail_get_n_sources (self->trail); i++)
    {
      const TgSource *source = tg_trail_get_source (self->trail, i);

      if (kinds[i] == COMPLETE || (kinds[i] == HISTORY && source->events > 0))
        TG_FOR_EACH (TgEventId, id, source->duplicate_ids)
          g_hash_table_add (ids, id);
    }
  return ids;
}

static TgRow
find_bare_value (const TgStudy *self, guint field, const Kind *kinds, GHashTable *repeated)
{
  TgRow found = TG_ROW_NONE;

  TG_FOR_EACH_ROW (row, tg_study_get_history (self, field))
    if (is_value (self, row))
      {
        if (kinds[get_source (self, row)] != LAST_VALUES
            || g_hash_table_contains (repeated, &self->events->ids[row]))
          return TG_ROW_NONE;
        found = row;
      }
  return found;
}

static const TgSource *
find_source (const TgStudy *self)
{
  const guint n_sources = tg_trail_get_n_sources (self->trail);
  g_autofree Kind *kinds = g_new0 (Kind, n_sources + 1);
  g_autoptr (GHashTable) repeated = NULL;

  for (guint i = 0; i < n_sources; i++)
    kinds[i] = get_stated_kind (tg_trail_get_source (self->trail, i));
  if (self->events->flags.largest >= TG_FLAG_DERIVE_OLD_VALUE)
    TG_FOR_EACH_FIELD (field, self, self->changed_fields)
      suspect_unentered (self, *field, kinds);
  clear_suspects (self, kinds, n_sources);
  if (count (kinds, n_sources, LAST_VALUES) == 0)
    return NULL;
  repeated = collect_repeated (self, kinds);
  for (guint field = 0; field < self->fields->n_fields; field++)
    {
      const TgRow row = find_bare_value (self, field, kinds, repeated);

      if (row != TG_ROW_NONE)
        return tg_trail_get_source (self->trail, get_source (self, row));
    }
  return NULL;
}

const TgSource *
tg_study_find_last_values (const TgStudy *self)
{
  TgStudyIndex *index = self->index;

  if (g_once_init_enter (&index->knows_last_values))
    {
      index->last_values = find_source (self);
      g_once_init_leave (&index->knows_last_values, TRUE);
    }
  return index->last_values;
}
