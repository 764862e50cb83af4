/* A scope's events sorted into lanes, with the milestones, findings and facts that belong beside
 * them. Building one is two passes over the scope; it never changes, so any thread may read it. */
#pragma once

#include "analysis/checks/tg-finding.h"
#include "analysis/timeline/tg-lane.h"
#include "store/tg-filter.h"
#include "study/tg-study.h"

/* In place of a column: the level below the one that the scope has reached. */
#define TG_LANES_AUTOMATIC TG_N_COLUMNS

typedef enum
{
  TG_LANES_IN_ORDER, /* Sites, subjects and users by name, the rest by their first event. */
  TG_LANES_MOST_EVENTS,
  TG_LANES_MOST_CHANGES, /* Changes and deletions. */
} TgLaneOrder;

typedef struct
{
  TgColumn column; /* A text column, or TG_LANES_AUTOMATIC. */
  TgLaneOrder order;
  gboolean site_time;
  GStrv measurements; /* Items for a subject's profile, by key or label; NULL takes the first. */
} TgTimelineOptions;

typedef enum
{
  TG_LANDMARK_LOCK,
  TG_LANDMARK_AMENDMENT,
  TG_LANDMARK_DELIVERY,
} TgLandmarkKind;

/* A moment that concerns the whole study. */
typedef struct
{
  TgLandmarkKind kind;
  TgTime time; /* As shown. */
  char *label;
  const char *explanation;
  TgRow row; /* TG_ROW_NONE if the plan gives it. */
} TgLandmark;

typedef struct
{
  TgStudy *study;
  TgFilter *filter;
  TgColumn column;
  gboolean site_time;
  const TgZone *zone;      /* The axis's. NULL for UTC, and where the clocks differ. */
  gboolean mixes_clocks;   /* In site time, the events are of several zones. */
  gboolean has_utc_events; /* In site time, some are at no site with a known zone. */

  TgLane *all;
  GPtrArray *lanes; /* TgLane: a subject's or user's profile, then one for each key. */
  guint n_profile_lanes;
  GPtrArray *measurable; /* The keys of the subject's numeric items; empty without a profile. */
  GPtrArray *measured;   /* Those of them that have a lane. */
  GArray *landmarks;     /* TgLandmark, oldest first. */
  TgTimeRange extent;    /* Of events and facts, or the scope's period. */
  guint n_undated;

  GPtrArray *findings; /* TgFinding, by key row. */
  GPtrArray *memory;
} TgTimeline;

/* @rows are those of @filter, ascending. The TgFinding in @findings, which may be NULL, must
 * outlive the timeline. */
TgTimeline *tg_timeline_new (TgStudy *study, const TgFilter *filter, const GArray *rows,
                             const GPtrArray *findings, const TgTimelineOptions *options);
void tg_timeline_free (TgTimeline *self);

/* Where the event falls on the axis. */
TgTime tg_timeline_place_row (const TgTimeline *self, TgRow row);

/* The scope that holds just the events of @lane that are of @kinds and in @range. */
TgFilter *tg_timeline_dup_scope (const TgTimeline *self, const TgLane *lane, TgKinds kinds,
                                 TgTimeRange range);

/* The timeline's scope, with @range as its period. Where clocks differ it is read as UTC. */
TgFilter *tg_timeline_dup_period_scope (const TgTimeline *self, TgTimeRange range);

/* The findings that stand at @row: an index into the timeline's findings, and how many. */
guint tg_timeline_find_findings (const TgTimeline *self, TgRow row, guint *count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgTimeline, tg_timeline_free)
