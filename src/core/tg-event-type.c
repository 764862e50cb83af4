#include "core/tg-event-type.h"

#include "core/tg-i18n.h"

static const struct
{
  const char *name;
  const char *category;
  const char *severity;
  const char *label;
} types[] = {
#define TG_EVENT_TYPE(name, category, severity, label) { #name, #category, #severity, label },
#include "core/tg-event-types.def"
#undef TG_EVENT_TYPE
};

const char *
tg_event_type_get_name (TgEventType type)
{
  return types[type].name;
}

const char *
tg_event_type_get_label (TgEventType type)
{
  return _ (types[type].label);
}

const char *
tg_event_type_get_category (TgEventType type)
{
  return types[type].category;
}

const char *
tg_event_type_get_severity (TgEventType type)
{
  return types[type].severity;
}

static GHashTable *
get_types_by_folded_name (void)
{
  static GHashTable *table;

  if (g_once_init_enter (&table))
    {
      GHashTable *made = g_hash_table_new (g_str_hash, g_str_equal);

      for (TgEventType type = 0; type < TG_N_EVENT_TYPES; type++)
        g_hash_table_insert (made, tg_text_fold_name (types[type].name), GUINT_TO_POINTER (type));
      g_once_init_leave (&table, made);
    }
  return table;
}

gboolean
tg_event_type_parse (const char *name, TgEventType *type)
{
  g_autofree char *wanted = tg_text_fold_name (name);
  gpointer found;

  if (!g_hash_table_lookup_extended (get_types_by_folded_name (), wanted, NULL, &found))
    return FALSE;
  *type = GPOINTER_TO_UINT (found);
  return TRUE;
}
