/* A ranking in words: a row for each group, with its flag and its first reasons. */
#pragma once

#include "case/ranking/tg-ranking.h"
#include "table/tg-table.h"

/* One plain sentence. */
char *tg_reason_explain (const TgReason *self, const TgRankedGroup *group,
                         const TgRanking *ranking);

/* "Red: 1. Amber: 2. Too little data: 0. Not flagged: 5.", or why there is no row. */
char *tg_ranking_summarize (const TgRanking *self);

TgTable *tg_ranking_table_new (const TgRanking *ranking);
