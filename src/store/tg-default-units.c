#include "store/tg-default-units.h"

#include "store/tg-labels.h"

typedef struct
{
  gboolean is_set;
  TgCode study, version, unit;
} Answer;

struct _TgDefaultUnits
{
  const TgTrail *trail;
  TgDictionary *units;
  GHashTable *by_item; /* By study, version and item; NULL where there are several. */
  Answer *latest;      /* By item code. */
};

static char *
dup_id (const TgDesignEntry *entry, const char *item)
{
  return g_strjoin ("\n", item, entry->study != NULL ? entry->study : "", entry->version, NULL);
}

TgDefaultUnits *
tg_default_units_new (const TgTrail *trail, TgDictionary *units)
{
  const TgDesign *design = tg_trail_get_design (trail);
  g_autoptr (GHashTable) by_item = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  TgDefaultUnits *self;

  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    {
      const TgDesignEntry *entry = tg_design_get_entry (design, i);
      char *id = entry->kind == TG_DESIGN_UNIT && entry->parent != NULL
                     ? dup_id (entry, entry->parent)
                     : NULL;

      if (id != NULL)
        g_hash_table_insert (by_item, id,
                             g_hash_table_contains (by_item, id) ? NULL : (gpointer) entry->key);
    }
  if (g_hash_table_size (by_item) == 0)
    return NULL;
  self = g_new (TgDefaultUnits, 1);
  *self = (TgDefaultUnits){ trail, units, g_steal_pointer (&by_item),
                            g_new0 (Answer, tg_dictionary_get_size (
                                                tg_trail_get_dictionary (trail, TG_COLUMN_ITEM))) };
  return self;
}

void
tg_default_units_free (TgDefaultUnits *self)
{
  g_hash_table_unref (self->by_item);
  g_free (self->latest);
  g_free (self);
}

static TgCode
look_up (const TgDefaultUnits *self, TgRow row)
{
  const TgDesignEntry *item =
      tg_trail_find_definition (self->trail, tg_trail_get_scope (self->trail, row), TG_DESIGN_ITEM,
                                tg_trail_get_text (self->trail, row, TG_COLUMN_ITEM));
  g_autofree char *id = item != NULL ? dup_id (item, item->key) : NULL;
  const char *unit = id != NULL ? g_hash_table_lookup (self->by_item, id) : NULL;

  return unit != NULL ? tg_dictionary_intern (self->units, tg_text (unit)) : TG_CODE_NULL;
}

TgCode
tg_default_units_find (TgDefaultUnits *self, TgRow row)
{
  const TgEvents *events;
  TgCode study, version;
  Answer *answer;

  if (self == NULL)
    return TG_CODE_NULL;
  events = tg_trail_get_events (self->trail);
  study = tg_events_get_code (events, row, TG_COLUMN_STUDY);
  version = tg_events_get_code (events, row, TG_COLUMN_METADATA_VERSION);
  answer = &self->latest[tg_events_get_code (events, row, TG_COLUMN_ITEM)];
  if (!answer->is_set || answer->study != study || answer->version != version)
    *answer = (Answer){ TRUE, study, version, look_up (self, row) };
  return answer->unit;
}
