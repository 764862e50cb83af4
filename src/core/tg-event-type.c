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

gboolean
tg_event_type_parse (const char *name, TgEventType *type)
{
  g_autofree char *wanted = tg_text_fold_name (name);

  for (TgEventType candidate = 0; candidate < TG_N_EVENT_TYPES; candidate++)
    {
      g_autofree char *folded = tg_text_fold_name (types[candidate].name);

      if (g_str_equal (folded, wanted))
        {
          *type = candidate;
          return TRUE;
        }
    }
  return FALSE;
}
