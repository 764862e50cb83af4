/* The parts of a timeline's drawing. */
#pragma once

#include "report/charts/timeline/tg-timeline-chart.h"

#define TG_SYMBOL_SIZE 9.0

typedef struct
{
  TgTimelineChart *chart;
  TgCanvas *canvas;
  const TgEvents *events;
  TgKinds kinds;          /* Those that are drawn. */
  const TgTimeStep *step; /* Of the bars. */
  GArray *edges;          /* TgTime; the outer two are the view's ends. */
  GArray *captions;       /* TgBox: the texts in the lanes, which no line may cross. */
} TgPainter;

void tg_timeline_draw (TgChart *chart, TgCanvas *canvas);

/* The height that shows every lane from the first in view, up to @most. */
double tg_timeline_measure (const TgTimelineChart *self, double most);

void tg_painter_add_spot (TgPainter *self, TgBox box, TgSpot spot);

/* Each draws from @y down, and returns where it ends. */
double tg_painter_draw_legend (TgPainter *self, double y);
double tg_painter_draw_axis (TgPainter *self, double y, double bottom);
double tg_painter_draw_landmarks (TgPainter *self, double y);

/* Last, since they pass behind the captions. */
void tg_painter_draw_landmark_lines (TgPainter *self, double top, double bottom);

/* As tg_canvas_draw_text() from @x, for a text within the plot. */
double tg_painter_draw_caption (TgPainter *self, const char *text, TgInk ink, double x, double y,
                                double room);

TgInk tg_kind_get_ink (TgKind kind);
void tg_draw_kind (TgCanvas *canvas, TgKind kind, double x, double y);
void tg_draw_hatching (TgCanvas *canvas, TgBox box);

/* How many rows of symbols the lane's events take when shown one by one. */
guint tg_lane_count_symbol_rows (const TgLane *lane, TgKinds kinds);

void tg_painter_draw_singles (TgPainter *self, const TgLane *lane, TgBox box);

/* @bins are by the painter's edges. */
void tg_painter_draw_rare (TgPainter *self, const TgLane *lane, const TgBin *bins, double y);
void tg_painter_draw_density (TgPainter *self, const TgLane *lane, const TgBin *bins, guint tallest,
                              TgBox box);

double tg_lane_measure_facts (const TgLane *lane);
void tg_painter_draw_facts (TgPainter *self, const TgLane *lane, double y);
void tg_painter_draw_unauthorized (TgPainter *self, const TgLane *lane, TgBox box);

void tg_timeline_describe (const TgChart *chart, guint id, GString *out);
guint tg_timeline_tabulate (const TgChart *chart, GPtrArray *cells);

/* "UTC", "site time" and the like. */
const char *tg_timeline_get_clock_name (const TgTimeline *timeline);

/* "FEV1: 2163 → 2171" */
void tg_timeline_append_event (const TgTimeline *timeline, TgRow row, GString *out);

/* The edges of the bars for a plot of @width. */
GArray *tg_timeline_cut_bars (const TgTimelineChart *self, double width, const TgTimeStep **step);
