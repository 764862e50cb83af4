/* A chart under its title, with a menu that shows it as a table or saves it.
 *
 * Activating a mark narrows the scope to it, or opens its events if no filter describes it. A click
 * on the name of a site, subject or user opens its profile. A
 * handler of "mark-activated" (the id) that returns TRUE replaces that. */
#pragma once

#include "app/models/tg-session.h"
#include "app/widgets/tg-chart-area.h"

#define TG_TYPE_CHART_VIEW (tg_chart_view_get_type ())
G_DECLARE_FINAL_TYPE (TgChartView, tg_chart_view, TG, CHART_VIEW, AdwBin)

/* Before the first chart. */
void tg_chart_view_set_session (TgChartView *self, TgSession *session);

/* For a chart that is of @scope and not of the session's. Activating a mark then opens its events.
 */
void tg_chart_view_set_scope (TgChartView *self, const TgFilter *scope);

/* References @chart, which may be NULL. */
void tg_chart_view_set_chart (TgChartView *self, TgChart *chart);

/* A few words beside the title. */
void tg_chart_view_set_note (TgChartView *self, const char *note);

/* With less room than @width, for ordinary text, the chart scrolls sideways. */
void tg_chart_view_set_least_width (TgChartView *self, int width);

/* For further gestures, such as zooming. */
TgChartArea *tg_chart_view_get_area (TgChartView *self);

/* Shows the events behind a mark. */
void tg_chart_view_open_mark (TgChartView *self, guint id);
