/* A timeline chart that zooms, pans and scrolls by wheel, drag, pinch and keyboard, and sets the
 * scope's period from a dragged range. Its actions are in the group "view".
 *
 * Signal: "mark-activated", as of TgChartView. */
#pragma once

#include "app/models/tg-session.h"
#include "report/charts/timeline/tg-timeline-chart.h"

#define TG_TYPE_TIMELINE_VIEW (tg_timeline_view_get_type ())
G_DECLARE_FINAL_TYPE (TgTimelineView, tg_timeline_view, TG, TIMELINE_VIEW, AdwBin)

/* Before the first chart. The actions work from anywhere within @page. */
void tg_timeline_view_attach (TgTimelineView *self, TgSession *session, GtkWidget *page);

/* References @chart, which may be NULL. Setting the same one again redraws it. */
void tg_timeline_view_set_chart (TgTimelineView *self, TgTimelineChart *chart);
TgTimelineChart *tg_timeline_view_get_chart (TgTimelineView *self);
