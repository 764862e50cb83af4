/* All that the Overview shows of a selection: its figures and its charts. */
#pragma once

#include "analysis/indicators/tg-totals.h"
#include "report/charts/tg-plot.h"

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
  TgTotals *totals;
  TgSummary summary;
  TgChart *charts[TG_N_OVERVIEW_CHARTS];
} TgOverview;

TgOverview *tg_overview_new (const TgSelection *selection);

/* Takes @totals, which are those of @rows. It ranks only the first @most_subjects, and needs no
 * study. */
TgOverview *tg_overview_new_for_totals (TgTotals *totals, const TgTrail *trail, const GArray *rows,
                                        guint most_subjects);
void tg_overview_free (TgOverview *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgOverview, tg_overview_free)
