/* Presents each sheet as a table. A location's line is the row's number, and its offset the
 * sheet's. */
#include "import/binary/tg-xlsx-reader.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-system.h"
#include "import/binary/tg-compound-file.h"
#include "import/binary/tg-row-buffer.h"
#include "import/binary/tg-xls-book.h"
#include "import/package/tg-archive.h"
#include "import/tg-decode.h"

#define ODS_TYPE "application/vnd.oasis.opendocument.spreadsheet"
#define ZIP_MAGIC "PK\x03\x04"

typedef struct
{
  TgInputTable table;
  const TgXlsxSheet *sheet;
  guint number;
  guint next_row;
  guint next_cell;
  TgText *cells;
  TgText *identities;
  GPtrArray *joined; /* Texts that the present row owns. */
} Table;

/* An archive at its first member whose name fits @pattern, or NULL. */
static TgArchive *
open_member (GBytes *bytes, const char *pattern)
{
  g_autoptr (TgArchive) archive =
      tg_bytes_have_magic (bytes, 0, ZIP_MAGIC) ? tg_archive_open (bytes, "", NULL, NULL) : NULL;
  TgArchiveMember member;

  while (archive != NULL && tg_archive_next (archive, &member, NULL) && member.name != NULL)
    if (g_pattern_match_simple (pattern, member.name))
      return g_steal_pointer (&archive);
  return NULL;
}

static gboolean
has_member (GBytes *bytes, const char *pattern)
{
  g_autoptr (TgArchive) archive = open_member (bytes, pattern);

  return archive != NULL;
}

static gboolean
is_ods (GBytes *bytes)
{
  g_autoptr (TgArchive) archive = open_member (bytes, "mimetype");
  char type[sizeof ODS_TYPE] = "";

  return archive != NULL && tg_archive_read (archive, type, strlen (ODS_TYPE), NULL) > 0
         && g_str_equal (type, ODS_TYPE);
}

static gboolean
recognize (const TgInput *input)
{
  return has_member (input->bytes, "*orkbook*.xml");
}

static gboolean
mentions (GBytes *bytes, const char *word, const char *encoding)
{
  gsize length = 0;
  g_autofree char *encoded = g_convert (word, -1, encoding, "UTF-8", NULL, &length, NULL);

  return tg_bytes_find (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), encoded, length)
         != NULL;
}

const char *
tg_spreadsheet_get_advice (const TgInput *input)
{
  GBytes *bytes = input->bytes;
  const gboolean is_compound = tg_compound_file_recognize (bytes);
  g_autofree char *head = tg_decode_dup_head (bytes);

  if (is_compound && mentions (bytes, "EncryptedPackage", "UTF-16LE"))
    return _ ("This document is encrypted. If it is a workbook, open it with its password and save "
              "it as xlsx without one.");
  if (is_compound
      && (mentions (bytes, "Workbook", "UTF-16LE") || mentions (bytes, "Book", "UTF-16LE")
          || g_regex_match_simple ("\\.xls$", input->path, G_REGEX_CASELESS, 0)))
    return _ ("This binary Excel workbook (.xls) is encrypted, damaged or older than Excel 97. "
              "Open it and save it as xlsx.");
  if (has_member (bytes, "*orkbook.bin"))
    return _ ("This is a binary Excel workbook (.xlsb). Open it and save it as xlsx.");
  if (is_ods (bytes) || (head[0] == '<' && strstr (head, ODS_TYPE) != NULL))
    return _ ("This is an OpenDocument spreadsheet. Open it and save it as xlsx.");
  if (head[0] == '<'
      && (strstr (head, "urn:schemas-microsoft-com:office:excel") != NULL
          || g_regex_match_simple ("\\.xlsx?$", input->path, G_REGEX_CASELESS, 0)))
    return _ ("This workbook was saved as a web page or as Excel 2003 XML. Open it and save it as "
              "xlsx.");
  return NULL;
}

static gboolean
open_book (TgXlsxBook *book, const TgInput *input, TgSink *sink, GError **error)
{
  return tg_compound_file_recognize (input->bytes) ? tg_xls_book_init (book, input, sink, error)
                                                   : tg_xlsx_book_init (book, input, sink, error);
}

static gboolean
open_sheet (TgXlsxSheet *sheet, TgXlsxBook *book, const TgXlsxTab *tab, guint64 only_row,
            GError **error)
{
  return book->records != NULL ? tg_xls_sheet_init (sheet, book, tab, only_row, error)
                               : tg_xlsx_sheet_init (sheet, book, tab, only_row, error);
}

static guint
get_width (const TgXlsxSheet *sheet)
{
  return sheet->end_column - sheet->first_column;
}

static gboolean
next_row (TgInputTable *table, TgTableRow *row, GError **error)
{
  Table *self = (Table *) table;
  const TgXlsxSheet *sheet = self->sheet;
  const double size = (double) g_bytes_get_size (sheet->book->package.input->bytes);
  const TgXlsxRow *stored = NULL;
  double sheets_read = 0;

  if (self->next_row >= sheet->rows->len)
    return FALSE;
  stored = &g_array_index (sheet->rows, TgXlsxRow, self->next_row++);
  for (guint i = 0; i < get_width (sheet); i++)
    self->cells[i] = self->identities[i] = tg_text ("");
  g_ptr_array_set_size (self->joined, 0);
  for (guint i = 0; i < stored->n_cells; i++, self->next_cell++)
    {
      const TgXlsxCell *cell = &g_array_index (sheet->cells, TgXlsxCell, self->next_cell);
      const guint column = cell->column - sheet->first_column;
      const TgText text = tg_xlsx_sheet_get_text (sheet, cell);
      char *joined = tg_xlsx_join_surrogates (text);

      if (joined != NULL)
        g_ptr_array_add (self->joined, joined);
      self->cells[column] = joined != NULL ? tg_text (joined) : text;
      self->identities[column] = tg_xlsx_sheet_get_identity (sheet, self->next_cell);
    }
  sheets_read = self->number + (double) self->next_row / sheet->rows->len;
  *row = (TgTableRow){ .cells = self->cells,
                       .identity_cells = self->identities,
                       .n_cells = get_width (sheet),
                       .location = { stored->number, self->number, 0 },
                       .position = (guint64) (size * sheets_read / sheet->book->tabs->len) };
  return TRUE;
}

static void
rewind_rows (TgInputTable *table)
{
  ((Table *) table)->next_row = ((Table *) table)->next_cell = 0;
}

static void
note_what_is_unseen (const TgXlsxSheet *sheet, const TgXlsxTab *tab, TgSink *sink)
{
  if (tab->is_hidden)
    tg_sink_note (sink, N_ ("The sheet “%s” is hidden. It was read like the others."), tab->name);
  if (sheet->has_hidden_cells)
    tg_sink_note (sink, N_ ("The sheet “%s” has hidden rows or columns. They were read too."),
                  tab->name);
  if (sheet->has_merged_rows)
    tg_sink_note (sink,
                  N_ ("The sheet “%s” has cells merged across rows. Their value was read in the "
                      "first row only; unmerge and fill them if it belongs to each."),
                  tab->name);
  if (sheet->has_bare_formulas)
    tg_sink_note (sink,
                  N_ ("The sheet “%s” has formulas with no saved result, which were read as empty. "
                      "Open the workbook and save it again to have them worked out."),
                  tab->name);
}

/* A lone "Sheet1" says less than the file's name. */
static const char *
choose_name (const TgXlsxBook *book, const TgXlsxTab *tab)
{
  return g_regex_match_simple ("^(Sheet|Tabelle|Feuil|Hoja|Foglio|Blad) ?1?$", tab->name, 0, 0)
                 && book->tabs->len == 1
             ? NULL
             : tab->name;
}

static gboolean
read_sheet (TgXlsxBook *book, guint number, TgSink *sink, gboolean *has_rows, GError **error)
{
  const TgInput *input = book->package.input;
  const TgXlsxTab *tab = &g_array_index (book->tabs, TgXlsxTab, number);
  g_autofree TgText *cells = NULL;
  g_autoptr (GPtrArray) joined = g_ptr_array_new_with_free_func (g_free);
  g_auto (TgXlsxSheet) sheet;
  Table table = {
    .table = { .name = choose_name (book, tab),
               .serials = book->is_1904 ? TG_SERIALS_1904 : TG_SERIALS_1900,
               .next_row = next_row,
               .rewind = rewind_rows },
    .sheet = &sheet,
    .number = number,
    .joined = joined,
  };

  if (!open_sheet (&sheet, book, tab, 0, error))
    return FALSE;
  if (sheet.rows->len == 0)
    return TRUE;
  *has_rows = TRUE;
  note_what_is_unseen (&sheet, tab, sink);
  table.cells = cells = g_new (TgText, (gsize) 2 * get_width (&sheet));
  table.identities = cells + get_width (&sheet);
  return tg_table_check_size (input, sheet.rows->len, get_width (&sheet), error)
         && tg_input_table_import (&table.table, input, sink, error);
}

static gboolean
read_book (const TgInput *input, TgSink *sink, GError **error)
{
  g_auto (TgXlsxBook) book;
  gboolean has_rows = FALSE;

  if (!open_book (&book, input, sink, error))
    return FALSE;
  for (guint i = 0; i < book.tabs->len; i++)
    if (!read_sheet (&book, i, sink, &has_rows, error))
      return FALSE;
  if (!has_rows)
    tg_sink_note (sink, N_ ("Every sheet of the workbook is empty."));
  return TRUE;
}

static void
append_column_letters (GString *out, guint column)
{
  if (column >= 26)
    append_column_letters (out, column / 26 - 1);
  g_string_append_c (out, (char) ('A' + column % 26));
}

static char *
quote_row (TgXlsxBook *book, const TgXlsxTab *tab, guint64 number, GError **error)
{
  g_auto (TgXlsxSheet) sheet;
  GString *out = NULL;

  if (!open_sheet (&sheet, book, tab, number, error))
    return NULL;
  if (sheet.rows->len != 1)
    return tg_fail_to_quote (book->package.input, error);
  out = g_string_new (NULL);
  for (guint i = 0; i < sheet.cells->len; i++)
    {
      const TgXlsxCell *cell = &g_array_index (sheet.cells, TgXlsxCell, i);
      const TgText stored = tg_xlsx_sheet_get_text (&sheet, cell);
      g_autofree char *joined = tg_xlsx_join_surrogates (stored);
      const TgText text = joined != NULL ? tg_text (joined) : stored;

      g_string_append_printf (out, "%s!", tab->name);
      append_column_letters (out, cell->column);
      g_string_append_printf (out, "%lu = %.*s\n", (gulong) number, (int) text.length, text.data);
    }
  return g_string_free (out, FALSE);
}

static char *
quote (const TgInput *input, const TgLocation *location, GError **error)
{
  g_auto (TgXlsxBook) book;

  if (!open_book (&book, input, NULL, error))
    return NULL;
  if (location->offset >= book.tabs->len)
    return tg_fail_to_quote (input, error);
  return quote_row (&book, &g_array_index (book.tabs, TgXlsxTab, location->offset), location->line,
                    error);
}

const TgReader tg_xlsx_reader = { "xlsx", recognize, read_book, quote };
const TgReader tg_xls_reader = { "xls", tg_xls_book_recognize, read_book, quote };
