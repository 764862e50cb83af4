/* The few kinds of event that a timeline tells apart. */
#pragma once

#include "core/tg-event-type.h"

typedef enum
{
  /* Everyday work, shown as density. */
  TG_KIND_ENTRY,
  TG_KIND_CHANGE,
  TG_KIND_QUERY,
  TG_KIND_LOGIN,
  TG_KIND_OTHER,

  /* From here on each has a symbol at every zoom, however rare it is. */
  TG_KIND_DELETION,
  TG_KIND_UNLOCK,
  TG_KIND_WARNING,
  TG_KIND_ROLE,
  TG_KIND_SIGNATURE,
  TG_KIND_LOCK,
  TG_N_EVENT_KINDS,

  /* No event: a finding stands at the event that it is best opened at. */
  TG_KIND_FINDING = TG_N_EVENT_KINDS,
  TG_N_KINDS
} TgKind;

#define TG_FIRST_RARE_KIND TG_KIND_DELETION

/* One bit for each TgKind. */
typedef guint TgKinds;
#define TG_KINDS_OF(kind) (1U << (kind))
#define TG_KINDS_EVENTS (TG_KINDS_OF (TG_N_EVENT_KINDS) - 1)

TgKind tg_event_type_get_kind (TgEventType type);

/* "deleted", and its translation for people. */
const char *tg_kind_get_name (TgKind kind);
const char *tg_kind_get_label (TgKind kind);
