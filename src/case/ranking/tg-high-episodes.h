/* What high episodes say of each site or user. A habit weighs as many acts as it has, or ten
 * critical changes would count for less than nine. */
#pragma once

#include "case/queue/tg-queue.h"

typedef struct
{
  const TgEpisode *episode;
  guint n_acts;         /* The group's, of those that stand. */
  gboolean is_issue;    /* Some of them are confirmed. */
  gboolean is_uncommon; /* One of its high checks is not routine in this study. */
  gboolean is_grave;    /* It is named for a grave check, and that is not routine. */
} TgHighEpisode;

typedef struct
{
  /* TgHighEpisode with a high finding of the group that is waiting, or confirmed as an issue. The
   * confirmed come first, then the grave, then the uncommon. */
  GArray *standing;
  guint n_issues, n_uncommon, n_grave;
  guint n_uncommon_checks;

  guint n_standing_acts;
  guint n_acts; /* However they were decided: what peers are held to. */
} TgHighEpisodes;

/* A TgHighEpisodes for each key of @column, from @items, a list of const TgQueueItem. The list may
 * mix two queues, if each key's findings are from one. The keys are borrowed from the findings.
 *
 * A check is routine if it has high findings at a quarter of the @n_sites, and at three or more. */
GHashTable *tg_high_episodes_count (const GPtrArray *items, TgColumn column, guint n_sites);
