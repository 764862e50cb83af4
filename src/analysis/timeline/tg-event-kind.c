/* Sorts event types into kinds. A type with no rule goes by its category and severity. */
#include "analysis/timeline/tg-event-kind.h"

#include "core/tg-i18n.h"

static const struct
{
  const char *name, *label;
} kinds[TG_N_KINDS] = {
  [TG_KIND_ENTRY] = { "entered", N_ ("Entered") },
  [TG_KIND_CHANGE] = { "changed", N_ ("Changed") },
  [TG_KIND_QUERY] = { "query", N_ ("Query") },
  [TG_KIND_LOGIN] = { "login", N_ ("Login") },
  [TG_KIND_OTHER] = { "other", N_ ("Other") },
  [TG_KIND_DELETION] = { "deleted", N_ ("Deleted") },
  [TG_KIND_UNLOCK] = { "unlocked", N_ ("Unlocked") },
  [TG_KIND_WARNING] = { "warning", N_ ("Warning") },
  [TG_KIND_ROLE] = { "access", N_ ("Access change") },
  [TG_KIND_SIGNATURE] = { "signed", N_ ("Signed") },
  [TG_KIND_LOCK] = { "locked", N_ ("Locked or frozen") },
  [TG_KIND_FINDING] = { "findings", N_ ("Finding") },
};

TgKind
tg_event_type_get_kind (TgEventType type)
{
  const char *category = tg_event_type_get_category (type);

  if (type == TG_EVENT_ITEM_VALUE_ENTERED)
    return TG_KIND_ENTRY;
  if (type == TG_EVENT_ITEM_VALUE_MODIFIED)
    return TG_KIND_CHANGE;
  if (type == TG_EVENT_ITEM_VALUE_DELETED || type == TG_EVENT_RECORD_DELETED)
    return TG_KIND_DELETION;
  if (type == TG_EVENT_DATA_UNLOCKED || type == TG_EVENT_DATA_UNFROZEN)
    return TG_KIND_UNLOCK;
  if (type == TG_EVENT_DATA_LOCKED || type == TG_EVENT_DATA_FROZEN
      || type == TG_EVENT_DATA_LOCK_APPROVED)
    return TG_KIND_LOCK;
  if (type == TG_EVENT_DATA_SIGNED || type == TG_EVENT_CONSENT_SIGNED)
    return TG_KIND_SIGNATURE;
  if (type == TG_EVENT_USER_LOGIN)
    return TG_KIND_LOGIN;
  if (!g_str_equal (tg_event_type_get_severity (type), "INFO"))
    return TG_KIND_WARNING;
  if (g_str_equal (category, "AUTHORIZATION"))
    return TG_KIND_ROLE;
  return g_str_equal (category, "QUERY") ? TG_KIND_QUERY : TG_KIND_OTHER;
}

const char *
tg_kind_get_name (TgKind kind)
{
  return kinds[kind].name;
}

const char *
tg_kind_get_label (TgKind kind)
{
  return _ (kinds[kind].label);
}
