/* A bare chart on screen: it draws in the desktop's style, shows a mark's tooltip, and moves among
 * marks with the arrow keys. It lives in a TgChartView, which scrolls it.
 *
 * Signals, each with a mark's id: "mark-activated" (click, Enter or Space), "mark-opened" (the same
 * with Ctrl) and "menu-wanted" (right click or the Menu key; the id may be TG_MARK_NONE). */
#pragma once

#include "report/charts/tg-chart.h"

#include <adwaita.h>

#define TG_TYPE_CHART_AREA (tg_chart_area_get_type ())
G_DECLARE_FINAL_TYPE (TgChartArea, tg_chart_area, TG, CHART_AREA, GtkWidget)

/* References @chart, which may be NULL. Setting the same one again redraws it. */
void tg_chart_area_set_chart (TgChartArea *self, TgChart *chart);
TgChart *tg_chart_area_get_chart (TgChartArea *self);

/* The mark under the pointer or the keyboard, or TG_MARK_NONE. */
guint tg_chart_area_get_mark (TgChartArea *self);

/* As if the keyboard had moved to it. */
void tg_chart_area_set_mark (TgChartArea *self, guint id);

/* Where the pointer was last pressed, or the middle of the keyboard's mark. */
GdkRectangle tg_chart_area_get_spot (TgChartArea *self);

/* Whether that press was on the name of a category, and not on its figure. */
gboolean tg_chart_area_points_at_name (TgChartArea *self);
