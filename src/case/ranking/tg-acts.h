/* What high findings say of each site or user. Findings that rest on the same act count once. */
#pragma once

#include "case/queue/tg-queue.h"

typedef struct
{
  guint n_all;      /* However they were decided: what peers are held to. */
  guint n_standing; /* With a finding that is waiting, or confirmed as an issue. */
  guint n_issues;   /* Those of them that are confirmed. */
  guint n_uncommon; /* Those of them with a finding of a check that is not routine. */

  /* The const TgQueueItem of the standing acts, those of uncommon checks first. */
  GPtrArray *items;
  guint n_uncommon_checks;
} TgActs;

/* A TgActs for each key of @column, from @items, a list of const TgQueueItem. A finding is counted
 * in the queue that it is in, so the list may mix two. The keys are borrowed from the findings.
 *
 * A check is routine if it has high findings at a quarter of the @n_sites, and at three or more. */
GHashTable *tg_acts_count (const GPtrArray *items, TgColumn column, guint n_sites);
