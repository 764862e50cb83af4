/* One group in one test: the sentence, the plot, the other items, the records and the review. */
#pragma once

#include "app/models/tg-session.h"
#include "report/charts/patterns/tg-pattern-map.h"

#define TG_TYPE_SIGNAL_VIEW (tg_signal_view_get_type ())
G_DECLARE_FINAL_TYPE (TgSignalView, tg_signal_view, TG, SIGNAL_VIEW, AdwBin)

/* Before the first signal. */
void tg_signal_view_set_session (TgSignalView *self, TgSession *session);

/* References @patterns. */
void tg_signal_view_show (TgSignalView *self, TgPatterns *patterns, guint group, guint test);
