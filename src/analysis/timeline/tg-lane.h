/* One lane of a timeline: its events, and the facts that they are to be read against.
 *
 * Times here are as shown: UTC, or each event's site's clocks. A lane keeps its events in strands
 * that share one offset from UTC, so each strand is in order both ways, and counting any period is
 * a binary search. Drawing therefore costs by the pixel, not by the event. */
#pragma once

#include "analysis/timeline/tg-event-kind.h"
#include "analysis/timeline/tg-time-step.h"
#include "store/tg-trail.h"

typedef struct
{
  TgTime offset;
  TgRow *rows[TG_N_KINDS]; /* Ascending, in the timeline's memory. */
  guint counts[TG_N_KINDS];
} TgStrand;

typedef enum
{
  TG_FACT_VISIT,
  TG_FACT_CONSENT,
  TG_FACT_END,
  TG_FACT_DOSE,
  TG_FACT_ADVERSE_EVENT,
  TG_FACT_SERIOUS_EVENT,
  TG_FACT_MEDICATION,
  TG_FACT_VALUE,
  TG_FACT_EARLIER_VALUE,
  TG_FACT_AUTHORIZED,
  TG_FACT_ROLE,
  TG_N_FACT_KINDS
} TgFactKind;

/* The open ends of a fact: further than any view reaches, yet safe to subtract. */
#define TG_TIME_EVER (G_MAXINT64 / 4)

/* What the data says happened, as opposed to when it was written down. */
typedef struct
{
  TgFactKind kind;
  TgTimeRange range;
  char *label;
  char *dates;  /* As the data gives them. */
  double value; /* Of a measurement. */
  TgRow row;    /* The event that says so; TG_ROW_NONE if a table does. */
  guint level;  /* Facts that overlap in time are on different levels. */
} TgFact;

typedef struct
{
  char *title;
  char *note; /* What it is, or why it is empty; may be NULL. */
  const char
      *key; /* Its value in the timeline's column, "" for none; NULL if it is no such lane. */
  GArray *strands; /* TgStrand */
  GArray *facts;   /* TgFact; NULL if it has none. */
  guint counts[TG_N_KINDS];
  guint n_events;
  guint n_levels;
  gboolean is_access; /* Time outside its TG_FACT_AUTHORIZED is not authorised. */
  TgRow first_row;
} TgLane;

/* @title is copied, and made printable. */
TgLane *tg_lane_new (const char *title, const char *key);
void tg_lane_free (TgLane *self);

/* Copies the texts. */
TgFact *tg_lane_add_fact (TgLane *self, TgFactKind kind, TgTimeRange range, const char *label,
                          const char *dates, TgRow row);

/* Puts the facts in order of time and gives each its level. */
void tg_lane_arrange_facts (TgLane *self);

const char *tg_fact_kind_get_label (TgFactKind kind);

typedef struct
{
  guint counts[TG_N_KINDS];
} TgBin;

guint tg_bin_sum (const TgBin *self, TgKinds kinds);

/* One bin for each pair of neighbouring @edges, which are ascending TgTime. Free with g_free(). */
TgBin *tg_lane_bin (const TgLane *self, const TgEvents *events, const GArray *edges);

guint tg_lane_count (const TgLane *self, const TgEvents *events, TgKinds kinds, TgTimeRange range);

typedef struct
{
  TgTime time;
  TgRow row;
  TgKind kind;
} TgLaneEvent;

/* The TgLaneEvent in @range, in the order shown. */
GArray *tg_lane_list (const TgLane *self, const TgEvents *events, TgKinds kinds, TgTimeRange range);

/* From the first to the last of them; empty if there is none. */
TgTimeRange tg_lane_get_extent (const TgLane *self, const TgEvents *events, TgKinds kinds,
                                TgTimeRange range);
