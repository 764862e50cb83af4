/* Events over time as stacked bars of hours, days, weeks, months or years, in UTC. It draws with
 * Cairo alone, for screen and paper alike. */
#pragma once

#include "store/tg-trail.h"

#include <pango/pangocairo.h>

typedef struct _TgActivityChart TgActivityChart;

/* @rows are in time order. One pass. */
TgActivityChart *tg_activity_chart_new (const TgTrail *trail, const GArray *rows);
void tg_activity_chart_free (TgActivityChart *self);

/* Text takes @layout's font, and the colour that is @cr's source. Bar @marked (or -1) stands out.
 */
void tg_activity_chart_draw (const TgActivityChart *self, cairo_t *cr, PangoLayout *layout,
                             double width, double height, int marked);

int tg_activity_chart_get_n_bars (const TgActivityChart *self);

/* -1 where there is none. */
int tg_activity_chart_find_bar (const TgActivityChart *self, double width, double x);

/* Both ends belong to the bar. */
void tg_activity_chart_get_period (const TgActivityChart *self, int bar, TgTime *from, TgTime *to);
char *tg_activity_chart_describe_bar (const TgActivityChart *self, int bar);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgActivityChart, tg_activity_chart_free)
