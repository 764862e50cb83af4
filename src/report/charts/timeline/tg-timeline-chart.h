/* Draws a timeline: density when far, single events when near, and a symbol for every rare kind of
 * event at any zoom. A drawing costs by what is in view, not by the size of the trail.
 * Saved to a file, it has the period in view and every lane that a picture can hold. */
#pragma once

#include "analysis/timeline/tg-timeline.h"
#include "case/snapshot/tg-snapshot.h"
#include "report/charts/tg-chart.h"

/* Left out at first, as they would drown the rest. Verifications are among the others. */
#define TG_KINDS_ROUTINE                                                                           \
  (TG_KINDS_OF (TG_KIND_SIGNATURE) | TG_KINDS_OF (TG_KIND_LOCK) | TG_KINDS_OF (TG_KIND_OTHER))

typedef enum
{
  TG_SPOT_LANE, /* Its title, less a name that is a spot of its own. */
  TG_SPOT_NAME, /* Of a site, a subject or a user. */
  TG_SPOT_KEY,  /* A kind in the legend. */
  TG_SPOT_EVENTS,
  TG_SPOT_FACT,
  TG_SPOT_LANDMARK,
} TgSpotType;

/* What a mark stands for. */
typedef struct
{
  TgSpotType type;
  const TgLane *lane;
  TgKinds kinds;
  TgTimeRange range;
  TgRow row; /* Its one event; TG_ROW_NONE if it has several, or none. */
  const TgFact *fact;
  const TgLandmark *landmark;
  guint n_landmarks;
} TgSpot;

typedef struct
{
  TgChart chart;
  TgSnapshot *snapshot;
  TgTimeline *timeline;
  TgChart *original; /* Of a copy for a file: the chart that owns the two above. */

  /* The view, which the owner may change between drawings. */
  TgTimeRange range; /* Set with tg_timeline_chart_set_range(). */
  guint first_lane;
  TgKinds hidden;
  TgTimeRange brush; /* Shaded, unless it is empty. */
  TgRow selected;    /* Tinted where it has a mark of its own. */

  /* As last drawn. */
  TgBox plot;       /* Time runs across it, from the axis down. */
  double lanes_top; /* Above it lie the axis and the lane of all events. */
  guint n_shown;
  GArray *spots; /* TgSpot, by mark id. */
} TgTimelineChart;

/* @rows are those of @filter, ascending. The view is the whole timeline. Two passes over @rows. */
TgTimelineChart *tg_timeline_chart_new (TgSnapshot *snapshot, const TgFilter *filter,
                                        const GArray *rows, const TgTimelineOptions *options);

/* All but the hidden kinds, unless that would leave no event: a scope of signatures shows them. */
TgKinds tg_timeline_chart_get_kinds (const TgTimelineChart *self);

/* Shows @kinds if they are not shown, and else hides them. FALSE if no event would be left. */
gboolean tg_timeline_chart_switch (TgTimelineChart *self, TgKinds kinds);

/* The view that shows everything. */
TgTimeRange tg_timeline_chart_get_whole (const TgTimelineChart *self);

/* The nearest view to @range that keeps the timeline within reach. */
void tg_timeline_chart_set_range (TgTimelineChart *self, TgTimeRange range);

/* Multiplies the view's length by @factor about @anchor, or moves it by a share of its length. */
void tg_timeline_chart_zoom (TgTimelineChart *self, double factor, TgTime anchor);
void tg_timeline_chart_pan (TgTimelineChart *self, double share);

double tg_timeline_chart_get_x (const TgTimelineChart *self, TgTime time);
TgTime tg_timeline_chart_get_time (const TgTimelineChart *self, double x);

/* NULL if @id is no mark of the last drawing. */
const TgSpot *tg_timeline_chart_get_spot (const TgTimelineChart *self, guint id);
