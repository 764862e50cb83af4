/* What a reviewer decides once: one act, a habit, or what chance explains. Every item of a queue is
 * in exactly one episode, which lives as long as the queue. */
#pragma once

#include "analysis/episodes/tg-outline.h"
#include "case/queue/tg-queue-item.h"

struct _TgEpisode
{
  const char *id;
  TgEpisodeKind kind;
  TgSeverity severity; /* Of its most severe finding. */
  GPtrArray *items;    /* const TgQueueItem, in order of risk. */
  guint n_waiting;
  guint n_new;         /* Those of the waiting that the latest delivery brought. */
  guint n_issues;      /* Decided as issues, and not waiting. */
  gboolean has_lapsed; /* Its findings are no longer found. They never share one with others. */
  guint position;      /* Among the queue's episodes. */
  const TgOutline *outline;
};

/* "act", "habit" or "chance". */
const char *tg_episode_kind_get_name (TgEpisodeKind kind);

/* Gives what tg_outlines_new() does, be it from a cache. */
typedef struct
{
  TgOutlines *(*outline) (const TgQueued *queued, gpointer data);
  gpointer data;
} TgOutliner;

/* Sorts the @n_items @items, which are in order of risk, into episodes and points each at its own.
 * Returns the TgEpisode in order of risk, which borrow from *@outlines. */
GPtrArray *tg_episodes_new (TgOutliner outliner, TgQueueItem *items, guint n_items,
                            TgOutlines **outlines);

/* The const TgEpisode of a list of const TgQueueItem, each once, in order of risk. */
GPtrArray *tg_queue_list_episodes (const GPtrArray *items);

/* The key in a text column that all its findings share, those with none aside; else NULL. */
const char *tg_episode_get_key (const TgEpisode *self, TgColumn column);

/* The same as people know it. */
const char *tg_episode_get_label (const TgEpisode *self, TgColumn column);

/* Lapsed or decided; else the first of conflict, changed and open that a finding is. */
TgFindingStatus tg_episode_get_status (const TgEpisode *self);

/* The decision of gravest verdict that is in force on any of its findings, or NULL. */
const TgDecision *tg_episode_get_decision (const TgEpisode *self);

typedef struct
{
  const TgCheck *check;
  TgSeverity severity; /* Of the most severe of them. */
  guint n_findings;
} TgEpisodeCheck;

/* TgEpisodeCheck: the one that it is named for, then the others in order of risk. */
GArray *tg_episode_list_checks (const TgEpisode *self);

/* Whether its findings are the red signals of one site or user. */
gboolean tg_episode_is_of_signals (const TgEpisode *self);

/* The title that a signal's finding would have as an episode by itself. */
char *tg_signal_finding_dup_title (const TgFinding *finding);

/* Plain text in the thread's language: "Late entry · Site 112", and a few sentences. */
char *tg_episode_dup_title (const TgEpisode *self);
char *tg_episode_dup_story (const TgEpisode *self);

/* "12 of 1,185 findings to review" if it is decided in part, else "1,185 findings". */
char *tg_episode_dup_progress (const TgEpisode *self);
