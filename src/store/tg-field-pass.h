/* A pass over every field on every core. Subjects are independent, so the fields are cut into
 * shares at their edges. Shares are read side by side and then taken in order, so the result
 * depends neither on the threads nor on the cuts. */
#pragma once

#include "store/tg-field-cursor.h"

typedef struct
{
  guint first, end; /* Its fields. */
  TgFieldCursor *cursor;
} TgFieldShare;

/* @state is zeroed at first, and is the share's own from its reading until it has been taken. Then
 * it serves a later share as it was left, so that its buffers are used again. */
typedef void (*TgFieldShareFunc) (TgFieldShare share, gpointer state, gpointer data);

typedef struct
{
  TgFieldShareFunc read; /* On any thread. */
  TgFieldShareFunc take; /* On the calling thread. */
  gsize state_size;
  GDestroyNotify clear_state;
} TgFieldPass;

void tg_field_pass_run (const TgFieldPass *self, const TgTrail *trail, gpointer data);

/* For tests: a share ends at the first subject's edge after so many fields. */
#define TG_FIELDS_PER_SHARE 16384
void tg_field_pass_set_share_size (guint n_fields);
