/* The sites and the findings to look at first, and how far the review has come. */
#pragma once

#include "analysis/indicators/tg-scorecard.h"
#include "app/models/tg-session.h"

/* Each refills its boxes. @findings is a list of the session's queue. */
void tg_priorities_show_sites (GtkBox *box, const TgScorecard *sites);
void tg_priorities_show_findings (GtkBox *box, GtkBox *progress, TgSession *session,
                                  const GPtrArray *findings);
