/* Drives libxlsxwriter, which keeps each sheet in a temporary file until the book is closed. */
#include "table/tg-workbook.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-scratch-file.h"

#include <archive.h>
#include <archive_entry.h>
#include <libxml/parser.h>
#include <xlsxwriter.h>

/* A cell holds 32,767 UTF-16 units. This leaves room for the note that a text continues. */
#define CELL_UNITS 32767
#define PART_UNITS 32000
#define ESCAPE_UNITS 7
#define WIDEST_COLUMN 50

/* Sheets with the same headings, each begun when the last is full. */
typedef struct
{
  const char *name;
  const char *const *columns;
  guint n_columns;
  guint *widths;
  lxw_worksheet *sheet;
  guint n_sheets;
  guint64 n_cells; /* Those that hold text. */
  lxw_row_t row;
  lxw_col_t column;
} Series;

struct _TgWorkbook
{
  TgAtomicFile *file;
  lxw_workbook *book;
  lxw_format *heading;
  guint sheet_rows;
  Series rows, long_cells;
  GString *escaped;
};

static const char *const long_cell_columns[] = { "sheet", "cell", "part", "text", NULL };

static gboolean
check (lxw_error outcome, GError **error)
{
  return outcome == LXW_NO_ERROR
         || tg_fail_in_file (error, TG_ERROR_STORAGE, g_get_tmp_dir (), NULL,
                             _ ("Make room there, or export as CSV."),
                             _ ("The workbook cannot be put together: %s"), lxw_strerror (outcome));
}

/* A spreadsheet reads _x000D_ as a character, so text that looks so must itself be escaped. */
static gboolean
looks_escaped (const char *text)
{
  return text[0] == '_' && text[1] == 'x' && strspn (text + 2, "0123456789abcdefABCDEF") == 4
         && text[6] == '_';
}

/* Sets @out to as much of @text as fits in @room units, and returns the rest. */
static const char *
escape (GString *out, const char *text, guint room)
{
  g_string_truncate (out, 0);
  while (*text != '\0')
    {
      const gunichar read =
          (guchar) *text < 0x80 ? (gunichar) *text : g_utf8_get_char_validated (text, -1);
      const gboolean is_valid = read <= 0x10ffff;
      const gboolean needs_escape = (read < ' ' && read != '\n' && read != '\t') || read == 0xfffe
                                    || read == 0xffff || looks_escaped (text);
      const guint units = needs_escape ? ESCAPE_UNITS : 1 + (read > 0xffff);

      if (units > room)
        break;
      room -= units;
      if (needs_escape)
        g_string_append_printf (out, "_x%04X_", read);
      else if (read < 0x80)
        g_string_append_c (out, *text);
      else
        g_string_append_unichar (out, is_valid ? read : 0xfffd);
      text = is_valid ? g_utf8_next_char (text) : text + 1;
    }
  return text;
}

static gboolean
end_sheet (Series *series, GError **error)
{
  lxw_worksheet *sheet = series->sheet;

  if (sheet == NULL)
    return TRUE;
  for (guint i = 0; i < series->n_columns; i++)
    worksheet_set_column (sheet, i, i, MIN (series->widths[i] + 3, WIDEST_COLUMN), NULL);
  worksheet_freeze_panes (sheet, 1, 0);
  worksheet_autofilter (sheet, 0, 0, series->row - 1, series->n_columns - 1);
  worksheet_ignore_errors (sheet, LXW_IGNORE_NUMBER_STORED_AS_TEXT, "A1:XFD1048576");
  return check (ferror (sheet->optimize_tmpfile) ? LXW_ERROR_CREATING_TMPFILE : LXW_NO_ERROR,
                error);
}

static gboolean
put_escaped (Series *series, const GString *text, lxw_format *format, GError **error)
{
  const lxw_error outcome =
      text->len == 0
          ? LXW_NO_ERROR
          : worksheet_write_string (series->sheet, series->row, series->column, text->str, format);

  series->n_cells += text->len > 0;
  series->widths[series->column] = MAX (series->widths[series->column], (guint) text->len);
  if (++series->column == series->n_columns)
    {
      series->column = 0;
      series->row++;
    }
  return check (outcome, error);
}

/* Begins a sheet if the next cell needs one. */
static gboolean
make_room (TgWorkbook *self, Series *series, GError **error)
{
  g_autofree char *name = NULL;

  if (series->sheet != NULL && series->row < self->sheet_rows)
    return TRUE;
  if (!end_sheet (series, error))
    return FALSE;
  name = ++series->n_sheets > 1 ? g_strdup_printf ("%s %u", series->name, series->n_sheets)
                                : g_strdup (series->name);
  series->sheet = workbook_add_worksheet (self->book, name);
  series->row = 0;
  if (series->sheet == NULL)
    return check (LXW_ERROR_CREATING_TMPFILE, error);
  for (guint i = 0; i < series->n_columns; i++)
    {
      escape (self->escaped, series->columns[i], CELL_UNITS);
      if (!put_escaped (series, self->escaped, self->heading, error))
        return FALSE;
    }
  return TRUE;
}

/* Puts all of @text, in parts, on the sheet of long cells. */
static gboolean
put_parts (TgWorkbook *self, const char *cell, const char *text, GError **error)
{
  Series *series = &self->long_cells;

  for (guint part = 1; *text != '\0'; part++)
    {
      g_autofree char *number = g_strdup_printf ("%u", part);
      const char *const place[] = { self->rows.sheet->name, cell, number };

      if (!make_room (self, series, error))
        return FALSE;
      for (gsize i = 0; i < G_N_ELEMENTS (place); i++)
        if (!put_escaped (series, g_string_assign (self->escaped, place[i]), NULL, error))
          return FALSE;
      text = escape (self->escaped, text, PART_UNITS);
      if (!put_escaped (series, self->escaped, NULL, error))
        return FALSE;
    }
  return TRUE;
}

gboolean
tg_workbook_add_cell (TgWorkbook *self, const char *text, GError **error)
{
  if (!make_room (self, &self->rows, error))
    return FALSE;
  if (*escape (self->escaped, text, CELL_UNITS) != '\0')
    {
      char cell[LXW_MAX_CELL_NAME_LENGTH];

      lxw_rowcol_to_cell (cell, self->rows.row, self->rows.column);
      if (!put_parts (self, cell, text, error))
        return FALSE;
      escape (self->escaped, text, PART_UNITS);
      g_string_prepend (self->escaped, "[Cut short. The whole text is on the sheet Long cells.] ");
    }
  return put_escaped (&self->rows, self->escaped, NULL, error);
}

static Series
make_series (const char *name, const char *const *columns)
{
  const guint n_columns = g_strv_length ((GStrv) columns);

  return (Series){
    .name = name, .columns = columns, .n_columns = n_columns, .widths = g_new0 (guint, n_columns)
  };
}

TgWorkbook *
tg_workbook_new (const char *const *columns, guint sheet_rows, GError **error)
{
  g_autoptr (TgWorkbook) self = g_new0 (TgWorkbook, 1);
  lxw_workbook_options options = { .constant_memory = TRUE, .tmpdir = (char *) g_get_tmp_dir () };

  self->sheet_rows = sheet_rows;
  self->rows = make_series ("Rows", columns);
  self->long_cells = make_series ("Long cells", long_cell_columns);
  self->escaped = g_string_new (NULL);
  if (self->rows.n_columns > LXW_COL_MAX)
    {
      tg_fail (error, TG_ERROR_LIMIT, _ ("A sheet cannot hold %u columns. Export as CSV."),
               self->rows.n_columns);
      return NULL;
    }
  self->file = tg_scratch_file_new (tg_atomic_file_new, error);
  if (self->file == NULL)
    return NULL;
  self->book = workbook_new_opt (tg_atomic_file_get_path (self->file), &options);
  self->heading = workbook_add_format (self->book);
  format_set_bold (self->heading);
  return make_room (self, &self->rows, error) ? g_steal_pointer (&self) : NULL;
}

/* The library closes a sheet's temporary file only as it writes the book. */
static void
abandon (lxw_workbook *book)
{
  lxw_worksheet *sheet;

  LXW_FOREACH_WORKSHEET (sheet, book)
  g_clear_pointer (&sheet->optimize_tmpfile, fclose);
  lxw_workbook_free (book);
}

void
tg_workbook_free (TgWorkbook *self)
{
  g_clear_pointer (&self->book, abandon);
  g_clear_pointer (&self->file, tg_atomic_file_free);
  g_free (self->rows.widths);
  g_free (self->long_cells.widths);
  g_string_free (self->escaped, TRUE);
  g_free (self);
}

/* Some spreadsheets refuse ZIP64, so only a book that needs it gets it. */
static gboolean
needs_zip64 (lxw_workbook *book)
{
  lxw_worksheet *sheet;
  goffset size = 0;

  LXW_FOREACH_WORKSHEET (sheet, book)
  size += ftello (sheet->optimize_tmpfile);
  return size > G_MAXUINT32 - (1 << 24);
}

static void
ignore_xml_error (void *data, xmlErrorPtr error)
{
}

static void
count_cell (void *n_cells, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
            int n_namespaces, const xmlChar **namespaces, int n_attributes, int n_defaulted,
            const xmlChar **attributes)
{
  *(guint64 *) n_cells += xmlStrEqual (name, (const xmlChar *) "c");
}

static gboolean
read_part (struct archive *zip, guint64 *n_cells)
{
  xmlSAXHandler counter = { .initialized = XML_SAX2_MAGIC,
                            .startElementNs = count_cell,
                            .serror = ignore_xml_error };
  xmlParserCtxt *parser = xmlCreatePushParserCtxt (&counter, n_cells, NULL, 0, NULL);
  char block[16384];
  la_ssize_t length;
  gboolean is_whole;

  while ((length = archive_read_data (zip, block, sizeof block)) > 0)
    xmlParseChunk (parser, block, (int) length, FALSE);
  xmlParseChunk (parser, NULL, 0, TRUE);
  is_whole = length == 0 && parser->wellFormed;
  xmlFreeParserCtxt (parser);
  return is_whole;
}

/* The library does not notice a failed write to its temporary files, so the book is read back. */
static gboolean
is_book_whole (const char *path, guint64 n_written)
{
  struct archive *zip = archive_read_new ();
  struct archive_entry *entry;
  guint64 n_read = 0;
  int status;

  archive_read_support_format_zip_seekable (zip);
  status = archive_read_open_filename (zip, path, 65536);
  while (status == ARCHIVE_OK && (status = archive_read_next_header (zip, &entry)) == ARCHIVE_OK)
    status = read_part (zip, &n_read) ? ARCHIVE_OK : ARCHIVE_FAILED;
  archive_read_free (zip);
  return status == ARCHIVE_EOF && n_read == n_written;
}

gboolean
tg_workbook_finish (TgWorkbook *self, GOutputStream *stream, GError **error)
{
  if (!end_sheet (&self->rows, error) || !end_sheet (&self->long_cells, error))
    return FALSE;
  self->book->options.use_zip64 = needs_zip64 (self->book);
  if (!check (workbook_close (g_steal_pointer (&self->book)), error))
    return FALSE;
  if (!is_book_whole (tg_atomic_file_get_path (self->file),
                      self->rows.n_cells + self->long_cells.n_cells))
    return check (LXW_ERROR_ZIP_FILE_ADD, error);
  return tg_scratch_file_copy_to (self->file, stream, error);
}
