/* One pass, and no copy of a cell unless it holds a doubled quote. */
#include "import/table/tg-csv-scanner.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"
#include "core/tg-memory.h"
#include "core/tg-message.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#define SEPARATOR_HINT "sep="
#define CHUNK_BYTES 32

static gboolean
fail (const TgCsvScanner *self, const TgTableRow *row, TgError code, const char *problem,
      GError **error)
{
  g_autofree char *place = tg_phrase_new (N_ ("line %lu"), (gulong) row->location.line);

  return tg_fail_in_file (error, code, self->input->path, place,
                          _ ("Ask for a complete, unedited export."), "%s", problem);
}

static inline gsize
find_cell_end (const TgCsvScanner *self, gsize at)
{
  const guchar *data = (const guchar *) self->table.text.data;
  const gsize length = self->table.text.length;

  while (at < length && !self->ends_cell[data[at]])
    at++;
  return at;
}

static inline gsize
skip_spaces (const TgCsvScanner *self, gsize at)
{
  while (at < self->table.text.length && self->table.text.data[at] == ' ')
    at++;
  return at;
}

static inline gboolean
is_at (const TgCsvScanner *self, gsize at, char wanted)
{
  return at < self->table.text.length && self->table.text.data[at] == wanted;
}

/* FALSE if the quote never closes. */
static gboolean
scan_quoted (TgCsvScanner *self, gsize start, TgTableRow *row)
{
  const char *data = self->table.text.data;
  gboolean is_escaped = FALSE;
  gsize at = start;

  for (; at < self->table.text.length; at++)
    if (data[at] != '"')
      self->line += data[at] == '\n' || (data[at] == '\r' && !is_at (self, at + 1, '\n'));
    else if (is_at (self, at + 1, '"'))
      {
        is_escaped = TRUE;
        at++;
      }
    else
      break;
  if (at >= self->table.text.length)
    return FALSE;

  if (is_escaped)
    g_array_append_val (self->escaped, row->n_cells);
  self->cells[row->n_cells] = (TgText){ data + start, at - start };
  self->at = find_cell_end (self, at + 1);
  if (self->at != skip_spaces (self, at + 1))
    row->fault = _ ("Text follows a closing quote, so the cells cannot be told apart.");
  return TRUE;
}

static void
unescape_cells (TgCsvScanner *self, gsize row_length)
{
  char *out = g_string_set_size (self->unescaped, row_length)->str;

  for (guint i = 0; i < self->escaped->len; i++)
    {
      TgText *cell = &self->cells[g_array_index (self->escaped, guint, i)];
      const char *start = out;

      for (gsize at = 0; at < cell->length; at += cell->data[at] == '"' ? 2 : 1)
        *out++ = cell->data[at];
      *cell = (TgText){ start, (gsize) (out - start) };
    }
  g_array_set_size (self->escaped, 0);
}

static void
skip_line_end (TgCsvScanner *self)
{
  self->at += is_at (self, self->at, '\r');
  self->at += is_at (self, self->at, '\n');
  self->line++;
}

typedef enum
{
  QUOTES_STRICT,
  QUOTES_OUTER, /* One closes its cell only where the cell could end. */
  QUOTES_TEXT,  /* A cell that is not well quoted is not quoted at all. */
} Quotes;

/* Within one line. FALSE if the cell is to be read as it stands. */
static gboolean
scan_loosely (TgCsvScanner *self, gsize start, Quotes quotes, TgTableRow *row)
{
  const char *data = self->table.text.data;

  for (gsize at = start; at < self->table.text.length && data[at] != '\r' && data[at] != '\n'; at++)
    {
      if (data[at] != '"')
        continue;
      if (at + 1 == self->table.text.length
          || (self->ends_cell[(guchar) data[at + 1]]
              && (self->is_spaced || !is_at (self, at + 1, self->delimiter)
                  || !is_at (self, at + 2, ' '))))
        {
          if (quotes == QUOTES_TEXT && memchr (data + start, '"', at - start) != NULL)
            g_array_append_val (self->escaped, row->n_cells);
          self->cells[row->n_cells] = (TgText){ data + start, at - start };
          self->at = at + 1;
          return TRUE;
        }
      if (quotes == QUOTES_TEXT && data[++at] != '"')
        return FALSE;
    }
  return FALSE;
}

static gboolean
scan_cells (TgCsvScanner *self, Quotes quotes, TgTableRow *row, GError **error)
{
  for (;; self->at++)
    {
      const gsize start =
          self->at + (self->is_spaced && row->n_cells > 0 && is_at (self, self->at, ' '));
      const gsize first = skip_spaces (self, start);

      if (row->n_cells > TG_MAX_TABLE_COLUMNS)
        return fail (self, row, TG_ERROR_LIMIT, _ ("The row has too many cells."), error);
      if (row->n_cells + CHUNK_BYTES >= self->capacity && self->capacity <= TG_MAX_TABLE_COLUMNS)
        {
          self->capacity = MAX (64, self->capacity * 2);
          self->cells = g_renew (TgText, self->cells, self->capacity);
        }
      if (!is_at (self, first, '"')
          || (quotes != QUOTES_STRICT && !scan_loosely (self, first + 1, quotes, row)))
        {
          self->at = find_cell_end (self, first);
          self->cells[row->n_cells] = (TgText){ self->table.text.data + start, self->at - start };
        }
      else if (quotes == QUOTES_STRICT && !scan_quoted (self, first + 1, row))
        return fail (self, row, TG_ERROR_MALFORMED,
                     _ ("A quote is never closed: the file may be cut short."), error);
      if (self->cells[row->n_cells++].length > TG_MAX_CELL_BYTES)
        return fail (self, row, TG_ERROR_LIMIT, _ ("A cell holds too much text."), error);
      if (!is_at (self, self->at, self->delimiter))
        return TRUE;
    }
}

static gboolean
scan_row (TgCsvScanner *self, TgLocation start, Quotes quotes, TgTableRow *row, GError **error)
{
  self->at = start.offset;
  self->line = start.line;
  g_array_set_size (self->escaped, 0);
  *row = (TgTableRow){ .location = start };
  return scan_cells (self, quotes, row, error);
}

/* A line that has no end may be cut, and is not helped. */
static gboolean
is_usual (TgCsvScanner *self, TgLocation start, Quotes quotes, TgTableRow *row)
{
  const guint width = self->usual_width > 0 ? self->usual_width : self->last_width;

  return width > 1 && scan_row (self, start, quotes, row, NULL) && row->n_cells == width
         && self->at < self->table.text.length;
}

/* Whether each of the first two lines of a row would be a usual row by itself, as where a lone
 * quote has swallowed the rows after it. */
static gboolean
has_swallowed_rows (TgCsvScanner *self, TgLocation start, TgTableRow *row)
{
  if (!is_usual (self, start, QUOTES_TEXT, row))
    return FALSE;
  skip_line_end (self);
  return is_usual (self, (TgLocation){ .line = self->line, .offset = self->at }, QUOTES_TEXT, row);
}

/* A writer that quotes a row's first cell quotes them all, so the outer quotes are its own. */
static gboolean
scan_stray_quotes (TgCsvScanner *self, TgLocation start, TgTableRow *row)
{
  const gboolean quotes_all = is_at (self, start.offset, '"');

  if (!is_usual (self, start, quotes_all ? QUOTES_OUTER : QUOTES_TEXT, row)
      && !is_usual (self, start, quotes_all ? QUOTES_TEXT : QUOTES_OUTER, row))
    return FALSE;
  if (self->first_stray_line == 0)
    self->first_stray_line = start.line;
  return TRUE;
}

/* A bit for each byte that is a delimiter, quote or line end. */
static inline guint32
find_marks (const char *chunk, char delimiter)
{
  guint32 marks = 0;

  __builtin_prefetch (chunk + TG_PREFETCH_BYTES);
#ifdef __SSE2__
  for (guint at = 0; at < CHUNK_BYTES; at += sizeof (__m128i))
    {
      const __m128i bytes = _mm_loadu_si128 ((gconstpointer) (chunk + at));

      marks |= (guint32) _mm_movemask_epi8 (_mm_cmpeq_epi8 (bytes, _mm_set1_epi8 (delimiter))
                                            | _mm_cmpeq_epi8 (bytes, _mm_set1_epi8 ('"'))
                                            | _mm_cmpeq_epi8 (bytes, _mm_set1_epi8 ('\n'))
                                            | _mm_cmpeq_epi8 (bytes, _mm_set1_epi8 ('\r')))
               << at;
    }
#else
  for (guint at = 0; at < CHUNK_BYTES; at++)
    marks |= (guint32) (chunk[at] == delimiter || chunk[at] == '"' || chunk[at] == '\n'
                        || chunk[at] == '\r')
             << at;
#endif
  return marks;
}

/* The usual row, on one line and with quotes only right around a cell, is split by its marks alone.
 * For any other this changes nothing and returns FALSE. */
static gboolean
scan_plain_row (TgCsvScanner *self, TgTableRow *row)
{
  const char *const end =
      self->table.text.data + MIN (self->table.text.length, self->at + TG_MAX_CELL_BYTES);
  const char delimiter = self->delimiter;
  const char *start = self->table.text.data + self->at;
  const char *closing = NULL;
  gboolean is_quoted = FALSE;
  TgText *cell = self->cells;

  for (const char *chunk = start;
       end - chunk >= CHUNK_BYTES && (cell - self->cells) + CHUNK_BYTES <= self->capacity;
       chunk += CHUNK_BYTES)
    for (guint32 marks = find_marks (chunk, delimiter); marks != 0; marks &= marks - 1)
      {
        const char *mark = chunk + __builtin_ctz (marks);

        if (G_LIKELY (*mark != '"' && !is_quoted))
          *cell++ = (TgText){ start, (gsize) (mark - start) };
        else if (!is_quoted || closing == NULL)
          {
            if (is_quoted ? *mark != '"' && *mark != delimiter : mark != start)
              return FALSE;
            closing = is_quoted && *mark == '"' ? mark : NULL;
            is_quoted = TRUE;
            continue;
          }
        else if (*mark == '"' || mark != closing + 1)
          return FALSE;
        else
          {
            *cell++ = (TgText){ start + 1, (gsize) (closing - start - 1) };
            is_quoted = FALSE;
          }
        start = mark + 1;
        if (*mark != delimiter)
          {
            *row = (TgTableRow){ .location = { .line = self->line, .offset = self->at },
                                 .n_cells = (guint) (cell - self->cells) };
            self->at = (gsize) (mark - self->table.text.data);
            return TRUE;
          }
      }
  return FALSE;
}

static gboolean
scan_any_row (TgCsvScanner *self, TgTableRow *row, GError **error)
{
  const TgLocation start = { .line = self->line, .offset = self->at };
  const gboolean is_closed = scan_row (self, start, QUOTES_STRICT, row, NULL);
  const gboolean is_faulty = row->fault != NULL;

  if (is_closed && !is_faulty && self->line == start.line)
    return TRUE;
  if ((is_faulty || has_swallowed_rows (self, start, row)) && scan_stray_quotes (self, start, row))
    return TRUE;
  return scan_row (self, start, QUOTES_STRICT, row, error);
}

static inline void
release_passed (TgCsvScanner *self, void (*release) (gconstpointer, gsize))
{
  if (self->at <= self->released + TG_STRETCH_BYTES)
    return;
  release (self->table.text.data + self->released, self->at - self->released);
  self->released = self->at;
}

guint64
tg_csv_scanner_get_position (const TgCsvScanner *self)
{
  return (guint64) ((double) (gint64) self->at * self->file_bytes_per_byte);
}

static gboolean
next_row (TgInputTable *table, TgTableRow *row, GError **error)
{
  TgCsvScanner *self = (TgCsvScanner *) table;

  if (self->at >= self->stop
      || !((self->has_plain_rows && !self->is_spaced && scan_plain_row (self, row))
           || scan_any_row (self, row, error)))
    return FALSE;
  if (self->guess.at == 0)
    release_passed (self, tg_memory_release_mapped);
  if (self->at - row->location.offset > TG_MAX_LINE_BYTES)
    return fail (self, row, TG_ERROR_LIMIT, _ ("The row holds too much text."), error);
  if (row->fault == NULL && row->n_cells > 1)
    {
      self->usual_width = row->n_cells == self->last_width ? row->n_cells : self->usual_width;
      self->last_width = row->n_cells;
    }

  row->cells = self->cells;
  row->location.length = self->at - row->location.offset;
  row->is_unterminated = self->at == self->table.text.length;
  row->position = tg_csv_scanner_get_position (self);
  if (self->escaped->len > 0)
    unescape_cells (self, row->location.length);
  skip_line_end (self);
  return TRUE;
}

static void
rewind_rows (TgInputTable *table)
{
  TgCsvScanner *self = (TgCsvScanner *) table;

  self->at = self->released = self->start;
  self->line = self->start_line;
  self->last_width = self->usual_width = 0;
}

/* A cell that is not in the text has lost a doubled quote. */
static gboolean
is_cell_quoted (const TgInputTable *table, TgText cell)
{
  const TgText text = table->text;
  const gsize offset = (guintptr) cell.data - (guintptr) text.data;

  return offset > text.length || (offset > 0 && text.data[offset - 1] == '"');
}

void
tg_csv_scanner_init (TgCsvScanner *self, const TgInput *input, TgText text, char delimiter)
{
  const gsize hint_length = strlen (SEPARATOR_HINT);

  *self = (TgCsvScanner){
    .table = { .text = text,
               .is_quoted = is_cell_quoted,
               .next_row = next_row,
               .rewind = rewind_rows },
    .input = input,
    .delimiter = delimiter,
    .file_bytes_per_byte = (double) g_bytes_get_size (input->bytes) / (double) MAX (text.length, 1),
    .stop = text.length,
    .line = 1,
    .escaped = g_array_new (FALSE, FALSE, sizeof (guint)),
    .unescaped = g_string_new (NULL),
  };
  if ((is_at (self, hint_length + 1, '\r') || is_at (self, hint_length + 1, '\n'))
      && memcmp (text.data, SEPARATOR_HINT, hint_length) == 0)
    {
      self->delimiter = text.data[hint_length];
      self->at = hint_length + 1;
      skip_line_end (self);
    }
  self->has_plain_rows = strchr ("\" \r\n", self->delimiter) == NULL;
  self->start = self->at;
  self->start_line = self->line;
  self->ends_cell[(guchar) self->delimiter] = self->ends_cell['\r'] = self->ends_cell['\n'] = TRUE;
}

void
tg_csv_scanner_clear (TgCsvScanner *self)
{
  g_free (self->cells);
  g_array_unref (self->escaped);
  g_string_free (self->unescaped, TRUE);
}

TgCsvScanner *
tg_csv_scanner_of (TgInputTable *table)
{
  TgCsvScanner *self = (TgCsvScanner *) table;

  return table->next_row == next_row && self->has_plain_rows ? self : NULL;
}

void
tg_csv_scanner_init_like (TgCsvScanner *self, const TgCsvScanner *other)
{
  tg_csv_scanner_init (self, other->input, other->table.text, other->delimiter);
  self->table = other->table;
  self->is_spaced = other->is_spaced;
}

TgCsvPlace
tg_csv_scanner_get_place (const TgCsvScanner *self)
{
  return (TgCsvPlace){ self->at, self->last_width, self->usual_width };
}

static inline gboolean
is_line_end (const TgCsvScanner *self, gsize at)
{
  return is_at (self, at, '\n') || is_at (self, at, '\r');
}

gboolean
tg_csv_scanner_has_row_before (TgCsvScanner *self, gsize end)
{
  while (self->at < end && is_line_end (self, self->at))
    skip_line_end (self);
  return self->at < end;
}

void
tg_csv_scanner_guess (TgCsvScanner *self, TgCsvPlace place, gsize end)
{
  while (place.at < end && (!is_line_end (self, place.at - 1) || is_line_end (self, place.at)))
    place.at++;
  self->guess = place;
  self->stop = end;
  self->at = self->released = place.at;
  self->last_width = place.last_width;
  self->usual_width = place.usual_width;
  self->line = 1;
  self->first_stray_line = 0;
}

gboolean
tg_csv_scanner_was_guessed (const TgCsvScanner *self, const TgCsvScanner *ahead)
{
  return self->at == ahead->guess.at && self->last_width == ahead->guess.last_width
         && self->usual_width == ahead->guess.usual_width
         && (ahead->first_stray_line == 0 || self->first_stray_line > 0);
}

void
tg_csv_scanner_follow (TgCsvScanner *self, const TgCsvScanner *ahead)
{
  self->at = ahead->at;
  self->line += ahead->line - 1;
  self->last_width = ahead->last_width;
  self->usual_width = ahead->usual_width;
  release_passed (self, tg_memory_forget_mapped);
}
