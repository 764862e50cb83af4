/* The head of a ranking as one picture: each site's flag, what it is flagged for, and its episodes
 * by severity. */
#pragma once

#include "case/ranking/tg-ranking.h"
#include "report/charts/tg-chart.h"

/* @findings holds the const TgQueueItem in scope. It copies what it shows, and gives the @height
 * that it needs. */
TgChart *tg_ranking_chart_new (const TgRanking *ranking, const GPtrArray *findings, double *height);
