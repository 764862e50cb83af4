/* The two steps of drawing a TgXyChart: its frames, then each facet's glyphs. */
#pragma once

#include "report/charts/patterns/tg-xy-chart.h"

typedef struct
{
  TgAxis x, y;
  TgBox box;
} TgXyFrame;

void tg_xy_chart_draw (TgChart *chart, TgCanvas *canvas);
void tg_facet_draw_glyphs (const TgFacet *facet, TgCanvas *canvas, const TgXyFrame *frame);
