/* The sites or users to look at first, with reasons that open their evidence. */
#pragma once

#include "app/models/tg-session.h"

#define TG_TYPE_RANKING_VIEW (tg_ranking_view_get_type ())
G_DECLARE_FINAL_TYPE (TgRankingView, tg_ranking_view, TG, RANKING_VIEW, GtkBox)

void tg_ranking_view_set_session (TgRankingView *self, TgSession *session);
