/* A report's findings as episodes, and the parts that are written from them. */
#pragma once

#include "case/ranking/tg-ranking.h"
#include "report/kinds/tg-report-parts.h"

/* What a list of findings holds of one episode. */
typedef struct
{
  const TgEpisode *episode;
  GPtrArray *items; /* const TgQueueItem, in order of risk. */
} TgEpisodeShare;

/* The TgEpisodeShare of a list of const TgQueueItem, in order of risk. */
GArray *tg_findings_share_out (const GPtrArray *list);

/* The finding that it is named for. None in it is more severe. */
const TgFinding *tg_episode_share_get_lead (const TgEpisodeShare *self);

typedef struct
{
  TgVerdict verdict; /* The gravest in force; TG_N_VERDICTS for none. */
  gboolean is_waiting, has_open_actions, is_overdue;
} TgEpisodeState;

TgEpisodeState tg_episode_share_get_state (const TgEpisodeShare *self);

typedef struct
{
  guint n_standing, n_lapsed;
  guint n_open_actions, n_overdue; /* Lapsed or not. */

  /* Of the standing episodes. */
  guint n_findings;
  guint by_severity[TG_SEVERITY_LOW + 1];
  guint by_verdict[TG_N_VERDICTS]; /* Those in which nothing waits. */
  guint n_waiting, n_high_waiting;
  guint n_begun; /* They wait, though they have a decision. */
} TgEpisodeCounts;

TgEpisodeCounts tg_episode_shares_count (const GArray *shares);

const char *tg_report_say_title (TgReport *self, const TgEpisodeShare *share);
const char *tg_report_say_story (TgReport *self, const TgEpisodeShare *share);

/* Numbered from 1. The second lists, under those numbers, the findings of each that has several. */
void tg_report_add_episodes (TgReport *self, const GArray *shares, const char *why_empty);
void tg_report_add_episode_parts (TgReport *self, const GArray *shares, TgBlockType heading,
                                  const char *title);

/* tg-report-signals.c. If @list has a red signal, it opens the @chapter, unless that is NULL. */
void tg_report_add_signals (TgReport *self, const GPtrArray *list, const char *chapter);

/* tg-report-scores.c: the sentences on why a group has its place. */
const char *tg_report_say_reasons (TgReport *self, const TgRanking *ranking,
                                   const TgRankedGroup *group);
