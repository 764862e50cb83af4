/* The session's scope as a job for a worker, which turns it into a selection. The measures behind
 * it are worked out once for each study, by whichever page first needs them. */
#pragma once

#include "analysis/indicators/tg-deliveries.h"
#include "app/models/tg-session.h"

typedef struct _TgMeasuring TgMeasuring;

/* NULL until the scope's rows are ready. */
TgMeasuring *tg_measuring_new (TgSession *session);
void tg_measuring_free (TgMeasuring *self);

/* Whether the session still shows the study and the scope that it was made from. */
gboolean tg_measuring_is_current (const TgMeasuring *self, TgSession *session);

/* Slow: for a worker. */
TgSelection *tg_measuring_select (TgMeasuring *self);
GArray *tg_measuring_score_deliveries (TgMeasuring *self, const TgProgress *progress,
                                       GError **error);
