/* Reads a long text table on every core, with just the result of reading it row by row.
 *
 * Each piece of the text is read ahead on the guess that a row begins after its first line end. It
 * counts only if the rows before it turn out to end just there, and if it has nothing to report
 * that is new: no note, rejection or failure. Otherwise its rows are read again in their turn. */
#pragma once

#include "import/table/tg-event-rows.h"

/* About so many rows make a piece. Only tests need another number; with 0 there are no pieces. */
#define TG_ROWS_PER_PIECE 4096
void tg_event_pieces_set_rows (guint n_rows);

/* Reads on from the present row, as far as pieces serve. FALSE at the end, or with @error set. */
gboolean tg_event_pieces_read (TgEventRows *rows, GError **error);
