/* Splits UTF-8 text into rows and cells as RFC 4180 does, with any delimiter and any line end.
 * A line that breaks the rules for quotes is read more loosely, if that gives the usual cells. */
#pragma once

#include "import/table/tg-input-table.h"

/* All that decides how the next row is read. */
typedef struct
{
  gsize at;
  guint last_width, usual_width;
} TgCsvPlace;

typedef struct
{
  TgInputTable table;
  const TgInput *input;
  char delimiter;
  gboolean is_spaced;      /* A space after a delimiter is part of it. */
  gboolean has_plain_rows; /* Nothing else has a meaning of its own for the delimiter. */
  double file_bytes_per_byte;
  guint8 ends_cell[256];

  gsize start; /* Of the first row. */
  guint64 start_line;
  gsize at;
  gsize stop;     /* No row is read that begins here or later. */
  gsize released; /* The text before this has been passed. */
  guint64 line;

  guint last_width;
  guint usual_width;        /* Of the last two sound rows that were alike. */
  guint64 first_stray_line; /* Of a row whose quotes were taken as text, or 0. */
  TgCsvPlace guess;         /* See tg_csv_scanner_guess(). */

  TgText *cells;
  guint capacity;
  GArray *escaped;    /* The indexes of cells that hold doubled quotes. */
  GString *unescaped; /* Their text. */
} TgCsvScanner;

/* Borrows @input and @text. A first line such as "sep=;" overrides @delimiter. */
void tg_csv_scanner_init (TgCsvScanner *self, const TgInput *input, TgText text, char delimiter);
void tg_csv_scanner_clear (TgCsvScanner *self);

/* The rest is for reading in pieces. */

/* NULL unless @table is a scanner whose line ends can mean nothing else. */
TgCsvScanner *tg_csv_scanner_of (TgInputTable *table);
void tg_csv_scanner_init_like (TgCsvScanner *self, const TgCsvScanner *other);
TgCsvPlace tg_csv_scanner_get_place (const TgCsvScanner *self);

/* In bytes of the file. */
guint64 tg_csv_scanner_get_position (const TgCsvScanner *self);

/* Passes over empty lines, and tells whether the next begins before @end. */
gboolean tg_csv_scanner_has_row_before (TgCsvScanner *self, gsize end);

/* Goes to the first line that begins between @place, which is not 0, and @end. It is line 1,
 * and no row after @end will be read. */
void tg_csv_scanner_guess (TgCsvScanner *self, TgCsvPlace place, gsize end);

/* Whether @ahead began just as @self stands now, and has no first stray quote to report. If so,
 * @self may follow it to where it stands. */
gboolean tg_csv_scanner_was_guessed (const TgCsvScanner *self, const TgCsvScanner *ahead);
void tg_csv_scanner_follow (TgCsvScanner *self, const TgCsvScanner *ahead);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgCsvScanner, tg_csv_scanner_clear)
