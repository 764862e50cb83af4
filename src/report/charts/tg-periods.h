/* A span of time cut into equal hours, days, weeks, months or years, in UTC. */
#pragma once

#include "report/charts/tg-plot.h"

typedef enum
{
  TG_UNIT_HOUR,
  TG_UNIT_DAY,
  TG_UNIT_WEEK,
  TG_UNIT_MONTH,
  TG_UNIT_YEAR,
} TgTimeUnit;

/* The shortest unit, from @shortest up, that cuts the span into about @most periods or fewer. */
TgTimeUnit tg_time_unit_choose (TgTimeUnit shortest, TgTime first, TgTime last, guint most);

/* "Week (UTC)" and "per week (UTC)", translated. */
const char *tg_time_unit_get_heading (TgTimeUnit unit);
const char *tg_time_unit_get_rate (TgTimeUnit unit);

/* Adds a category for each period from the one that holds @first to the one that holds @last. */
void tg_plot_add_periods (TgPlot *plot, TgTimeUnit unit, TgTime first, TgTime last);
