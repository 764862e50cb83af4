/* A cell that is out of order or points nowhere refuses the workbook: its row cannot be trusted. */
#include "import/binary/tg-xlsx-sheet.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"

typedef enum
{
  TYPE_NUMBER,
  TYPE_SHARED,
  TYPE_BOOLEAN,
  TYPE_TEXT, /* Inline strings, and formulas' strings, errors and ISO dates. */
} CellType;

typedef struct
{
  TgXlsxSheet *sheet;
  guint64 only_row;
  TgXlsxRow row;
  gsize row_bytes;
  gboolean is_row_hidden;
  guint next_column;

  /* The open cell. */
  CellType type;
  guint style;
  gsize start;
  TgXlsxString shared;
  gboolean has_formula;
  gboolean has_value;
} Scan;

static void
fail_in_row (const Scan *scan, TgXlsxPart *part, TgError code, const char *problem)
{
  g_autofree char *message = g_strdup_printf (_ ("In row %u: %s"), scan->row.number, problem);

  tg_xlsx_part_fail (part, code, message);
}

static void
start_row (Scan *scan, TgXlsxPart *part)
{
  const guint number = tg_xlsx_part_get_number (part, "r", scan->row.number + 1);

  if (number <= scan->row.number || number == G_MAXUINT || scan->row.n_cells > 0)
    fail_in_row (scan, part, TG_ERROR_MALFORMED, _ ("The next row is out of order."));
  if (scan->only_row > 0 && number > scan->only_row)
    tg_xlsx_part_stop (part);
  scan->row = (TgXlsxRow){ number, 0 };
  scan->row_bytes = 0;
  scan->next_column = 0;
  scan->is_row_hidden = tg_xlsx_part_get_flag (part, "hidden");
}

/* From the letters of "AB12". G_MAXUINT if there are none, or too many. */
static guint
parse_column (TgText reference)
{
  guint number = 0;

  for (gsize i = 0; i < reference.length && g_ascii_isalpha (reference.data[i]); i++)
    {
      number = number * 26 + (guint) (g_ascii_toupper (reference.data[i]) - 'A' + 1);
      if (number > TG_MAX_TABLE_COLUMNS)
        return G_MAXUINT;
    }
  return number > 0 ? number - 1 : G_MAXUINT;
}

static CellType
parse_type (TgText type)
{
  if (type.length == 0 || tg_text_equal (type, tg_text ("n")))
    return TYPE_NUMBER;
  if (tg_text_equal (type, tg_text ("s")))
    return TYPE_SHARED;
  return tg_text_equal (type, tg_text ("b")) ? TYPE_BOOLEAN : TYPE_TEXT;
}

static void
start_cell (Scan *scan, TgXlsxPart *part)
{
  const TgText reference = tg_xlsx_part_get (part, "r");
  const guint column = reference.data != NULL ? parse_column (reference) : scan->next_column;

  if (column < scan->next_column || column >= TG_MAX_TABLE_COLUMNS)
    fail_in_row (scan, part, TG_ERROR_MALFORMED, _ ("A cell is out of order or off the sheet."));
  scan->next_column = column + 1;
  scan->type = parse_type (tg_xlsx_part_get (part, "t"));
  scan->style = tg_xlsx_part_get_number (part, "s", 0);
  scan->start = scan->sheet->book->text->len;
  scan->shared = (TgXlsxString){ 0 };
  scan->has_formula = scan->has_value = FALSE;
}

/* "A2:A5" does, and "A1:F1" does not. */
static gboolean
spans_rows (const char *range)
{
  const char *colon = range != NULL ? strchr (range, ':') : NULL;

  return colon != NULL
         && g_ascii_strtoull (range + strcspn (range, "123456789"), NULL, 10)
                != g_ascii_strtoull (colon + strcspn (colon, "123456789"), NULL, 10);
}

static void
on_start (TgXlsxPart *part, const char *name, gpointer user_data)
{
  Scan *scan = user_data;

  if (g_str_equal (name, "c") && tg_xlsx_part_is_in (part, "row"))
    start_cell (scan, part);
  else if (g_str_equal (name, "row") && tg_xlsx_part_is_in (part, "sheetData"))
    start_row (scan, part);
  else if (g_str_equal (name, "col"))
    scan->sheet->has_hidden_cells |= tg_xlsx_part_get_flag (part, "hidden");
  else if (g_str_equal (name, "mergeCell"))
    {
      g_autofree char *range = tg_xlsx_part_dup (part, "ref");

      scan->sheet->has_merged_rows |= spans_rows (range);
    }
}

static void
take_number (Scan *scan, const TgXlsxFormat *format, TgText value)
{
  const TgXlsxSheet *sheet = scan->sheet;
  g_autoptr (GString) identity = NULL;

  tg_xlsx_format_append (format, value, sheet->book->is_1904, sheet->book->text);
  if (!format->has_own_identity || scan->only_row > 0)
    return;
  identity = g_string_new (NULL);
  tg_xlsx_format_append_identity (format, value, sheet->book->is_1904, identity);
  if (!g_str_equal (identity->str, sheet->book->text->str + scan->start))
    g_hash_table_insert (sheet->identities, GUINT_TO_POINTER (sheet->cells->len),
                         g_strdup (identity->str));
}

static void
take_value (Scan *scan, TgXlsxPart *part, TgText value)
{
  static const TgXlsxFormat general;
  const TgXlsxBook *book = scan->sheet->book;
  const guint index = tg_xlsx_parse_index (tg_text_trim (value));

  if (scan->has_value)
    fail_in_row (scan, part, TG_ERROR_MALFORMED, _ ("A cell has two values."));
  scan->has_value = value.length > 0 || scan->type == TYPE_TEXT;
  if (value.length == 0)
    return;
  if (scan->type == TYPE_SHARED && index < book->strings->len)
    scan->shared = g_array_index (book->strings, TgXlsxString, index);
  else if (scan->type == TYPE_SHARED)
    fail_in_row (scan, part, TG_ERROR_MALFORMED, _ ("A cell's text is missing."));
  else if (scan->type == TYPE_BOOLEAN && index <= 1)
    g_string_append (book->text, index == 1 ? "TRUE" : "FALSE");
  else if (scan->type != TYPE_NUMBER)
    tg_xlsx_append_unescaped (book->text, value);
  else if (scan->style < book->formats->len)
    take_number (scan, &g_array_index (book->formats, TgXlsxFormat, scan->style), value);
  else if (scan->style == 0)
    tg_xlsx_format_append (&general, value, book->is_1904, book->text);
  else
    fail_in_row (scan, part, TG_ERROR_MALFORMED,
                 _ ("A number's format is missing, so it may be a date."));
}

static void
end_cell (Scan *scan, TgXlsxPart *part)
{
  TgXlsxSheet *sheet = scan->sheet;
  const TgXlsxCell cell = { scan->next_column - 1,
                            scan->shared.length > 0
                                ? scan->shared
                                : tg_xlsx_book_end_string (sheet->book, part, scan->start) };

  sheet->has_bare_formulas |= scan->has_formula && !scan->has_value && cell.string.length == 0;
  if (cell.string.length == 0)
    return;
  tg_xlsx_part_spend (part, scan->shared.length);
  scan->row_bytes += cell.string.length;
  if (scan->row_bytes > TG_MAX_LINE_BYTES)
    fail_in_row (scan, part, TG_ERROR_LIMIT, _ ("A record is far longer than real data would be."));
  tg_xlsx_sheet_add_cell (sheet, &cell);
  scan->row.n_cells++;
}

static void
end_row (Scan *scan)
{
  TgXlsxSheet *sheet = scan->sheet;

  if (scan->row.number < scan->only_row)
    {
      g_array_set_size (sheet->cells, 0);
      g_string_truncate (sheet->book->text, sheet->shared_length);
    }
  else if (scan->row.n_cells > 0)
    g_array_append_val (sheet->rows, scan->row);
  sheet->has_hidden_cells |= scan->is_row_hidden && scan->row.n_cells > 0;
  scan->row.n_cells = 0;
}

static void
on_end (TgXlsxPart *part, const char *name, TgText text, gpointer user_data)
{
  Scan *scan = user_data;

  if (g_str_equal (name, "v") && tg_xlsx_part_is_in (part, "c"))
    take_value (scan, part, text);
  else if (g_str_equal (name, "c") && tg_xlsx_part_is_in (part, "row"))
    end_cell (scan, part);
  else if (g_str_equal (name, "row") && tg_xlsx_part_is_in (part, "sheetData"))
    end_row (scan);
  else if (g_str_equal (name, "f"))
    scan->has_formula = TRUE;
  else
    tg_xlsx_part_add_run (part, name, text, scan->sheet->book->text, scan->start);
}

void
tg_xlsx_sheet_init_empty (TgXlsxSheet *self, TgXlsxBook *book)
{
  *self = (TgXlsxSheet){ .book = book,
                         .shared_length = book->text->len,
                         .rows = g_array_new (FALSE, FALSE, sizeof (TgXlsxRow)),
                         .cells = g_array_new (FALSE, FALSE, sizeof (TgXlsxCell)),
                         .identities = g_hash_table_new_full (NULL, NULL, NULL, g_free),
                         .first_column = G_MAXUINT };
}

void
tg_xlsx_sheet_add_cell (TgXlsxSheet *self, const TgXlsxCell *cell)
{
  g_array_append_vals (self->cells, cell, 1);
  self->first_column = MIN (self->first_column, cell->column);
  self->end_column = MAX (self->end_column, cell->column + 1);
}

gboolean
tg_xlsx_sheet_init (TgXlsxSheet *self, TgXlsxBook *book, const TgXlsxTab *tab, guint64 only_row,
                    GError **error)
{
  static const TgXlsxHandler handler = { on_start, on_end };
  Scan scan = { .sheet = self, .only_row = only_row, .start = book->text->len };

  tg_xlsx_sheet_init_empty (self, book);
  return tg_xlsx_part_parse (&book->package, tab->part, &handler, &scan, error);
}

void
tg_xlsx_sheet_clear (TgXlsxSheet *self)
{
  g_string_truncate (self->book->text, self->shared_length);
  g_array_unref (self->rows);
  g_array_unref (self->cells);
  g_hash_table_unref (self->identities);
}

TgText
tg_xlsx_sheet_get_text (const TgXlsxSheet *self, const TgXlsxCell *cell)
{
  return (TgText){ self->book->text->str + cell->string.start, cell->string.length };
}

TgText
tg_xlsx_sheet_get_identity (const TgXlsxSheet *self, guint index)
{
  const char *identity = g_hash_table_lookup (self->identities, GUINT_TO_POINTER (index));

  return identity != NULL
             ? tg_text (identity)
             : tg_xlsx_sheet_get_text (self, &g_array_index (self->cells, TgXlsxCell, index));
}
