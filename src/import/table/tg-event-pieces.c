#include "import/table/tg-event-pieces.h"

#include "core/tg-memory.h"
#include "core/tg-parallel.h"
#include "import/table/tg-csv-scanner.h"
#include "import/table/tg-missing-words.h"

/* A reader of its own for one piece at a time. */
typedef struct
{
  TgCsvScanner scanner;
  TgTableBody body;
  TgEventRows rows;
  gboolean has_failed;
} Piece;

typedef struct
{
  TgEventRows *rows;
  TgCsvScanner *scanner;
  TgCsvPlace start; /* Of the first piece. */
  gsize piece_bytes;
  Piece *pieces; /* By slot. */
  GError **error;
} Reading;

static guint rows_per_piece = TG_ROWS_PER_PIECE;

void
tg_event_pieces_set_rows (guint n_rows)
{
  rows_per_piece = n_rows;
}

static void
piece_init (Piece *self, const Reading *reading)
{
  const TgTableBody *body = reading->rows->body;

  tg_csv_scanner_init_like (&self->scanner, reading->scanner);
  self->body = *body;
  self->body.table = &self->scanner.table;
  self->body.sink = tg_sink_new_draft (body->sink);
  self->body.missing_words = tg_missing_words_copy (body->missing_words);
  self->body.is_piece = TRUE;
  tg_event_rows_init (&self->rows, &self->body);
  tg_table_times_init_like (&self->rows.times, &reading->rows->times, &self->body);
  tg_event_rows_begin (&self->rows, NULL);
}

static void
piece_clear (Piece *self)
{
  tg_event_rows_clear (&self->rows);
  g_clear_pointer (&self->body.missing_words, tg_missing_words_free);
  tg_sink_free (self->body.sink);
  tg_csv_scanner_clear (&self->scanner);
}

static gsize
get_piece_start (const Reading *self, guint index)
{
  return MIN (self->start.at + index * self->piece_bytes, self->scanner->table.text.length);
}

static void
read_ahead (guint index, guint slot, gpointer data)
{
  const Reading *reading = data;
  Piece *piece = &reading->pieces[slot];
  const gsize end = get_piece_start (reading, index + 1);
  g_autoptr (GError) error = NULL;
  TgCsvPlace guess = reading->start;

  guess.at = get_piece_start (reading, index);
  tg_csv_scanner_guess (&piece->scanner, guess, end);
  tg_sink_empty_draft (piece->body.sink);
  g_hash_table_remove_all (piece->rows.unknown_actions);
  g_hash_table_remove_all (piece->rows.labelled);
  piece->rows.number = piece->body.n_read = 0;
  while (tg_sink_draft_has_room (piece->body.sink) && tg_event_rows_read (&piece->rows, &error))
    continue;
  piece->has_failed = error != NULL;
}

static gboolean
adopt (const Reading *self, Piece *piece)
{
  TgEventRows *rows = self->rows;
  const TgSinkShift shift = {
    .lines = self->scanner->line - 1,
    .sequence = rows->times.is_newest_first ? -rows->number : rows->number,
  };

  rows->number += piece->rows.number;
  rows->body->n_read += piece->body.n_read;
  tg_event_rows_take_labels (rows, piece->body.sink);
  tg_csv_scanner_follow (self->scanner, &piece->scanner);
  return tg_sink_adopt (rows->body->sink, piece->body.sink, shift,
                        tg_csv_scanner_get_position (self->scanner), self->error);
}

static gboolean
take_in_turn (guint index, guint slot, gpointer data)
{
  const Reading *self = data;
  Piece *piece = &self->pieces[slot];
  const gsize end = get_piece_start (self, index + 1);

  if (tg_csv_scanner_has_row_before (self->scanner, end) && !piece->has_failed
      && tg_csv_scanner_was_guessed (self->scanner, &piece->scanner)
      && tg_sink_can_adopt (self->rows->body->sink, piece->body.sink) && !adopt (self, piece))
    return FALSE;
  while (tg_csv_scanner_has_row_before (self->scanner, end))
    if (!tg_event_rows_read (self->rows, self->error))
      return FALSE;
  return TRUE;
}

gboolean
tg_event_pieces_read (TgEventRows *rows, GError **error)
{
  TgCsvScanner *scanner = tg_csv_scanner_of (rows->body->table);
  Reading self = { .rows = rows, .scanner = scanner, .error = error };
  const guint n_slots = tg_parallel_count_slots ();
  gsize first, n_pieces;
  gboolean goes_on;

  if (rows_per_piece == 0 || scanner == NULL || rows->body->arranger != NULL
      || !tg_sink_allows_drafts (rows->body->sink))
    return TRUE;

  /* The first rows show how long a piece should be. */
  first = scanner->at;
  while (rows->number < rows_per_piece)
    if (!tg_event_rows_read (rows, error))
      return FALSE;
  self.start = tg_csv_scanner_get_place (scanner);
  self.piece_bytes = MIN (scanner->at - first, TG_STRETCH_BYTES);
  n_pieces = (scanner->table.text.length - scanner->at) / self.piece_bytes + 1;

  self.pieces = g_new0 (Piece, MIN (n_slots, n_pieces));
  for (guint slot = 0; slot < MIN (n_slots, n_pieces); slot++)
    piece_init (&self.pieces[slot], &self);
  goes_on = tg_parallel_in_order ((guint) n_pieces, read_ahead, take_in_turn, &self);
  for (guint slot = 0; slot < MIN (n_slots, n_pieces); slot++)
    piece_clear (&self.pieces[slot]);
  g_free (self.pieces);
  return goes_on;
}
