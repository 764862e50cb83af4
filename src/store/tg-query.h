/* Selects, sorts and counts events. Each call is a scan of whole columns, safe on any thread.
 * A set of rows is a GArray of TgRow; where one is taken, NULL stands for the whole trail. */
#pragma once

#include "store/tg-filter.h"
#include "store/tg-trail.h"

/* The rows of @within that match, in the order that they had. @filter may be NULL. */
GArray *tg_trail_select (const TgTrail *self, const TgFilter *filter, const GArray *within);

/* The row of each of @ids, or TG_ROW_NONE. One scan of the trail. */
GArray *tg_trail_find_events (const TgTrail *trail, const char *const *ids);

/* Sorts in place, text in natural order; ties keep their order. */
void tg_trail_sort (const TgTrail *self, GArray *rows, TgColumn column, gboolean descending);

typedef struct
{
  TgRow row; /* The first of its group: read the group's cells from it. */
  guint count;
} TgCount;

/* A TgCount for each distinct combination of @columns, largest first. */
GArray *tg_trail_count_by (const TgTrail *self, const GArray *rows, const TgColumn *columns,
                           guint n_columns);

/* Every event of the field that holds @row, oldest first. */
GArray *tg_trail_get_history (const TgTrail *self, TgRow row);

/* Up to @each_side events before and after @row that share its text column, and @row itself. */
GArray *tg_trail_get_neighbours (const TgTrail *self, TgRow row, TgColumn column, guint each_side);

typedef struct
{
  guint events, subjects, sites, users, undated;
  guint by_type[TG_N_EVENT_TYPES];
  TgTime first, last; /* TG_TIME_NONE if no event is dated. */
} TgSummary;

void tg_trail_summarize (const TgTrail *self, const GArray *rows, TgSummary *summary);
