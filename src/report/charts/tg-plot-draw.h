/* The two ways to draw a TgPlot that has categories. */
#pragma once

#include "report/charts/tg-plot.h"

/* One rare deletion must still show beside thousands of entries. */
#define TG_THINNEST_BAR 2.0

/* The sum of the first @n_series values that are numbers. */
double tg_category_sum (const TgCategory *self, guint n_series);

/* Returns the height taken. */
double tg_plot_draw_legend (const TgPlot *self, TgCanvas *canvas);

void tg_plot_draw_columns (const TgPlot *self, TgCanvas *canvas);

/* Returns where the bars begin. */
double tg_plot_draw_rows (const TgPlot *self, TgCanvas *canvas);
