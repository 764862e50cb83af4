#include "import/binary/tg-xls-book.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"
#include "import/binary/tg-compound-file.h"
#include "import/binary/tg-xls-records.h"

#define STREAM_NAME "Workbook"
#define BIFF_8 0x0600
#define N_COLUMNS 256
#define HIDDEN_ROW 0x20

/* What a formula's result is, where it is no number. */
enum
{
  RESULT_TEXT,
  RESULT_BOOLEAN,
  RESULT_ERROR,
};

typedef struct
{
  guint32 row; /* From 1. */
  TgXlsxCell cell;
} Cell;

typedef struct
{
  TgXlsxSheet *sheet;
  TgXlsRecords records;
  GArray *cells; /* Cell, in the order of the file. */
  Cell present;
  guint64 n_bytes; /* That its cells stand for. */
} Scan;

static gboolean
fail_as_damaged (const TgXlsxBook *book, const char *place, GError **error)
{
  return tg_fail_in_file (error, TG_ERROR_MALFORMED, book->package.input->path, place,
                          _ ("Ask for a complete, unedited export."),
                          _ ("The workbook is damaged."));
}

static gboolean
enter_part (TgXlsRecords *records)
{
  return tg_xls_records_next (records) && records->kind == TG_XLS_BOF;
}

gboolean
tg_xls_book_recognize (const TgInput *input)
{
  g_autoptr (GBytes) stream = tg_compound_file_dup_stream (input->bytes, STREAM_NAME);
  TgXlsRecords records;

  if (stream == NULL)
    return FALSE;
  records = tg_xls_records_start (stream, 0);
  if (!enter_part (&records) || tg_xls_records_read (&records, 2) != BIFF_8)
    return FALSE;
  while (tg_xls_records_next (&records) && records.kind != TG_XLS_EOF)
    if (records.kind == TG_XLS_FILE_PASS)
      return FALSE;
  return TRUE;
}

static char *
dup_string (TgXlsRecords *records, guint n_length_bytes)
{
  GString *text = g_string_new (NULL);

  tg_xls_records_read_string (records, n_length_bytes, text);
  return g_string_free (text, FALSE);
}

static void
read_tab (TgXlsxBook *self, TgXlsRecords *records)
{
  TgXlsxTab tab = { .offset = tg_xls_records_read (records, 4) };
  gboolean is_worksheet = FALSE;

  tab.is_hidden = (tg_xls_records_read (records, 1) & 3) != 0;
  is_worksheet = tg_xls_records_read (records, 1) == 0;
  if (!is_worksheet)
    return;
  tab.name = dup_string (records, 1);
  g_array_append_val (self->tabs, tab);
  records->is_damaged |= self->tabs->len > TG_MAX_WORKBOOK_SHEETS;
}

static void
read_style (TgXlsxBook *self, TgXlsRecords *records, GHashTable *codes)
{
  const guint id = (guint) (tg_xls_records_read (records, 4) >> 16);
  const char *code = g_hash_table_lookup (codes, GUINT_TO_POINTER (id));
  TgXlsxFormat format;

  if (code != NULL)
    tg_xlsx_format_init (&format, code);
  else
    tg_xlsx_format_init_built_in (&format, id);
  g_array_append_val (self->formats, format);
  records->is_damaged |= self->formats->len > G_MAXUINT16;
}

static void
read_format (TgXlsRecords *records, GHashTable *codes)
{
  const guint id = (guint) tg_xls_records_read (records, 2);

  g_hash_table_insert (codes, GUINT_TO_POINTER (id), dup_string (records, 2));
}

static TgXlsxString
end_string (const TgXlsxBook *self, gsize start)
{
  return (TgXlsxString){ (guint32) start, (guint32) (self->text->len - start) };
}

static void
read_shared_strings (TgXlsxBook *self, TgXlsRecords *records)
{
  for (guint64 n_left = tg_xls_records_read (records, 8) >> 32; n_left > 0 && !records->is_damaged;
       n_left--)
    {
      const gsize start = self->text->len;
      TgXlsxString string;

      tg_xls_records_read_string (records, 2, self->text);
      string = end_string (self, start);
      g_array_append_val (self->strings, string);
    }
}

gboolean
tg_xls_book_init (TgXlsxBook *self, const TgInput *input, TgSink *sink, GError **error)
{
  g_autoptr (GHashTable) codes = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  TgXlsRecords records;

  tg_xlsx_book_init_empty (self, input, sink);
  self->records = tg_compound_file_dup_stream (input->bytes, STREAM_NAME);
  if (self->records == NULL)
    return fail_as_damaged (self, NULL, error);
  records = tg_xls_records_start (self->records, 0);
  while (tg_xls_records_next (&records) && records.kind != TG_XLS_EOF)
    if (records.kind == TG_XLS_BOUND_SHEET)
      read_tab (self, &records);
    else if (records.kind == TG_XLS_DATE_1904)
      self->is_1904 = tg_xls_records_read (&records, 2) == 1;
    else if (records.kind == TG_XLS_FORMAT)
      read_format (&records, codes);
    else if (records.kind == TG_XLS_XF)
      read_style (self, &records, codes);
    else if (records.kind == TG_XLS_SST)
      read_shared_strings (self, &records);
  return !records.is_damaged || fail_as_damaged (self, NULL, error);
}

static void
begin_cell (Scan *scan)
{
  scan->present.row = (guint32) tg_xls_records_read (&scan->records, 2) + 1;
  scan->present.cell.column = (guint32) tg_xls_records_read (&scan->records, 2);
}

static void
keep_cell (Scan *scan, TgXlsxString string)
{
  scan->present.cell.string = string;
  scan->n_bytes += string.length;
  scan->records.is_damaged |=
      scan->present.cell.column >= N_COLUMNS || scan->sheet->book->text->len > G_MAXINT32;
  if (string.length > 0)
    g_array_append_val (scan->cells, scan->present);
}

static void
keep_number (Scan *scan, guint64 style, double number)
{
  const TgXlsxBook *book = scan->sheet->book;
  const gsize start = book->text->len;
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  /* Without its format, a date could not be told from a number. */
  scan->records.is_damaged |= style >= book->formats->len;
  if (scan->records.is_damaged)
    return;
  tg_xlsx_format_append (&g_array_index (book->formats, TgXlsxFormat, style),
                         tg_text (g_ascii_dtostr (digits, sizeof digits, number)), book->is_1904,
                         book->text);
  keep_cell (scan, end_string (book, start));
}

static double
to_double (guint64 bits)
{
  double number;

  memcpy (&number, &bits, sizeof number);
  return number;
}

/* A style and 30 bits, of a whole number or of the top of a double, that may be in hundredths. */
static void
read_short_number (Scan *scan)
{
  const guint64 style = tg_xls_records_read (&scan->records, 2);
  const guint32 bits = (guint32) tg_xls_records_read (&scan->records, 4);
  const double number =
      (bits & 2) != 0 ? (gint32) (bits & ~3u) / 4.0 : to_double ((guint64) (bits & ~3u) << 32);

  keep_number (scan, style, (bits & 1) != 0 ? number / 100 : number);
}

static void
keep_word (Scan *scan, gboolean is_error, guint code)
{
  static const char *const errors[] = { "#NULL!", "#DIV/0!", "#VALUE!", "#REF!",
                                        "#NAME?", "#NUM!",   "#N/A" };
  const TgXlsxBook *book = scan->sheet->book;
  const gsize start = book->text->len;

  /* Their codes are 0, 7, 15, 23, 29, 36 and 42. */
  g_string_append (book->text, is_error    ? errors[MIN (code / 7, G_N_ELEMENTS (errors) - 1)]
                               : code != 0 ? "TRUE"
                                           : "FALSE");
  keep_cell (scan, end_string (book, start));
}

static void
read_text (Scan *scan)
{
  const TgXlsxBook *book = scan->sheet->book;
  const gsize start = book->text->len;

  tg_xls_records_read_string (&scan->records, 2, book->text);
  keep_cell (scan, end_string (book, start));
}

/* A result that is text follows in a record of its own. */
static void
read_formula (Scan *scan, guint64 style)
{
  const guint64 result = tg_xls_records_read (&scan->records, 8);
  const guint kind = result & 0xFF;

  if (result >> 48 != 0xFFFF)
    keep_number (scan, style, to_double (result));
  else if (kind == RESULT_BOOLEAN || kind == RESULT_ERROR)
    keep_word (scan, kind == RESULT_ERROR, result >> 16 & 0xFF);
}

static void
read_cell (Scan *scan)
{
  const GArray *strings = scan->sheet->book->strings;
  TgXlsRecords *records = &scan->records;
  const guint64 style = tg_xls_records_read (records, 2);
  guint64 number = 0;

  switch (records->kind)
    {
    case TG_XLS_LABEL_SST:
      number = tg_xls_records_read (records, 4);
      records->is_damaged |= number >= strings->len;
      if (!records->is_damaged)
        keep_cell (scan, g_array_index (strings, TgXlsxString, number));
      break;
    case TG_XLS_NUMBER:
      keep_number (scan, style, to_double (tg_xls_records_read (records, 8)));
      break;
    case TG_XLS_BOOL_ERR:
      number = tg_xls_records_read (records, 2);
      keep_word (scan, number >> 8 != 0, number & 0xFF);
      break;
    case TG_XLS_FORMULA:
      read_formula (scan, style);
      break;
    default:
      read_text (scan);
    }
}

static void
read_merged_cells (Scan *scan)
{
  for (guint64 n_left = tg_xls_records_read (&scan->records, 2);
       n_left > 0 && !scan->records.is_damaged; n_left--)
    {
      const guint64 range = tg_xls_records_read (&scan->records, 8);

      scan->sheet->has_merged_rows |= (range & 0xFFFF) != (range >> 16 & 0xFFFF);
    }
}

static void
read_record (Scan *scan)
{
  TgXlsRecords *records = &scan->records;

  switch (records->kind)
    {
    case TG_XLS_LABEL_SST:
    case TG_XLS_LABEL:
    case TG_XLS_RICH_STRING:
    case TG_XLS_NUMBER:
    case TG_XLS_BOOL_ERR:
    case TG_XLS_FORMULA:
      begin_cell (scan);
      read_cell (scan);
      break;
    case TG_XLS_RK:
    case TG_XLS_MUL_RK:
      for (begin_cell (scan); records->end - records->at >= 6 && !records->is_damaged;
           scan->present.cell.column++)
        read_short_number (scan);
      break;
    case TG_XLS_STRING:
      records->is_damaged |= scan->present.row == 0;
      read_text (scan);
      break;
    case TG_XLS_ROW:
      tg_xls_records_read (records, 8);
      scan->sheet->has_hidden_cells |= (tg_xls_records_read (records, 5) >> 32 & HIDDEN_ROW) != 0;
      break;
    case TG_XLS_COL_INFO:
      tg_xls_records_read (records, 8);
      scan->sheet->has_hidden_cells |= (tg_xls_records_read (records, 1) & 1) != 0;
      break;
    case TG_XLS_MERGE_CELLS:
      read_merged_cells (scan);
      break;
    default:
      break;
    }
}

/* A chart is a part within its sheet's, and has cells of its own. */
static void
read_records (Scan *scan)
{
  TgXlsRecords *records = &scan->records;

  records->is_damaged = !enter_part (records);
  for (guint depth = 1; depth > 0 && tg_xls_records_next (records);)
    if (records->kind == TG_XLS_BOF)
      depth++;
    else if (records->kind == TG_XLS_EOF)
      depth--;
    else if (depth == 1)
      read_record (scan);
}

static int
compare_cells (gconstpointer a, gconstpointer b)
{
  const Cell *first = a, *second = b;

  return first->row != second->row ? (int) first->row - (int) second->row
                                   : (int) first->cell.column - (int) second->cell.column;
}

/* FALSE if a cell has two values. */
static gboolean
arrange_rows (TgXlsxSheet *self, GArray *cells, guint64 only_row)
{
  g_array_sort (cells, compare_cells);
  for (guint i = 0; i < cells->len; i++)
    {
      const Cell *cell = &g_array_index (cells, Cell, i);
      const TgXlsxRow row = { cell->row, 0 };

      if (i > 0 && compare_cells (cell - 1, cell) == 0)
        return FALSE;
      if (only_row > 0 && cell->row != only_row)
        continue;
      if (i == 0 || cell[-1].row != cell->row)
        g_array_append_val (self->rows, row);
      g_array_index (self->rows, TgXlsxRow, self->rows->len - 1).n_cells++;
      tg_xlsx_sheet_add_cell (self, &cell->cell);
    }
  return TRUE;
}

gboolean
tg_xls_sheet_init (TgXlsxSheet *self, TgXlsxBook *book, const TgXlsxTab *tab, guint64 only_row,
                   GError **error)
{
  g_autoptr (GArray) cells = g_array_new (FALSE, FALSE, sizeof (Cell));
  Scan scan = { self, tg_xls_records_start (book->records, tab->offset), .cells = cells };

  tg_xlsx_sheet_init_empty (self, book);
  read_records (&scan);
  if (scan.records.is_damaged || !arrange_rows (self, cells, only_row))
    return fail_as_damaged (book, tab->name, error);

  /* Cells can share one long text, and sheets one run of records. */
  scan.n_bytes += scan.records.end - tab->offset;
  if (scan.n_bytes > book->package.allowance)
    return tg_fail_in_file (error, TG_ERROR_LIMIT, book->package.input->path, tab->name,
                            _ ("Ask for a complete, unedited export."),
                            _ ("The workbook stands for far more text than real data would."));
  book->package.allowance -= scan.n_bytes;
  return TRUE;
}
