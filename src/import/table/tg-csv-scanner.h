/* Splits UTF-8 text into rows and cells as RFC 4180 does, with any delimiter and any line end.
 * A line that breaks the rules for quotes is read more loosely, if that gives the usual cells. */
#pragma once

#include "import/table/tg-input-table.h"

typedef struct
{
  TgInputTable table;
  const TgInput *input;
  TgText text;
  char delimiter;
  gboolean is_spaced;      /* A space after a delimiter is part of it. */
  gboolean has_plain_rows; /* Nothing else has a meaning of its own for the delimiter. */
  double file_bytes_per_byte;
  guint8 ends_cell[256];

  gsize start; /* Of the first row. */
  guint64 start_line;
  gsize at;
  gsize released; /* The text before this has been passed. */
  guint64 line;

  guint last_width;
  guint usual_width;        /* Of the last two sound rows that were alike. */
  guint64 first_stray_line; /* Of a row whose quotes were taken as text, or 0. */

  TgText *cells;
  guint capacity;
  GArray *escaped;    /* The indexes of cells that hold doubled quotes. */
  GString *unescaped; /* Their text. */
} TgCsvScanner;

/* Borrows @input and @text. A first line such as "sep=;" overrides @delimiter. */
void tg_csv_scanner_init (TgCsvScanner *self, const TgInput *input, TgText text, char delimiter);
void tg_csv_scanner_clear (TgCsvScanner *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgCsvScanner, tg_csv_scanner_clear)
