/* The zones that a table states for its times: in their header, in a column, or by its mapping. */
#pragma once

#include "import/table/tg-table-body.h"

typedef struct
{
  TgSink *sink;
  const TgZone *mapped; /* May be NULL. */
  const TgZone *given;  /* That, else the import's. */
  gboolean is_utc;      /* As the header states. */
  TgText header;        /* Any other zone that it states. */
  int column;           /* -1 if there is none. */
  gboolean has_hours;   /* The column's bare numbers are hours ahead of UTC. */
} TgTableZones;

/* The times are in @column and, unless it is -1, @clock_column. */
void tg_table_zones_init (TgTableZones *self, const TgTableBody *body, int column,
                          int clock_column);

/* Puts @parsed, if it has no zone of its own, in the one stated for its row, which calls it @name.
 * FALSE, with a note, if that is not understood. */
gboolean tg_table_zones_apply (const TgTableZones *self, TgText name, TgParsedTime *parsed);
