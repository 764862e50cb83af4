/* A scorecard as rows: one for each group and indicator that could be assessed. */
#pragma once

#include "analysis/indicators/tg-scorecard.h"
#include "table/tg-table.h"

/* @is_wanted has an entry for each indicator; NULL wants all. */
TgTable *tg_scores_table_new (const TgScorecard *card, const gboolean *is_wanted);
