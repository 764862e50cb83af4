/* One cell of a scorecard: its gauges, its peers, its trends, its splits and its events.
 *
 * Signal: "peer-activated" (a group's key, and a TgIndicatorId). */
#pragma once

#include "analysis/indicators/tg-scorecard.h"
#include "app/models/tg-session.h"

#define TG_TYPE_SCORE_DETAIL (tg_score_detail_get_type ())
G_DECLARE_FINAL_TYPE (TgScoreDetail, tg_score_detail, TG, SCORE_DETAIL, AdwBin)

void tg_score_detail_set_session (TgScoreDetail *self, TgSession *session);

/* @group is one of @card's, which was made from @selection. */
void tg_score_detail_show (TgScoreDetail *self, TgSelection *selection, TgScorecard *card,
                           const TgScoredGroup *group, TgIndicatorId id);

/* TgScoredDelivery; NULL while they are being scored. */
void tg_score_detail_set_deliveries (TgScoreDetail *self, GArray *deliveries);
