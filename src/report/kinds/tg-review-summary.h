/* The review's first page: what was found, what was done about it, and what could not be checked.
 * Its paragraphs are of bounded length, and its points give way until it fits on one page. */
#pragma once

#include "report/kinds/tg-report-episodes.h"
#include "report/kinds/tg-report-gaps.h"

/* The whole page, and a break. @shares holds the TgEpisodeShare of the report's findings. */
void tg_report_add_summary (TgReport *report, const TgRanking *sites, const GArray *shares);

/* The rest is what its parts share. */

#define TG_MOST_NAMED 3
#define TG_MOST_NAME_CHARACTERS 60
#define TG_MOST_TOLD_CHARACTERS 300

/* Where each list of points starts. Episodes and causes of gaps then take turns. */
enum
{
  TG_RANK_OF_RED_SITES = 1,
  TG_RANK_OF_EPISODES = 3,
  TG_RANK_OF_AMBER_SITES = 3,
  TG_RANK_OF_CAUSES = 4,
};

typedef struct
{
  TgReport *report;
  const TgRanking *sites;
  const GArray *shares;
  TgEpisodeCounts counts;
  TgGapCounts gaps;
} TgReviewSummary;

void tg_review_summary_add_found (const TgReviewSummary *self);
void tg_review_summary_add_work (const TgReviewSummary *self);

/* To about @most characters, after a sentence if it can, else after a word. */
const char *tg_report_shorten (TgReport *report, const char *text, glong most);

/* "on D" or "from D to E". */
const char *tg_report_say_days (TgReport *report, TgTime first, TgTime last);
