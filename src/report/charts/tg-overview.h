/* All that the Overview shows of a selection: its figures and its charts. */
#pragma once

#include "analysis/indicators/tg-sums.h"
#include "report/charts/tg-plot.h"
#include "store/tg-query.h"

typedef enum
{
  TG_OVERVIEW_ACTIVITY,
  TG_OVERVIEW_CHANGES_BY_SITE,
  TG_OVERVIEW_CHANGES_BY_VISIT,
  TG_OVERVIEW_CHANGES_BY_FORM,
  TG_OVERVIEW_HOURS,
  TG_OVERVIEW_STATUS,
  TG_OVERVIEW_STATUS_BY_WEEK,
  TG_OVERVIEW_STATUS_BY_SITE,

  /* TgPlots of events, most first. */
  TG_OVERVIEW_TYPES,
  TG_OVERVIEW_USERS,
  TG_OVERVIEW_SITES,
  TG_OVERVIEW_SUBJECTS,
  TG_N_OVERVIEW_CHARTS
} TgOverviewChart;

/* "changes-by-site" */
const char *tg_overview_chart_get_name (TgOverviewChart chart);

typedef struct
{
  TgSelection *selection;
  TgSummary summary;
  guint n_unplaced;     /* Events that the heat map leaves out. */
  guint n_open_queries; /* Of those selected, at the end of the period. */
  TgRatio change_rate, share_verified, entry_lag;
  TgChart *charts[TG_N_OVERVIEW_CHARTS];
} TgOverview;

/* A dozen passes over the selected rows, on two threads. */
TgOverview *tg_overview_new (TgSelection *selection);
void tg_overview_free (TgOverview *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgOverview, tg_overview_free)
