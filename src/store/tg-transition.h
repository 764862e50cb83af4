/* What each type of event does to a field, or to every field in the record that it names. */
#pragma once

#include "core/tg-event-type.h"
#include "store/tg-status.h"

typedef enum
{
  TG_EFFECT_NONE,

  /* On the field alone. */
  TG_EFFECT_WRITE, /* A blank clears it. */
  TG_EFFECT_CLEAR,
  TG_EFFECT_OPEN_QUERY,
  TG_EFFECT_REOPEN_QUERY,
  TG_EFFECT_ANSWER_QUERY,
  TG_EFFECT_CLOSE_QUERY,

  /* Also on all that is inside it. */
  TG_EFFECT_DELETE,
  TG_EFFECT_RESTORE,
  TG_EFFECT_MARK, /* With a verification, signature, freeze or lock. */
  TG_EFFECT_UNMARK,
} TgEffect;

typedef struct
{
  TgEffect effect;
  TgStatus mark; /* TG_STATUS_NONE unless it marks or unmarks. */
} TgTransition;

extern const TgTransition tg_transitions[TG_N_EVENT_TYPES];

/* The marks that a new value voids. */
#define TG_MARKS_OF_A_VALUE (1u << TG_STATUS_VERIFIED | 1u << TG_STATUS_SIGNED)

static inline const TgTransition *
tg_events_get_transition (const TgEvents *events, TgRow row)
{
  return &tg_transitions[tg_vector_get (&events->types, row)];
}
