/* The session's scope at one moment, for a worker to score. */
#pragma once

#include "analysis/indicators/tg-deliveries.h"
#include "app/models/tg-session.h"

typedef struct
{
  TgSnapshot *snapshot;
  TgFilter *filter;
  GArray *rows;
} TgScope;

/* NULL until the scope's rows are ready. */
TgScope *tg_scope_new (TgSession *session);
void tg_scope_free (TgScope *self);

/* Whether the session still shows the study and the rows that it was made from. */
gboolean tg_scope_is_current (const TgScope *self, TgSession *session);

/* Slow: for a worker. */
TgSelection *tg_scope_select (const TgScope *self);
