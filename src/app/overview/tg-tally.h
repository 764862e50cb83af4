/* All that the Overview counts in a set of rows. No widgets. */
#pragma once

#include "core/tg-progress.h"
#include "report/charts/tg-activity-chart.h"
#include "store/tg-query.h"

typedef enum
{
  TG_TALLY_TYPES,
  TG_TALLY_SITES,
  TG_TALLY_USERS,
  TG_TALLY_SUBJECTS,
  TG_N_TALLY_GROUPS
} TgTallyGroup;

typedef struct
{
  TgTrail *trail;
  GArray *rows;

  TgSummary summary;
  GArray *counts[TG_N_TALLY_GROUPS]; /* TgCount, largest first. */
  TgChart *chart;
} TgTally;

TgTally *tg_tally_new (TgTrail *trail, GArray *rows);
void tg_tally_free (gpointer self);

/* Slow. It fills in the results. */
gboolean tg_tally_run (gpointer self, const TgProgress *progress, GError **error);

TgColumn tg_tally_group_get_column (TgTallyGroup group);
