/* The steps that build a timeline. */
#pragma once

#include "analysis/timeline/tg-timeline.h"

/* Sorts the dated @rows into a lane for each key of the timeline's column, and into @all. */
GPtrArray *tg_timeline_split (TgTimeline *self, TgRows rows, TgLane *all);

/* Gives @lane all of @rows, which are dated and ascending. */
void tg_timeline_fill_lane (TgTimeline *self, TgLane *lane, TgRows rows);

void tg_timeline_find_landmarks (TgTimeline *self);

/* @rows are the scope's dated ones. */
void tg_timeline_add_subject (TgTimeline *self, const TgSubject *subject, TgRows rows,
                              GStrv measurements);

/* Adds authorised periods and roles to @lanes, whose keys are users. */
void tg_timeline_add_access (const TgTimeline *self, const GPtrArray *lanes);

int tg_rows_compare (gconstpointer a, gconstpointer b);
gboolean tg_rows_contain (TgRows rows, TgRow row);

/* Where the calendar days of a site fall on the axis. */
TgTimeRange tg_timeline_place_days (const TgTimeline *self, TgCode site, TgPeriod days);
