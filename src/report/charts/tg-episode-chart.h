/* When an episode's findings happened, and how many of them are decided. */
#pragma once

#include "case/queue/tg-queue-episode.h"
#include "report/charts/tg-chart.h"

/* A column leads to its findings' events. NULL unless they span a week or more. It keeps nothing of
 * @episode. */
TgChart *tg_episode_chart_new (const TgEpisode *episode);
