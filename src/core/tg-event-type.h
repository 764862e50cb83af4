/* The taxonomy that every vendor's action words map to. */
#pragma once

#include "core/tg-text.h"

typedef enum
{
#define TG_EVENT_TYPE(name, category, severity, label) TG_EVENT_##name,
#include "core/tg-event-types.def"
#undef TG_EVENT_TYPE
  TG_N_EVENT_TYPES
} TgEventType;

/* "ITEM_VALUE_MODIFIED" */
const char *tg_event_type_get_name (TgEventType type);

/* "Changed", translated. */
const char *tg_event_type_get_label (TgEventType type);

/* "DATA_ENTRY" */
const char *tg_event_type_get_category (TgEventType type);

/* "INFO", "WARNING" or "CRITICAL" */
const char *tg_event_type_get_severity (TgEventType type);

/* Finds a type by name, whatever its case and separators. */
gboolean tg_event_type_parse (const char *name, TgEventType *type);

static inline gboolean
tg_event_type_is_change (TgEventType type)
{
  return type == TG_EVENT_ITEM_VALUE_MODIFIED || type == TG_EVENT_ITEM_VALUE_DELETED;
}

static inline gboolean
tg_event_type_is_value (TgEventType type)
{
  return type == TG_EVENT_ITEM_VALUE_ENTERED || tg_event_type_is_change (type);
}
