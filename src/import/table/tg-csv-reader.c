/* Finds the delimiter from the first rows. Locations count bytes of the text as UTF-8. */
#include "import/table/tg-csv-reader.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "import/table/tg-csv-scanner.h"
#include "import/table/tg-table-body.h"
#include "import/tg-decode.h"
#include "import/tg-file-kind.h"

/* Names that promise a table, though of another kind. */
#define DATA_NAME "\\.(xpt|sas7bdat|xls[xm]?|ods|xml|json|ndjson|zip|dat|tab|psv)$"

/* What the first rows look like when split at one delimiter. */
typedef struct
{
  char delimiter;
  guint known_width;  /* Of the first header that has a layout. */
  gboolean is_spaced; /* That header has a space after each delimiter. */
  gboolean is_quoted; /* The first row is all quoted cells. */
  guint n_rows;
  guint n_alike; /* Rows as wide as the one before, where that is more than one cell. */
  guint width;
} Shape;

static gboolean
is_spaced (const TgTableRow *row)
{
  for (guint i = 1; i < row->n_cells; i++)
    if (row->cells[i].length == 0 || row->cells[i].data[0] != ' ')
      return FALSE;
  return TRUE;
}

static const TgMapping *
get_mapping (const TgInput *input)
{
  return input->options != NULL ? input->options->mapping : NULL;
}

static Shape
measure (const TgInput *input, TgText text, char delimiter)
{
  Shape shape = { .delimiter = delimiter };
  g_auto (TgCsvScanner) scanner;
  TgTableRow row;

  tg_csv_scanner_init (&scanner, input, text, delimiter);
  for (guint previous = 0; shape.n_rows < TG_TABLE_HEAD_ROWS
                           && tg_input_table_next_filled_row (&scanner.table, &row, NULL);
       shape.n_rows++)
    {
      g_autoptr (TgLayout) layout =
          shape.known_width == 0
              ? tg_layout_new (row.cells, row.n_cells, get_mapping (input), input->path)
              : NULL;

      if (layout != NULL && tg_layout_is_known (layout))
        {
          shape.known_width = row.n_cells;
          shape.is_spaced = is_spaced (&row);
        }
      shape.is_quoted |= shape.n_rows == 0 && row.fault == NULL && text.data[0] == '"'
                         && text.data[row.location.length - 1] == '"';
      shape.n_alike += row.n_cells > 1 && row.n_cells == previous && row.fault == NULL;
      shape.width = MAX (shape.width, row.n_cells);
      previous = row.n_cells;
    }
  return shape;
}

static gboolean
is_better (const Shape *a, const Shape *b)
{
  if (a->known_width != b->known_width)
    return a->known_width > b->known_width;
  return a->n_alike != b->n_alike ? a->n_alike > b->n_alike : a->width > b->width;
}

static Shape
find_shape (const TgInput *input, const char *head)
{
  Shape best = measure (input, tg_text (head), ',');

  for (const char *delimiter = ";\t|"; *delimiter != '\0'; delimiter++)
    if (strchr (head, *delimiter) != NULL)
      {
        Shape shape = measure (input, tg_text (head), *delimiter);

        if (is_better (&shape, &best))
          best = shape;
      }
  return best;
}

/* A stray control character is damage; many are a binary format. */
static gboolean
is_plain_text (const char *head)
{
  gsize n_controls = 0;

  for (const char *c = head; *c != '\0'; c++)
    n_controls += g_ascii_iscntrl (*c) && !g_ascii_isspace (*c);
  return n_controls <= strlen (head) / 100
         && !g_regex_match_simple ("^(<|\\{|\\[\\s*\\{|%PDF)", head, 0, 0);
}

static void
start_scanner (TgCsvScanner *scanner, const TgInput *input, GBytes *text)
{
  g_autofree char *head = tg_decode_dup_head (input->bytes);
  const Shape shape = find_shape (input, head);

  tg_csv_scanner_init (scanner, input,
                       (TgText){ g_bytes_get_data (text, NULL), g_bytes_get_size (text) },
                       shape.delimiter);
  scanner->is_spaced = shape.is_spaced;
}

/* Whether the whole file reads as rows of one width. The first release kept such a file unread, so
 * one that would fail must stay unread, or a case that holds it would no longer open. */
static gboolean
is_regular_throughout (const TgInput *input, guint width)
{
  g_autoptr (GBytes) text = tg_decode_table_text (input, NULL);
  g_autoptr (GError) error = NULL;
  gboolean is_regular = TRUE;
  TgCsvScanner scanner;
  TgTableRow row;

  if (text == NULL)
    return FALSE;
  start_scanner (&scanner, input, text);
  while (is_regular && tg_input_table_next_filled_row (&scanner.table, &row, &error))
    is_regular = row.fault == NULL && row.n_cells == width;
  tg_csv_scanner_clear (&scanner);
  return is_regular && error == NULL;
}

/* A small table, under a name that promises data or with headers that are plainly names. */
static gboolean
is_misnamed (const TgInput *input, const char *head, const Shape *shape)
{
  return shape->width > 1 && shape->n_rows > 1
         && (g_regex_match_simple (DATA_NAME, input->path, G_REGEX_CASELESS, 0)
             || g_regex_match_simple ("\\A[A-Za-z]\\w*([,;\t|][A-Za-z]\\w*)+[\r\n]", head, 0, 0))
         && is_regular_throughout (input, shape->width);
}

/* Prose has commas too, so a table of no known layout must be named as one or be regular. */
static gboolean
recognize (const TgInput *input)
{
  g_autofree char *head = tg_decode_dup_head (input->bytes);
  Shape shape;

  if (!is_plain_text (head) || tg_file_kind_is_binary (input->bytes))
    return FALSE;
  if (g_regex_match_simple ("\\.[ct]sv$", input->path, G_REGEX_CASELESS, 0))
    return TRUE;
  shape = find_shape (input, head);
  return shape.known_width > 1 || (shape.width > 1 && shape.is_quoted)
         || (shape.width > 2 && shape.n_rows > 2 && shape.n_alike == shape.n_rows - 1)
         || is_misnamed (input, head, &shape);
}

static gboolean
read_csv (const TgInput *input, TgSink *sink, GError **error)
{
  g_autoptr (GBytes) text = tg_decode_table_text (input, error);
  TgCsvScanner scanner;
  gboolean is_read = FALSE;

  if (text == NULL)
    return FALSE;
  start_scanner (&scanner, input, text);
  is_read = tg_input_table_import (&scanner.table, input, sink, error);
  if (scanner.first_stray_line > 0)
    tg_sink_note (sink, N_ ("Some cells hold stray quotes, which were kept as text (line %lu)."),
                  (gulong) scanner.first_stray_line);
  tg_csv_scanner_clear (&scanner);
  return is_read;
}

static TgDataset *
load_rows (const TgInput *input, GBytes *text)
{
  TgDataset *dataset = tg_dataset_new ("", NULL, NULL);
  g_auto (TgCsvScanner) scanner;
  TgTableRow row;
  guint width = 0;

  start_scanner (&scanner, input, text);
  if (tg_input_table_next_filled_row (&scanner.table, &row, NULL))
    for (; width < row.n_cells; width++)
      {
        g_autofree char *name = g_strndup (row.cells[width].data, row.cells[width].length);

        tg_dataset_add_column (dataset, &(TgDatasetColumn){ .name = name });
      }

  /* Some of secuTrial's rows end in one more delimiter than their header. */
  while (tg_input_table_next_filled_row (&scanner.table, &row, NULL))
    if (row.fault == NULL
        && (row.n_cells == width || (row.n_cells == width + 1 && row.cells[width].length == 0)))
      tg_dataset_add_row (dataset, row.cells, row.location.line);
  return dataset;
}

TgDataset *
tg_csv_load_sibling (const TgInput *input, const char *name)
{
  g_autoptr (GBytes) bytes = input->open_sibling (input, name);
  g_autoptr (GBytes) text = NULL;
  TgInput sibling = *input;

  sibling.bytes = bytes;
  sibling.sink = NULL;
  text = bytes != NULL ? tg_decode_table_text (&sibling, NULL) : NULL;
  return text != NULL ? load_rows (&sibling, text) : tg_dataset_new ("", NULL, NULL);
}

GStrv
tg_csv_dup_sibling_header (const TgInput *input, const char *name)
{
  g_autoptr (GBytes) bytes = input->open_sibling (input, name);
  g_autofree char *head = bytes != NULL ? tg_decode_dup_head (bytes) : g_strdup ("");

  head[is_plain_text (head) ? strcspn (head, "\r\n") : 0] = '\0';
  return g_regex_split_simple ("\\W+", head, G_REGEX_RAW, 0);
}

static char *
quote (const TgInput *input, const TgLocation *location, GError **error)
{
  g_autoptr (GBytes) text = tg_decode_table_text (input, error);
  const char *record = NULL;

  if (text == NULL)
    return NULL;
  record = g_bytes_get_region (text, 1, location->offset, location->length);
  if (record != NULL)
    return g_utf8_make_valid (record, (gssize) location->length);
  tg_fail_in_file (error, TG_ERROR_DAMAGED, input->path, NULL, _ ("Verify the case."),
                   _ ("The record is not where the index says it is."));
  return NULL;
}

const TgReader tg_csv_reader = { "csv", recognize, read_csv, quote };
