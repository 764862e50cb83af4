/* A chart of rows that draws only those on screen, beside a scrollbar that counts rows. The wheel
 * and the keys reach the others. */
#pragma once

#include "app/widgets/tg-chart-view.h"

#define TG_TYPE_CHART_ROWS (tg_chart_rows_get_type ())
G_DECLARE_FINAL_TYPE (TgChartRows, tg_chart_rows, TG, CHART_ROWS, GtkBox)

/* A mark's id is (row + 1) * n_columns + column, and the headings' row is -1. */
typedef struct
{
  guint n_rows, n_columns;
  guint name_column;
  guint *first_row; /* These two are in the chart. */
  const guint *n_fitting;
} TgRowLayout;

TgChartView *tg_chart_rows_get_view (TgChartRows *self);

/* References @chart, and scrolls to the top. */
void tg_chart_rows_set_chart (TgChartRows *self, TgChart *chart, TgRowLayout layout);

void tg_chart_rows_reveal (TgChartRows *self, guint row);
