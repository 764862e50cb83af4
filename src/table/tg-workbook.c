/* Writes the sheets' XML itself: libxlsxwriter takes several times as long, and does not notice a
 * failed write to its temporary files. */
#include "table/tg-workbook.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"
#include "table/tg-workbook-parts.h"

/* A cell holds 32,767 UTF-16 units. This leaves room for the note that a text continues. */
#define CELL_UNITS 32767
#define PART_UNITS 32000
#define ESCAPE_UNITS 7
#define WIDEST_COLUMN 50
#define MOST_COLUMNS 16384

/* A sheet's first chunk decides the widths of its columns, which must stand before it. */
#define CHUNK_BYTES TG_MEBIBYTE

/* Without ZIP64 a member and an archive each end at 4 GB. An event's cell takes some 4 bytes. */
#define MOST_SHEET_BYTES (3072 * (guint64) TG_MEBIBYTE)
#define MOST_CELLS_WITHOUT_ZIP64 200000000

typedef char ColumnLetters[sizeof "XFD"];

/* Sheets with the same headings, each begun when the last is full. */
typedef struct
{
  const char *name;
  const char *const *columns;
  guint n_columns;
  guint n_sheets;
  ColumnLetters *letters;
  guint *widths;
} Series;

struct _TgWorkbook
{
  TgZipStream *zip;
  guint sheet_rows;
  GPtrArray *sheets;     /* Their names. */
  GPtrArray *long_cells; /* The sheet, cell and text of each, kept for the last sheets. */
  Series series;

  /* Of the sheet being written. */
  GString *chunk;
  guint64 n_bytes; /* Before the chunk. */
  guint row, column;
  char row_number[sizeof "4294967295"];
};

static const char *const long_cell_columns[] = { "sheet", "cell", "part", "text", NULL };

/* A spreadsheet reads _x000D_ as a character, so text that looks so must itself be escaped. */
static gboolean
looks_escaped (const char *text)
{
  return text[0] == '_' && text[1] == 'x' && strspn (text + 2, "0123456789abcdefABCDEF") == 4
         && text[6] == '_';
}

static gboolean
is_plain (const char *text)
{
  return (guchar) *text >= ' ' && (guchar) *text < 0x80 && *text != '&' && *text != '<'
         && *text != '>' && !looks_escaped (text);
}

/* Appends as much of @text as fits in @room units, and returns the rest. */
static const char *
escape (GString *out, const char *text, guint room)
{
  for (;;)
    {
      const char *plain = text;
      gunichar read;
      gboolean is_valid, needs_escape;
      guint units;

      for (; room > 0 && is_plain (text); room--)
        text++;
      g_string_append_len (out, plain, text - plain);
      if (*text == '\0')
        return text;

      read = g_utf8_get_char_validated (text, -1);
      is_valid = read <= 0x10ffff;
      needs_escape = (read < ' ' && read != '\n' && read != '\t') || read == 0xfffe
                     || read == 0xffff || looks_escaped (text);
      units = needs_escape ? ESCAPE_UNITS : 1 + (is_valid && read > 0xffff);
      if (units > room)
        return text;
      room -= units;
      if (needs_escape)
        g_string_append_printf (out, "_x%04X_", read);
      else if (read == '&' || read == '<' || read == '>')
        g_string_append (out, read == '&' ? "&amp;" : read == '<' ? "&lt;" : "&gt;");
      else
        g_string_append_unichar (out, is_valid ? read : 0xfffd);
      text = is_valid ? g_utf8_next_char (text) : text + 1;
    }
}

/* Quicker than g_string_append(), which counts for tens of millions of cells. */
static inline void
append (GString *out, const char *text)
{
  const gsize length = strlen (text);

  if (out->len + length >= out->allocated_len)
    {
      g_string_append (out, text);
      return;
    }
  memcpy (out->str + out->len, text, length + 1);
  out->len += length;
}

static void
append_sheet_opening (GString *out, const Series *series)
{
  g_string_append (out, TG_XML_DECLARATION
                   "<worksheet xmlns=\"" TG_SHEET_NAMESPACE "\"><sheetViews>"
                   "<sheetView workbookViewId=\"0\"><pane ySplit=\"1\" topLeftCell=\"A2\""
                   " activePane=\"bottomLeft\" state=\"frozen\"/></sheetView></sheetViews><cols>");
  for (guint i = 0; i < series->n_columns; i++)
    g_string_append_printf (out, "<col min=\"%u\" max=\"%u\" width=\"%u\" customWidth=\"1\"/>",
                            i + 1, i + 1, MIN (series->widths[i] + 3, WIDEST_COLUMN));
  g_string_append (out, "</cols><sheetData>");
}

static gboolean
send_chunk (TgWorkbook *self, GError **error)
{
  GString *chunk = self->chunk;

  if (self->n_bytes == 0)
    {
      g_autofree char *path = g_strdup_printf ("xl/" TG_SHEET_PATH, self->sheets->len);
      g_autoptr (GString) opening = g_string_new (NULL);

      append_sheet_opening (opening, &self->series);
      g_string_prepend (chunk, opening->str);
      tg_zip_stream_begin_member (self->zip, path);
    }
  self->n_bytes += chunk->len;
  self->chunk = g_string_sized_new (chunk->len);
  return tg_zip_stream_add (self->zip, chunk, error);
}

/* Writes @note and then as much of @text as fits in @room units. Returns the rest. */
static const char *
put_text (TgWorkbook *self, const char *note, const char *text, guint room)
{
  GString *out = self->chunk;
  guint *width = &self->series.widths[self->column];
  const char *rest;

  if (*text == '\0')
    return text;
  append (out, "<c r=\"");
  append (out, self->series.letters[self->column]);
  append (out, self->row_number);
  append (out, self->row == 0 ? "\"" TG_HEADING_STYLE : "\"");
  append (out, " t=\"inlineStr\"><is>");
  append (out,
          room == PART_UNITS || g_ascii_isspace (*text) || g_ascii_isspace (text[strlen (text) - 1])
              ? "<t xml:space=\"preserve\">"
              : "<t>");
  append (out, note);
  rest = escape (out, text, room);
  append (out, "</t></is></c>");
  *width = MAX (*width, (guint) (rest - text));
  return rest;
}

static void
begin_row (TgWorkbook *self)
{
  g_snprintf (self->row_number, sizeof self->row_number, "%u", self->row + 1);
  append (self->chunk, "<row r=\"");
  append (self->chunk, self->row_number);
  append (self->chunk, "\">");
}

static void
end_row (TgWorkbook *self)
{
  append (self->chunk, "</row>");
  self->column = 0;
  self->row++;
}

static void
begin_sheet (TgWorkbook *self)
{
  Series *series = &self->series;

  g_ptr_array_add (self->sheets, ++series->n_sheets > 1
                                     ? g_strdup_printf ("%s %u", series->name, series->n_sheets)
                                     : g_strdup (series->name));
  self->n_bytes = 0;
  self->row = 0;
  begin_row (self);
  for (; self->column < series->n_columns; self->column++)
    put_text (self, "", series->columns[self->column], CELL_UNITS);
  end_row (self);
}

static gboolean
end_sheet (TgWorkbook *self, GError **error)
{
  g_string_append_printf (self->chunk,
                          "</sheetData><autoFilter ref=\"A1:%s%u\"/><ignoredErrors><ignoredError"
                          " sqref=\"A1:XFD1048576\" numberStoredAsText=\"1\"/></ignoredErrors>"
                          "</worksheet>",
                          self->series.letters[self->series.n_columns - 1], self->row);
  return send_chunk (self, error);
}

/* Begins a row, and a sheet if that needs one. */
static gboolean
make_room (TgWorkbook *self, GError **error)
{
  if (self->row >= self->sheet_rows || self->n_bytes > MOST_SHEET_BYTES)
    {
      if (!end_sheet (self, error))
        return FALSE;
      begin_sheet (self);
    }
  if (self->chunk->len >= CHUNK_BYTES && !send_chunk (self, error))
    return FALSE;
  begin_row (self);
  return TRUE;
}

static void
spell_column (guint column, ColumnLetters letters)
{
  guint length = 0;

  for (guint left = column + 1; left > 0; left = (left - 1) / 26)
    letters[length++] = (char) ('A' + (left - 1) % 26);
  g_strreverse (letters);
}

static void
clear_series (Series *series)
{
  g_free (series->letters);
  g_free (series->widths);
}

static void
begin_series (TgWorkbook *self, const char *name, const char *const *columns)
{
  const guint n_columns = g_strv_length ((GStrv) columns);

  clear_series (&self->series);
  self->series = (Series){ .name = name,
                           .columns = columns,
                           .n_columns = n_columns,
                           .letters = g_new0 (ColumnLetters, n_columns),
                           .widths = g_new0 (guint, n_columns) };
  for (guint i = 0; i < n_columns; i++)
    spell_column (i, self->series.letters[i]);
  begin_sheet (self);
}

TgWorkbook *
tg_workbook_new (GOutputStream *stream, const char *const *columns, guint n_rows, guint sheet_rows,
                 GError **error)
{
  static const char *const no_heading[] = { "", NULL };
  const guint n_columns = g_strv_length ((GStrv) columns);
  TgWorkbook *self;

  if (n_columns > MOST_COLUMNS)
    {
      tg_fail (error, TG_ERROR_LIMIT, _ ("A sheet cannot hold %u columns. Export as CSV."),
               n_columns);
      return NULL;
    }
  self = g_new0 (TgWorkbook, 1);
  self->zip = tg_zip_stream_new (stream, (guint64) n_rows * n_columns > MOST_CELLS_WITHOUT_ZIP64);
  self->sheet_rows = sheet_rows;
  self->sheets = g_ptr_array_new_with_free_func (g_free);
  self->long_cells = g_ptr_array_new_with_free_func (g_free);
  self->chunk = g_string_new (NULL);
  begin_series (self, "Rows", n_columns > 0 ? columns : no_heading);
  return self;
}

void
tg_workbook_free (TgWorkbook *self)
{
  tg_zip_stream_free (self->zip);
  clear_series (&self->series);
  g_ptr_array_unref (self->sheets);
  g_ptr_array_unref (self->long_cells);
  g_string_free (self->chunk, TRUE);
  g_free (self);
}

static void
cut_short (TgWorkbook *self, const char *text)
{
  g_ptr_array_add (self->long_cells, g_strdup (self->sheets->pdata[self->sheets->len - 1]));
  g_ptr_array_add (self->long_cells,
                   g_strconcat (self->series.letters[self->column], self->row_number, NULL));
  g_ptr_array_add (self->long_cells, g_strdup (text));
  put_text (self, "[Cut short. The whole text is on the sheet Long cells.] ", text, PART_UNITS);
}

gboolean
tg_workbook_add_cell (TgWorkbook *self, const char *text, GError **error)
{
  gsize start;

  if (self->column == 0 && !make_room (self, error))
    return FALSE;
  start = self->chunk->len;
  if (*put_text (self, "", text, CELL_UNITS) != '\0')
    {
      g_string_truncate (self->chunk, start);
      cut_short (self, text);
    }
  if (++self->column == self->series.n_columns)
    end_row (self);
  return TRUE;
}

/* Puts all of @text, in parts, on the sheet of long cells. */
static gboolean
put_parts (TgWorkbook *self, const char *sheet, const char *cell, const char *text, GError **error)
{
  for (guint part = 1; *text != '\0'; part++)
    {
      g_autofree char *number = g_strdup_printf ("%u", part);

      if (!tg_workbook_add_cell (self, sheet, error) || !tg_workbook_add_cell (self, cell, error)
          || !tg_workbook_add_cell (self, number, error))
        return FALSE;
      text = put_text (self, "", text, PART_UNITS);
      end_row (self);
    }
  return TRUE;
}

static gboolean
add_long_cells (TgWorkbook *self, GError **error)
{
  char *const *kept = (char *const *) self->long_cells->pdata;

  begin_series (self, "Long cells", long_cell_columns);
  for (guint i = 0; i < self->long_cells->len; i += 3)
    if (!put_parts (self, kept[i], kept[i + 1], kept[i + 2], error))
      return FALSE;
  return end_sheet (self, error);
}

gboolean
tg_workbook_finish (TgWorkbook *self, GError **error)
{
  return end_sheet (self, error) && (self->long_cells->len == 0 || add_long_cells (self, error))
         && tg_workbook_add_parts (self->zip, self->sheets, error)
         && tg_zip_stream_finish (self->zip, error);
}
