/* A chart as a file of its own: light, under its title and a caption. */
#pragma once

#include "report/charts/tg-chart.h"

typedef enum
{
  TG_CHART_PNG,
  TG_CHART_SVG,
  TG_CHART_PDF,
  TG_CHART_CSV, /* Its figures. */
} TgChartFormat;

/* By its file extension, in lower case and without the dot. */
gboolean tg_chart_format_parse (const char *extension, TgChartFormat *format);

/* @caption, such as the study and the scope, may be NULL. The size is the chart's own. Its marks
 * stay as they were. */
GBytes *tg_chart_export (TgChart *self, TgChartFormat format, const char *caption, double width,
                         double height, GError **error);
