/* The activity chart on screen. A bar can be pointed at, or reached with the arrow keys, and opens
 * its events. */
#pragma once

#include "app/tg-session.h"
#include "report/charts/tg-activity-chart.h"

#define TG_TYPE_ACTIVITY_VIEW (tg_activity_view_get_type ())
G_DECLARE_FINAL_TYPE (TgActivityView, tg_activity_view, TG, ACTIVITY_VIEW, GtkWidget)

/* Takes @chart. @session must outlive the view. */
void tg_activity_view_set_chart (TgActivityView *self, TgSession *session, TgActivityChart *chart);
