/* A scorecard's matrix, which scrolls under its headings and sorts by them.
 *
 * Signal: "cell-activated" (the group's key, and a TgIndicatorId). */
#pragma once

#include "analysis/indicators/tg-scorecard.h"
#include "app/models/tg-session.h"

#define TG_TYPE_MATRIX_VIEW (tg_matrix_view_get_type ())
G_DECLARE_FINAL_TYPE (TgMatrixView, tg_matrix_view, TG, MATRIX_VIEW, GtkBox)

void tg_matrix_view_show (TgMatrixView *self, TgSession *session, TgScorecard *card);
