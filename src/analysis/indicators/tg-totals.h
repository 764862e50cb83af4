/* What the Overview counts in a selection. It holds no word for people and nothing of the study, so
 * the cache can keep it. */
#pragma once

#include "analysis/indicators/tg-sums.h"
#include "store/tg-query.h"
#include "store/tg-week.h"

typedef struct
{
  guint32 of[TG_N_STATUSES];
} TgStatusCounts;

/* A site, a visit or a form. */
typedef struct
{
  char *key, *label; /* NULL for what has none. */
  TgFieldCounts fields;
  TgStatusCounts statuses; /* Only of a site: its fields, at the end of the period. */
} TgGroupTotals;

/* How many fields came into each status on a day, less those that left. The counts wrap, and their
 * running sums do not. */
typedef struct
{
  TgDay day;
  TgStatusCounts moved;
} TgStatusMoves;

/* The users, the sites or the subjects. */
typedef struct
{
  guint count;
  GArray *events; /* guint32, by code. */
  GStrv unlogged; /* The keys of those that only datasets name. */
} TgKeyTotals;

typedef struct
{
  TgRatio ratio;
  const char *lack; /* As tg_selection_get_lack(), but not yet translated. */
} TgHeadline;

typedef struct
{
  TgKeyTotals users, sites, subjects;
  guint32 hours[TG_HOURS_PER_WEEK + 1]; /* The last is for events with no known hour. */
  guint n_open_queries;                 /* Of those selected, at the end of the period. */
  TgHeadline change_rate, share_verified, entry_lag;
  GArray *by_site, *by_visit, *by_form; /* TgGroupTotals */

  TgTime first_value; /* TG_TIME_NONE if no field has one at the end, or none is dated. */
  TgTime end;         /* Of the period, or of the trail if that is sooner. */
  GArray *moves;      /* TgStatusMoves, by day. */
} TgTotals;

/* A dozen passes over the selected rows, on two threads. */
TgTotals *tg_totals_new (const TgSelection *selection);
TgTotals *tg_totals_new_empty (void);
void tg_totals_free (TgTotals *self);

/* The fields that have a value. */
guint tg_status_counts_sum (const TgStatusCounts *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgTotals, tg_totals_free)
