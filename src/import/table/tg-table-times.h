/* Reads the times of a table of events, having first found how they are written and ordered. */
#pragma once

#include "import/table/tg-table-zones.h"

typedef struct
{
  TgTableBody *body;
  int column;
  int clock_column;       /* Where the time of day is apart from the date; else -1. */
  gboolean has_fractions; /* The clock's column holds fractions of a day. */
  TgTableZones zones;
  GString *row_zone;         /* What the row last read calls its zone; may be empty. */
  gboolean has_unknown_zone; /* That is why the row last set is undated. */
  const char *epoch;         /* The year from which a mapping says that seconds count, or NULL. */
  TgDateOrder order;
  gboolean is_newest_first;
  GString *joined;
} TgTableTimes;

/* Looks through the rows, so leaves @body to be rewound. Must be cleared even if it fails. */
gboolean tg_table_times_init (TgTableTimes *self, TgTableBody *body, GError **error);

/* With what @other has found, for another @body of the same table. */
void tg_table_times_init_like (TgTableTimes *self, const TgTableTimes *other, TgTableBody *body);
void tg_table_times_clear (TgTableTimes *self);

/* Leaves @event undated if the time is unreadable; fails if its day and month could be swapped. */
gboolean tg_table_times_set (TgTableTimes *self, const TgTableRow *row, TgEvent *event,
                             GError **error);

/* Whether a cell next to the time's holds a date and time, as in a row that has shifted. */
gboolean tg_table_times_is_aside (const TgTableTimes *self, const TgTableRow *row);
