/* A table in any container (CSV, XPT, xlsx, ...), read row by row. Every container hands its
 * tables to tg_input_table_import(), so a layout works alike in all of them. */
#pragma once

#include "import/tg-reader.h"

typedef struct
{
  const TgText *cells; /* UTF-8; valid until the next row. Typed dates and times are ISO 8601. */
  guint n_cells;
  TgLocation location;
  guint64 position;         /* Bytes of the file read so far. */
  const char *fault;        /* If set, why the row cannot be trusted; it is rejected. */
  gboolean is_unterminated; /* The file ends without ending the row, so may have been cut. */

  /* The cells as the first release gave them, from which an event has its id; NULL for @cells. */
  const TgText *identity_cells;
} TgTableRow;

/* In a workbook, the year from which a bare number of days counts. */
typedef enum
{
  TG_SERIALS_NONE,
  TG_SERIALS_1900,
  TG_SERIALS_1904,
} TgSerials;

typedef struct _TgInputTable TgInputTable;

/* A container embeds this as its first member. */
struct _TgInputTable
{
  const char *name;  /* The member's or sheet's; NULL to use the file's. */
  const char *label; /* May be NULL. */

  /* Where the container declares its columns. Otherwise NULL, and the header is among the first
   * rows, perhaps under a title. */
  const TgDatasetColumn *columns;
  guint n_columns;

  /* Whether a cell with NULL data is null as opposed to empty, as in JSON. */
  gboolean has_nulls;

  TgSerials serials;

  /* The text that most cells are part of, or empty. What follows a cell there may be read too. */
  TgText text;

  /* Its first row is known to be data. */
  gboolean lacks_header;

  /* Whether a cell of the present row stood in quotes. NULL where the format has none. */
  gboolean (*is_quoted) (const TgInputTable *self, TgText cell);

  /* FALSE at the end, or with @error set where the file is damaged. */
  gboolean (*next_row) (TgInputTable *self, TgTableRow *row, GError **error);

  /* Back to the first row. */
  void (*rewind) (TgInputTable *self);
};

/* Finds the table's layout and gives the sink its events, or else a dataset. */
gboolean tg_input_table_import (TgInputTable *table, const TgInput *input, TgSink *sink,
                                GError **error);
