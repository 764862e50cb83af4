/* Reads a protocol's schedule of activities from a dataset. docs/plan.md gives the shapes. */
#pragma once

#include "core/tg-ini.h"
#include "store/tg-dataset.h"

/* When a visit is due, in days. */
typedef struct
{
  int day;
  int before; /* How much earlier and later it may be. */
  int after;
  gboolean has_window;
} TgVisitTiming;

/* Reads "Day 28", "Week 4 ± 3 days", "W04" or "Day -28 to -1". A bare number counts @unit_days
 * each, and is refused if that is 0. */
gboolean tg_visit_timing_parse (const char *text, int unit_days, TgVisitTiming *timing);

typedef struct
{
  const char *name; /* Borrowed from the dataset. */
  gboolean is_timed;
  TgVisitTiming timing; /* Days after the table's day 0, or day 1 where it counts from that. */
} TgTableVisit;

/* TgTableVisit in the table's order, or NULL if @table is no schedule. */
GArray *tg_activity_table_read (const TgDataset *table, const TgIni *rules);
